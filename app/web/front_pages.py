"""The pages outside any room: the front page, the lobby, and starting a game."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response

from app.rooms.founding import new_run
from app.rooms.messages import Options, Word
from app.scenarios import find_scenario
from app.systems import by_year, find_system
from app.web.api import NewSeat, claim_seat
from app.web.needs import TheServer, TheVisitor, open_room
from app.web.page import ThePage
from app.web.room_pages import keep_token

router = APIRouter()


@router.post("/play")
async def play(
    page: ThePage,
    server: TheServer,
    visitor: TheVisitor,
    scenario: Annotated[Word, Form()],
    company: Annotated[Literal["alone", "friends"], Form()] = "alone",
) -> Response:
    chosen = find_scenario(scenario)
    code, host_token = await open_room(server, visitor, new_run(chosen, Options(quorum=1, skip=True)))
    keep_token(page, code, "host", host_token)
    post = (chosen.seats or chosen.ids)[0]
    keep_token(page, code, f"seat:{post}", await claim_seat(server, code, NewSeat(post=post, name="You")))
    return page.go(f"/r/{code}/post/{post}")


@router.get("/systems/{system}/{mode}")
async def workbench(page: ThePage, system: str, mode: Literal["workbench", "puzzle"]) -> Response:
    return page.show("workbench.html", system=find_system(system), systems=by_year(), puzzle=mode == "puzzle")
