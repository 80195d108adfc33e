"""A class as its teacher runs it: opening it, the desk, and the roll."""

import time
from collections.abc import Awaitable, Callable
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Response, UploadFile
from pydantic import TypeAdapter

from app.classroom import desk
from app.classroom.manager import Class
from app.classroom.roll import Roll, places
from app.files.class_list import parse_class_list
from app.game.layout import means_of_speech
from app.protocol.client_messages import Nickname, Remark, Word
from app.railway.faults import possible
from app.rooms import commands, keys
from app.scenario.model import TRAIN_FAULTS, Fault, Scenario
from app.scenarios import bundled, course, find_scenario
from app.web.dependencies import Server, TheServer, TheVisitor
from app.web.guards.throttle import Visitor
from app.web.pages.rendering import Page, ThePage, upload_name
from app.web.pages.student import Attendance, Here
from app.words import Refusal, phrase

TEACHER_ONLY = phrase("access.teacher_only", "Only the teacher can do that. Open the desk by its private link.")
NO_LINE = phrase("desk.no_line", "This class has no line of that number.")
FAULTED_TRAINS = 30
CLASSES_RECALLED = 12
Size = Annotated[int, Form(ge=1, le=40)]

router = APIRouter()


async def _teacher(here: Here) -> Attendance:
    if not here.teacher_token:
        raise Refusal(TEACHER_ONLY, 403)
    return here


Teacher = Annotated[Attendance, Depends(_teacher)]


def _choices() -> dict[str, Any]:
    return {"course": course(), "others": [each for each in bundled() if not each.lesson]}


def _own_classes(page: Page, but: str = "") -> list[str]:
    """Those whose desks this browser has opened. They are never looked up, for that would let codes be guessed."""
    return [code for code in page.cookie("classes").split("-") if code.isalnum() and code != but][:CLASSES_RECALLED]


@router.get("/teach")
async def teach(page: ThePage, scenario: str = "") -> Response:
    return page.show("class/new.html", chosen=scenario, classes=_own_classes(page), **_choices())


@router.post("/teach")
async def open_bundled(
    page: ThePage, server: TheServer, visitor: TheVisitor, scenario: Annotated[Word, Form()], size: Size
) -> Response:
    return await open_class(page, server, visitor, find_scenario(scenario), size)


async def open_class(page: Page, server: Server, visitor: Visitor, scenario: Scenario, size: int) -> Response:
    visitor.open_room()
    token = keys.new_token()
    options = {"coach": "on", "captions": True, "wiring": True, "telephone": True, "frozen": False}
    code = await server.classes.open(scenario, Roll(teacher_key=keys.digest(token), size=size, options=options))
    visitor.learn(code)
    page.keep("teacher", token, f"/c/{code}")
    return page.go(f"/c/{code}/desk")


async def _lines(here: Attendance) -> list[desk.Line]:
    return desk.by_urgency(await here.server.classes.each(here.held.roll.round.rooms, desk.survey))


@router.get("/c/{code}/desk")
async def show_desk(here: Teacher) -> Response:
    if "key" in here.page.request.query_params:
        return here.page.go(f"{here.path}/desk")
    here.page.keep("classes", "-".join([here.held.code, *_own_classes(here.page, here.held.code)]))
    scenario = here.held.scenario
    on_trains = [Fault(kind=kind, train=each.id) for each in scenario.trains[:FAULTED_TRAINS] for kind in TRAIN_FAULTS]
    lines = await _lines(here)
    return here.show(
        "class/desk.html",
        lines=lines,
        notices=desk.notices(lines),
        speech=means_of_speech(scenario),
        faults=[fault.model_dump() for fault in (*possible(scenario), *on_trains)],
        invite_url=here.page.url(here.path),
        private_link=here.page.url(f"{here.path}/desk?key={here.teacher_token}"),
        **_choices(),
    )


@router.get("/c/{code}/desk/board")
async def show_board(here: Teacher) -> Response:
    return here.show("class/board.html", invite_url=here.page.url(here.path))


@router.get("/c/{code}/desk/lines")
async def show_lines(here: Teacher) -> Response:
    lines = await _lines(here)
    return here.show("class/lines.html", lines=lines, notices=desk.notices(lines))


async def _edit(here: Attendance, edit: Callable[[Class], Awaitable[object] | None], back: str = "desk") -> Response:
    await here.server.classes.change(here.held.code, edit)
    return here.page.go(f"{here.path}/{back}")


@router.post("/c/{code}/desk/switch/{name}")
async def switch(
    here: Teacher,
    name: Literal["coach", "captions", "wiring", "telephone", "frozen", "locked"],
    on: Annotated[bool, Form()],
) -> Response:
    def edit(held: Class) -> None:
        if name == "locked":
            held.roll.locked = on
        else:
            held.roll.options[name] = ("on" if on else "off") if name == "coach" else on

    return await _edit(here, edit)


