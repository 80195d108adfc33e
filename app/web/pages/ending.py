"""After a run: its debrief, its recording, a rematch, and taking over from one of its moments."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Form, Response
from sqlalchemy import Connection

from app.game.layout import layout
from app.protocol.encoding import decode
from app.protocol.options import Options
from app.reports import replay
from app.reports.counterexample import statements_done
from app.reports.inquiry import Inquiry, inquiries
from app.reports.marks import Marks, marks
from app.reports.score import Score, score
from app.rooms import commands, keys
from app.rooms.founding import Founding, new_run
from app.rooms.room import STRANDED
from app.scenario.model import Scenario
from app.scenarios import course
from app.store import log
from app.web.api import IN_CLASS, recording_of
from app.web.dependencies import TheVisitor, open_room
from app.web.pages.front import seat_host
from app.web.pages.room import TheVisit, Visit, keep_name, keep_token
from app.words import Refusal, phrase

NOT_OVER = phrase("access.not_over", "That opens when the run is over. Until then only the host can see it.")
PLAYERS_ONLY = phrase("access.players_only", "Only those who played can call a rematch.")

router = APIRouter(prefix="/r/{code}")


@dataclass
class Debrief:
    people: list[Marks]
    score: Score
    inquiries: list[Inquiry]
    graph: dict[str, Any]


def _debrief(connection: Connection, code: str, scenario: Scenario) -> Debrief:
    records = log.records(connection, code)
    graph = {"layout": {**layout(scenario), "instruments": []}, **replay.summary(records)}
    return Debrief(marks(records), score(scenario, records), inquiries(scenario, records), graph)


def _may_see_all(visit: Visit) -> None:
    role, _ = visit.viewer()
    if role != "host" and not visit.status["finished"]:
        raise Refusal(NOT_OVER, 403)


@router.get("/debrief")
async def debrief(visit: TheVisit) -> Response:
    if visit.status["class_code"] and not visit.is_host:
        return visit.page.go(f"/c/{visit.status['class_code']}/marks")
    _may_see_all(visit)
    lessons = [each.id for each in course()]
    later = course()[lessons.index(visit.scenario.id) + 1 :] if visit.scenario.id in lessons else []
    found = await visit.server.hub.database.read(_debrief, visit.code, visit.scenario)
    return visit.show("debrief.html", debrief=found, next_lesson=later[0] if later else None)


@router.get("/recording")
async def recording(visit: TheVisit) -> Response:
    _may_see_all(visit)
    return await recording_of(visit.server, visit.code, visit.status["seq"])


def _branch(scenario: Scenario, before: str) -> Founding:
    return new_run(scenario, Options(quorum=1), decode(before))


@router.post("/takeover")
async def take_over(
    visit: TheVisit,
    visitor: TheVisitor,
    seq: Annotated[int, Form(ge=0, le=replay.FOREVER)],
    post: Annotated[str, Form(max_length=80)] = "",
    name: Annotated[str, Form(max_length=60)] = "",
) -> Response:
    _may_see_all(visit)
    server, page = visit.server, visit.page
    if trial := visit.status["proof"]:
        done = statements_done(await server.hub.database.read(log.records, visit.code, 0, seq))
        return page.go(f"/systems/{visit.scenario.system}/workbench?proof={trial}&upto={done}")
    visit.scenario.post(post)
    visitor.open_room()
    before = await server.hub.database.read(replay.until_settled, visit.code, seq)
    code, host_token = await open_room(server, visitor, await server.worker.run(_branch, visit.scenario, before))
    keep_token(page, code, "host", host_token)
    if name.strip():
        keep_name(page, name)
    return await seat_host(page, server, code, post, name)


def _rotated(scenario: Scenario, held: list[str]) -> dict[str, str]:
    """Where each player goes next. One alone moves on to the next post worth working."""
    ring = held
    if len(held) == 1:
        worth = list(scenario.lesson.steps) if scenario.lesson else scenario.seats or scenario.ids
        ring = list(dict.fromkeys([*worth, *held]))
    return {post: ring[(ring.index(post) + 1) % len(ring)] for post in held}


@router.post("/rematch")
async def rematch(visit: TheVisit, visitor: TheVisitor) -> Response:
    """Whoever calls it is its host. The others' seats wait for them."""
    status, hub = visit.status, visit.server.hub
    if status["class_code"]:
        raise Refusal(IN_CLASS, 403)
    if status["archived"] or not (visit.is_host or visit.posts):
        raise Refusal(PLAYERS_ONLY, 403)
    if status["stranded"]:
        raise Refusal(STRANDED)
    _may_see_all(visit)
    if not status["sequel"]:
        visitor.open_room()
        names = {each["post"]: each["name"] for each in status["posts"] if each["name"]}
        kept = {name: status["settings"][name] for name in Options.model_fields}
        options = Options(**kept | {"frozen": False, "quorum": min(2, len(names)) or 2})
        code, host_token = await open_room(visit.server, visitor, new_run(visit.scenario, options))
        seats = {
            new: ["host" if [old] == visit.posts[:1] else f"was:{old}", names[old]]
            for old, new in _rotated(visit.scenario, list(names)).items()
        }
        await hub.call(code, commands.assign, seats=seats)
        if code == await hub.call(visit.code, commands.set_sequel, code=code):
            keep_token(visit.page, code, "host", host_token)
            return await _follow(visit, code, "host")
    return visit.page.go(f"{visit.path}/next")


@router.get("/next")
async def follow_rematch(visit: TheVisit) -> Response:
    if not (code := visit.status["sequel"]) or not visit.tokens:
        return visit.page.go(visit.path)
    return await _follow(visit, code, f"was:{visit.posts[0]}" if visit.posts else "")


async def _follow(visit: Visit, code: str, holder: str) -> Response:
    if not visit.posts:
        return visit.page.go(f"/r/{code}")
    token = keys.derive(visit.tokens[f"seat:{visit.posts[0]}"], code)
    try:
        role = await visit.server.hub.call(code, commands.admit, key=keys.digest(token), holder=holder)
    except Refusal as why:
        if why.key != commands.NOT_YOURS:
            raise
        return visit.page.go(f"/r/{code}")
    keep_token(visit.page, code, role, token)
    return visit.page.go(f"/r/{code}/post/{role.removeprefix('seat:')}")
