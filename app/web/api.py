"""The HTTP API."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import StreamingResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, Field

from app.files import recording
from app.game.layout import layout
from app.game.view import View
from app.protocol.client_messages import Nickname, Speed, Word
from app.protocol.encoding import encode
from app.protocol.options import Options
from app.reports import replay
from app.rooms import commands, keys
from app.rooms.founding import new_run
from app.rooms.session import BAD_TOKEN
from app.scenario.model import Fault
from app.scenarios import find_scenario
from app.store import log
from app.web.dependencies import (
    Code,
    RoomStatus,
    Server,
    TheServer,
    TheVisitor,
    horizon_w,
    open_room,
    status_of,
    watch_token,
)
from app.words import Refusal, phrase

HOST_ONLY = phrase("access.host_only", "Only the host of this room can do that.")
IN_CLASS = phrase("access.in_class", "This line belongs to a class. Join with the class’s code.")


class Problem(BaseModel):
    detail: str


router = APIRouter(prefix="/api/v1/rooms", responses={"4XX": {"model": Problem}, 503: {"model": Problem}})
Position = Annotated[int, Query(ge=0, le=replay.NO_DELAY)]


class NewRoom(BaseModel):
    scenario: Word = Field(examples=["genoa"])
    seed: int | None = Field(default=None, ge=0, lt=2**63)


class OpenedRoom(BaseModel):
    code: str
    host_token: str
    watch_token: str
    posts: list[str]


class NewSeat(BaseModel):
    post: Word
    name: Nickname


class ClockChange(BaseModel):
    running: bool | None = None
    speed: Speed | None = None


@dataclass
class Caller:
    code: str
    role: str
    status: RoomStatus


async def _caller(
    code: Code,
    server: TheServer,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))],
) -> Caller:
    status = await status_of(server, code, bearer.credentials if bearer else "")
    is_open = not bearer and status["settings"].get("public") and not status["archived"]
    if not (role := "watch" if is_open else status["roles"][0]):
        raise Refusal(BAD_TOKEN, 401)
    return Caller(code, role, status)


AnyCaller = Annotated[Caller, Depends(_caller)]


async def _host(caller: AnyCaller) -> Caller:
    if caller.role != "host":
        raise Refusal(HOST_ONLY, 403)
    return caller


Host = Annotated[Caller, Depends(_host)]


@router.post("", status_code=201)
async def create_room(body: NewRoom, server: TheServer, visitor: TheVisitor) -> OpenedRoom:
    scenario = find_scenario(body.scenario)
    if body.seed is not None:
        scenario = scenario.model_copy(update={"seed": body.seed})
    visitor.open_room()
    code, host_token = await open_room(server, visitor, new_run(scenario, Options()))
    return OpenedRoom(code=code, host_token=host_token, watch_token=watch_token(host_token), posts=scenario.ids)


@router.post("/{code}/seats", status_code=201)
async def take_seat(code: Code, body: NewSeat, server: TheServer) -> dict[str, str]:
    return {"token": await claim_seat(server, code, body)}


async def claim_seat(server: Server, code: str, seat: NewSeat, **more: str | None) -> str:
    if (await status_of(server, code))["class_code"]:
        raise Refusal(IN_CLASS, 403)
    token = keys.new_token()
    await server.hub.call(code, commands.claim, post=seat.post, name=seat.name, key=keys.digest(token), **more)
    return token


@router.delete("/{code}/seats/{post}")
async def free_seat(post: Word, caller: AnyCaller, server: TheServer) -> dict[str, str]:
    if caller.role != "host" and (caller.role != f"seat:{post}" or caller.status["class_code"]):
        raise Refusal(HOST_ONLY, 403)
    await server.hub.call(caller.code, commands.unseat, post=post)
    return {"post": post}


@router.post("/{code}/clock")
async def set_clock(body: ClockChange, caller: AnyCaller, server: TheServer) -> dict[str, Any]:
    if caller.role != "host" and not (caller.role.startswith("seat:") and caller.status["host_left"]):
        raise Refusal(HOST_ONLY, 403)
    return dict(await server.hub.call(caller.code, commands.set_clock, **body.model_dump()))


@router.post("/{code}/settings")
async def set_settings(body: Options, host: Host, server: TheServer) -> Options:
    now = await server.hub.call(host.code, commands.set_options, changes=body.model_dump(exclude_unset=True))
    return Options.model_validate({name: now[name] for name in Options.model_fields})


@router.get("/{code}/faults")
async def list_faults(host: Host, server: TheServer) -> dict[str, list[Fault]]:
    return dict(await server.hub.call(host.code, commands.faults))


@router.post("/{code}/faults")
async def set_fault(body: Fault, host: Host, server: TheServer) -> dict[str, list[Fault]]:
    await server.hub.call(host.code, commands.set_fault, fault=body.model_dump())
    return await list_faults(host, server)


@router.post("/{code}/repair")
async def repair(host: Host, server: TheServer, body: Fault | None = None) -> dict[str, list[Fault]]:
    await server.hub.call(host.code, commands.repair, fault=body and body.model_dump())
    return await list_faults(host, server)


@router.get("/{code}/recording", response_class=StreamingResponse)
async def get_recording(host: Host, server: TheServer) -> StreamingResponse:
    return await recording_of(server, host.code, host.status["seq"])


async def recording_of(server: Server, code: str, last_seq: int) -> StreamingResponse:
    head = recording.header(await server.hub.scenario(code), last_seq)

    async def lines() -> AsyncIterator[bytes]:
        yield head
        for after in range(0, last_seq, replay.PAGE):
            page = await server.hub.database.read(log.records, code, after, min(last_seq, after + replay.PAGE))
            yield b"".join(map(recording.line, page))

    headers = {"Content-Disposition": f'attachment; filename="lineclear-{code}.jsonl"'}
    return StreamingResponse(lines(), media_type="application/x-ndjson", headers=headers)


def _json(data: object) -> Response:
    return Response(encode(data), media_type="application/json")


@router.get("/{code}/replay")
async def replay_outline(caller: AnyCaller, server: TheServer) -> Response:
    outline = await server.hub.database.read(replay.outline, caller.code, horizon_w(caller.status, caller.role))
    scenario = await server.hub.scenario(caller.code)
    return _json({"layout": layout(scenario), "finished": caller.status["finished"], **outline})


@router.get("/{code}/replay/at")
async def replay_at(
    caller: AnyCaller,
    server: TheServer,
    seq: Position = replay.FOREVER,
    w: Position = replay.NO_DELAY,
    t: Position = replay.NO_DELAY,
) -> Response:
    w = min(w, horizon_w(caller.status, caller.role))
    picture = await server.hub.database.read(replay.seek, caller.code, min(seq, replay.FOREVER), w, t)
    return _json(View().snapshot(picture, "watch", layout(await server.hub.scenario(caller.code)), picture.t))


@router.get("/{code}/replay/events")
async def replay_events(caller: AnyCaller, server: TheServer, after: Position = 0) -> Response:
    w = horizon_w(caller.status, caller.role)
    return _json(await server.hub.database.read(replay.page, caller.code, min(after, replay.FOREVER), w))