@router.post("/c/{code}/desk/start")
async def start(here: Teacher) -> Response:
    """No line waits any longer for a partner, or for one who has not entered his cabin."""

    def edit(held: Class) -> None:
        held.roll.round.started, held.roll.options["frozen"] = True, False

    answer = await _edit(here, edit)
    waiting = (line.status for line in await _lines(here) if not line.status["clock"]["started"])
    ready = [status["code"] for status in waiting if any(seat["ready"] and seat["present"] for seat in status["posts"])]
    await here.server.classes.each(ready, commands.set_clock, running=True)
    return answer


@router.post("/c/{code}/desk/round")
async def next_round(here: Teacher, scenario: Annotated[str, Form(max_length=80)] = "") -> Response:
    def edit(held: Class) -> None:
        chosen = find_scenario(scenario) if scenario else held.scenario
        held.roll.next_round(chosen, scenario if chosen != held.scenario else held.roll.round.scenario)

    return await _edit(here, edit)


def _rooms(here: Attendance, line: int) -> list[str]:
    """One line, counted from 1, or with 0 all."""
    rooms = here.held.roll.round.rooms
    if not 0 <= line <= len(rooms):
        raise Refusal(NO_LINE, 422)
    return rooms[line - 1 : line] if line else rooms


@router.post("/c/{code}/desk/notice")
async def notice(here: Teacher, text: Annotated[Remark, Form()], line: Annotated[int, Form()] = 0) -> Response:
    await here.server.classes.each(_rooms(here, line), commands.notice, text=text)
    return here.page.go(f"{here.path}/desk?done=notice")


@router.post("/c/{code}/desk/withdraw")
async def withdraw(here: Teacher, text: Annotated[Remark, Form()]) -> Response:
    """An empty message takes down the one before it."""
    statuses = await here.server.classes.each(here.held.roll.round.rooms, desk.survey)
    rooms = [status["code"] for status in statuses if status["notice"] == text]
    await here.server.classes.each(rooms, commands.notice, text="")
    return here.page.go(f"{here.path}/desk?done=withdraw")


@router.post("/c/{code}/desk/fault")
async def fault(here: Teacher, fault: Annotated[str, Form()], line: Annotated[int, Form()] = 0) -> Response:
    await here.server.classes.each(
        _rooms(here, line), commands.set_fault, fault=Fault.model_validate_json(fault).model_dump()
    )
    return here.page.go(f"{here.path}/desk?done=fault")


@router.post("/c/{code}/desk/repair")
async def repair(here: Teacher, line: Annotated[int, Form()] = 0) -> Response:
    await here.server.classes.each(_rooms(here, line), commands.repair)
    return here.page.go(f"{here.path}/desk?done=repair")


@router.post("/c/{code}/desk/hand")
async def lower_hand(here: Teacher, student: Annotated[Word, Form()]) -> Response:
    if (found := here.held.roll.student(student)).line is not None:
        await here.server.classes.each(_rooms(here, found.line + 1), commands.lower_hand, post=found.post)
    return here.page.go(f"{here.path}/desk")


@router.get("/c/{code}/roll")
async def show_roll(here: Teacher) -> Response:
    return here.show("class/roll.html", places=places(here.held.scenario), now_s=time.time())


@router.post("/c/{code}/roll/upload")
async def upload_list(here: Teacher, visitor: TheVisitor, file: UploadFile) -> Response:
    visitor.ask_work()
    listed = await here.server.worker.run(parse_class_list, await file.read(), upload_name(file))
    names = TypeAdapter(list[Nickname]).validate_python(listed)

    def edit(held: Class) -> None:
        # Namesakes in the list are told apart by a number. A name that was on the roll before is not doubled.
        for n, name in enumerate(names):
            earlier = sum(other.casefold() == name.casefold() for other in names[:n])
            if not held.roll.named(own := f"{name[:55]} {earlier + 1}" if earlier else name):
                held.roll.enrol(own)

    return await _edit(here, edit, "roll")


@router.post("/c/{code}/roll/{deed}")
async def amend_roll(
    here: Teacher,
    deed: Literal["rename", "move", "remove", "readmit", "free"],
    student_id: Annotated[Word, Form(alias="student")],
    name: Annotated[Nickname | None, Form()] = None,
    seat: Annotated[str, Form(pattern=r"^[0-9]{1,3}:.+$")] = "0:-",
) -> Response:
    async def edit(held: Class) -> None:
        student = held.roll.student(student_id)
        if deed == "rename":
            held.roll.rename(student, name or student.name)
        elif deed == "move":
            line, _, post = seat.partition(":")
            held.roll.move(student, int(line), post, held.scenario)
        elif deed == "remove":
            student.removed, student.line, student.post = True, None, None
        elif deed == "free":
            student.free_name(time.time())
        elif student.removed:
            student.removed = False
            if student.key:
                await here.server.classes.deal(held, student)

    return await _edit(here, edit, f"roll?student={student_id}#s-{student_id}")


@router.post("/c/{code}/delete")
async def delete(here: Teacher) -> Response:
    await here.server.classes.erase(here.held.code)
    here.page.keep("classes", "-".join(_own_classes(here.page, here.held.code)))
    return here.page.go("/teach?deleted=1")
