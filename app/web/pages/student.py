"""A class as its students meet it: joining, the cabin, and their own marks."""

import time
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, Response

from app.classroom import report
from app.classroom.manager import Class
from app.classroom.roll import Student
from app.protocol.client_messages import Nickname
from app.rooms import commands, keys
from app.rooms.session import BAD_TOKEN
from app.web.dependencies import Code, Server, TheServer, status_of
from app.web.pages.ending import NOT_OVER
from app.web.pages.rendering import Page, ThePage, qr_code
from app.web.pages.room import keep_name, keep_token, usual_name
from app.words import Refusal, phrase

LOCKED = phrase("class.locked", "The teacher has locked this class. Ask to be let in.")
REMOVED = phrase("class.removed", "The teacher has taken you out of this class. Ask to be let back in.")
AT_WORK = phrase(
    "class.at_work",
    "Somebody of that name is in a cabin now. If it is you, close that page, wait ten seconds and try again.",
)
NOT_FREED = phrase("class.not_freed", "The teacher has not freed that name yet. Ask, and then try again.")

router = APIRouter(prefix="/c/{code}")


@dataclass
class Attendance:
    held: Class
    page: Page
    server: Server
    teacher_token: str | None
    student: Student | None

    @property
    def path(self) -> str:
        return f"/c/{self.held.code}"

    def show(self, template: str, http_status: int = 200, **context: Any) -> Response:
        held = self.held
        return self.page.show(template, http_status, here=self, roll=held.roll, scenario=held.scenario, **context)


async def _attendance(code: Code, page: ThePage, server: TheServer, key: str = "") -> Attendance:
    held = await server.classes.load(code)
    students = {student.key: student for student in held.roll.students}
    if key:
        if keys.digest(key) not in (held.roll.teacher_key, *students):
            raise Refusal(BAD_TOKEN, 403)
        page.keep("student" if keys.digest(key) in students else "teacher", key, f"/c/{code}")
    teacher = page.cookie("teacher") if keys.digest(page.cookie("teacher")) == held.roll.teacher_key else None
    return Attendance(held, page, server, teacher, students.get(keys.digest(page.cookie("student"))))


Here = Annotated[Attendance, Depends(_attendance)]


@router.get("")
async def cabin(here: Here) -> Response:
    student, held, page = here.student, here.held, here.page
    if "key" in page.request.query_params or page.request.url.path != here.path:
        return page.go(here.path)
    if not student:
        return _join_page(here)
    if student.line is None:
        return here.show("class/removed.html", 403, problem=REMOVED)
    room = held.roll.round.rooms[student.line]
    if (status := await status_of(here.server, room))["stranded"]:
        return here.show("stranded.html", status=status)
    token = keys.derive(page.cookie("student"), f"{room}:{student.post}")
    await here.server.classes.pass_on(held, [room])
    await here.server.hub.call(room, commands.admit, key=keys.digest(token), holder=student.id)
    marks = f"{here.path}/marks"
    return page.show(
        "cabin.html", code=room, post=student.post, token=token, lobby_url=marks, debrief_url=marks, in_class=True
    )


def _join_page(here: Attendance, http_status: int = 200, **context: Any) -> Response:
    return here.show("class/join.html", http_status, **{"name": usual_name(here.page), **context})


@router.get("/qr.svg")
async def qr(code: Code, page: ThePage) -> Response:
    return qr_code(page.url(f"/c/{code}"))


@router.post("/join")
async def join(here: Here, name: Annotated[Nickname, Form()], again: Annotated[bool, Form()] = False) -> Response:
    """A name that has been taken moves to another device only if the teacher has freed it, and then only once."""
    if here.student:
        return here.page.go(here.path)
    known, token, classes = here.held.roll.named(name), keys.new_token(), here.server.classes
    taken = bool(known and known.key and not known.removed)
    if known and taken and not again:
        return _join_page(here, name=known.name, known=True, freed=known.is_freed(time.time()))

    async def admit(held: Class) -> None:
        student = held.roll.named(name)
        if student and student.removed:
            raise Refusal(REMOVED, 403)
        if student and student.key and not student.is_freed(time.time()):
            raise Refusal(NOT_FREED)
        if student and student.line is not None:
            seats = (await status_of(here.server, held.roll.round.rooms[student.line]))["posts"]
            if not again or any(seat["holder"] == student.id and seat["present"] for seat in seats):
                raise Refusal(AT_WORK)
        if not student and held.roll.locked:
            raise Refusal(LOCKED, 403)
        student = student or held.roll.enrol(name)
        student.key, student.freed_until_s = keys.digest(token), 0
        if student.line is None:
            await classes.deal(held, student)

    try:
        await classes.change(here.held.code, admit)
    except Refusal as why:
        return _join_page(here, why.status, name=name, problem=why.key, known=taken, freed=why.key == AT_WORK)
    here.page.keep("student", token, here.path)
    keep_name(here.page, name)
    return here.page.go(here.path)


async def _own(here: Attendance) -> list[report.Entry]:
    return await here.server.hub.database.read(report.entries, here.held, here.student)


@router.get("/marks")
async def own_marks(here: Here) -> Response:
    if not here.student:
        return here.page.go(here.path)
    link = here.page.url(f"{here.path}?key={here.page.cookie('student')}")
    return here.show("class/marks.html", entries=await _own(here), private_link=link)


@router.get("/round")
async def new_round(here: Here, after: int = 0) -> Response:
    """What a student who is reading his marks is told."""
    return here.show("class/round.html", begun=here.student and len(here.held.roll.rounds) > after)


@router.get("/look/{room}/watch")
async def look(here: Here, room: str) -> Response:
    """The teacher may look into any line. A student may replay his own, once it is over."""
    if here.teacher_token and any(room in each.rooms for each in here.held.roll.rounds):
        token = keys.derive(here.teacher_token, room)
        role = await here.server.hub.call(room, commands.admit, key=keys.digest(token))
    elif here.student and any(entry.room == room and entry.over for entry in await _own(here)):
        token, role = keys.derive(here.page.cookie("student"), room), "watch"
        await here.server.hub.call(room, commands.let_watch, key=keys.digest(token))
    else:
        raise Refusal(NOT_OVER if here.student else BAD_TOKEN, 403)
    keep_token(here.page, room, role, token)
    return here.page.go(f"/r/{room}/watch")
