"""The front page, joining by a code, and starting a bundled scenario in one click."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response

from app.protocol.client_messages import Word
from app.protocol.options import PUBLIC_DELAY_S, Options
from app.rooms import keys
from app.rooms.founding import new_run
from app.rules.interval import INTERVAL_S
from app.scenario.model import Scenario
from app.scenarios import bundled, course, find_scenario, shift_of
from app.store import rolls
from app.study import findings
from app.systems import by_year
from app.web.api import NewSeat, claim_seat
from app.web.dependencies import Server, TheServer, TheVisitor, known_code, open_room
from app.web.guards.throttle import Visitor
from app.web.pages.rendering import Page, ThePage
from app.web.pages.room import keep_token, usual_name
from app.words import Refusal

Company = Literal["alone", "friends", "public"]
router = APIRouter()


@router.get("/")
async def front(page: ThePage) -> Response:
    return page.show("front.html", systems=by_year(), shift_of=shift_of, findings=findings, first_lesson=course()[0])


@router.get("/join")
async def join(page: ThePage, server: TheServer, visitor: TheVisitor, code: str = "") -> Response:
    if not keys.tidy_code(code):
        return page.show("join.html")
    try:
        found = await known_code(code, server, visitor)
    except Refusal as why:
        return page.show("join.html", why.status, problem=why.key, code=code[:40])
    return page.go(f"/c/{found}" if await server.hub.database.read(rolls.load, found) else f"/r/{found}")


@router.get("/lessons")
async def lessons(page: ThePage) -> Response:
    return page.show("lessons.html", course=course(), interval_s=INTERVAL_S)


@router.get("/incidents")
async def incidents(page: ThePage) -> Response:
    return page.show("incidents.html", incidents=[each for each in bundled() if each.kind == "incident"])


@router.post("/play")
async def play(
    page: ThePage,
    server: TheServer,
    visitor: TheVisitor,
    scenario: Annotated[Word, Form()],
    company: Annotated[Company, Form()] = "alone",
) -> Response:
    chosen = find_scenario(scenario)
    visitor.open_room()
    return await start_game(page, server, visitor, chosen, company, Options())


async def start_game(
    page: Page,
    server: Server,
    visitor: Visitor,
    scenario: Scenario,
    company: Company,
    options: Options,
    daily: str | None = None,
) -> Response:
    """Alone, the host goes straight to the best post. Otherwise he goes to choose one, and to invite the others."""
    changes: dict[str, object] = {"skip": company == "alone" or scenario.kind == "lesson"}
    if company == "alone":
        changes["quorum"] = 1
    elif company == "public":
        changes |= {"public": True, "delay_s": PUBLIC_DELAY_S}
    founding = new_run(scenario, options.model_copy(update=changes))
    code, host_token = await open_room(server, visitor, founding, daily=daily)
    keep_token(page, code, "host", host_token)
    if company != "alone":
        return page.go(f"/r/{code}")
    return await seat_host(page, server, code, (scenario.seats or scenario.ids)[0], usual_name(page))


async def seat_host(page: Page, server: Server, code: str, post: str, name: str) -> Response:
    seat = NewSeat(post=post, name=name.strip() or page.tongue.text("Keeper"))
    keep_token(page, code, f"seat:{post}", await claim_seat(server, code, seat, holder="host"))
    return page.go(f"/r/{code}/post/{post}")
