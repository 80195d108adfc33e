"""The lobby: public games, shifts made to measure, the shift of the day, and opening a recording."""

import asyncio
import secrets
from datetime import UTC, date, datetime
from typing import Annotated, Any

from fastapi import APIRouter, Form, Response, UploadFile

from app.protocol.client_messages import Word
from app.protocol.options import Options
from app.rooms.founding import archive_file
from app.scenario.model import Scenario
from app.scenarios import composing, find_scenario, shifts
from app.store import log
from app.systems import find_system
from app.web.dependencies import Server, TheServer, TheVisitor, open_room
from app.web.pages.front import Company, start_game
from app.web.pages.rendering import ThePage, upload_name
from app.web.pages.room import keep_name, keep_token, usual_name

MOST_LISTED = 40
HELP = {1: Options(coach="on"), 2: Options(coach="off"), 3: Options(coach="off", captions=False, wiring=False)}
"""What each level allows."""

router = APIRouter(prefix="/games")
_todays: dict[date, Scenario] = {}


def _today() -> date:
    return datetime.now(UTC).date()


async def _public_games(server: Server) -> list[dict[str, Any]]:
    """A game that nobody has in memory has been left, so it is not offered."""
    codes = await server.hub.database.read(log.listed, MOST_LISTED)
    statuses = await asyncio.gather(*map(server.hub.peek, codes))
    awake = [status for status in statuses if status and not status["finished"] and status["settings"]["public"]]
    return [{**status, "system": find_system(status["system"])} for status in awake]


@router.get("")
async def lobby(page: ThePage, server: TheServer, line: str = "genoa") -> Response:
    return page.show(
        "games.html",
        games=await _public_games(server),
        lines=shifts(),
        chosen=line,
        minutes=composing.MINUTES,
        today=_today(),
        daily=find_scenario(composing.of_the_day(_today()).line),
        best=await server.hub.database.read(log.best_results, _today().isoformat()),
        name=usual_name(page),
    )


@router.get("/list")
async def public_games(page: ThePage, server: TheServer) -> Response:
    return page.show("parts/games.html", games=await _public_games(server))


@router.post("/new")
async def new_shift(
    page: ThePage,
    server: TheServer,
    visitor: TheVisitor,
    line: Annotated[Word, Form()],
    minutes: Annotated[int, Form()],
    level: Annotated[int, Form()],
    company: Annotated[Company, Form()],
) -> Response:
    visitor.open_room()
    scenario = await server.worker.run(composing.compose, composing.Order(line, minutes, level, secrets.randbits(31)))
    return await start_game(page, server, visitor, scenario, company, HELP[level])


@router.post("/daily")
async def shift_of_the_day(
    page: ThePage,
    server: TheServer,
    visitor: TheVisitor,
    company: Annotated[Company, Form()],
    name: Annotated[str, Form(max_length=60)] = "",
) -> Response:
    visitor.open_room()
    order = composing.of_the_day(today := _today())
    if not (scenario := _todays.get(today)):
        scenario = await server.worker.run(composing.compose, order)
        _todays.clear()
        _todays[today] = scenario
    if name.strip():
        keep_name(page, name)
    return await start_game(page, server, visitor, scenario, company, HELP[order.level], today.isoformat())


@router.post("/upload")
async def open_recording(page: ThePage, server: TheServer, visitor: TheVisitor, file: UploadFile) -> Response:
    visitor.open_room()
    founding = await server.worker.run(archive_file, await file.read(), upload_name(file))
    code, host_token = await open_room(server, visitor, founding, archived=True)
    keep_token(page, code, "host", host_token)
    return page.go(f"/r/{code}/watch")
