"""What routes ask for: the server's parts, the visitor's limits, and a code that exists."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends
from starlette.requests import HTTPConnection

from app.classroom.manager import ClassManager
from app.node.health import Health
from app.node.hub import NOT_FOUND, Hub
from app.reports import replay
from app.rooms import commands, keys
from app.rooms.founding import Founding, RoomMetadata
from app.rooms.session import WATCH_CLOSED
from app.scenario.model import Scenario
from app.store import log
from app.web.guards.throttle import Throttle, Visitor
from app.web.worker import Worker
from app.words import Refusal, phrase

NOT_YET = phrase("access.not_yet", "A player can watch the replay once the run is over.")

RoomStatus = dict[str, Any]


@dataclass
class Server:
    hub: Hub
    classes: ClassManager
    throttle: Throttle
    worker: Worker
    health: Health
    sockets: int = 0


async def _server(connection: HTTPConnection) -> Server:
    server: Server = connection.app.state.server
    return server


TheServer = Annotated[Server, Depends(_server)]


async def _visitor(connection: HTTPConnection, server: TheServer) -> Visitor:
    return server.throttle.visitor(connection.client.host if connection.client else "")


TheVisitor = Annotated[Visitor, Depends(_visitor)]


async def known_code(code: str, server: TheServer, visitor: TheVisitor) -> str:
    code = keys.tidy_code(code)
    if code not in visitor.known:
        visitor.guess()
        if code not in server.hub.rooms and await server.hub.database.read(log.is_free, code):
            raise Refusal(NOT_FOUND, 404)
        visitor.learn(code, guessed=True)
    return code


Code = Annotated[str, Depends(known_code)]


async def open_room(server: Server, visitor: Visitor, founding: Founding, **metadata: Any) -> tuple[str, str]:
    """The new room's code and its host's token."""
    host_token = keys.new_token()
    roles = {keys.digest(host_token): "host", keys.digest(watch_token(host_token)): "watch"}
    code = await server.hub.found(founding, RoomMetadata(roles, **metadata))
    visitor.learn(code)
    return code, host_token


def watch_token(host_token: str) -> str:
    return keys.derive(host_token, "watch")


async def status_of(server: Server, code: str, *tokens: str) -> RoomStatus:
    """With the role of each token, or None, in `roles`."""
    status: RoomStatus = await server.hub.call(code, commands.status, keys=[keys.digest(token) for token in tokens])
    return status


def horizon_w(status: RoomStatus, role: str) -> int:
    """How far into the log this role may look."""
    settings = status["settings"]
    if role == "watch" and not (status["archived"] or settings["watch"]):
        raise Refusal(WATCH_CLOSED, 403)
    if role == "host" or status["finished"] or (role == "watch" and not settings["delay_s"]):
        return replay.NO_DELAY
    if role != "watch":
        raise Refusal(NOT_YET, 403)
    return max(0, int(status["now_w"]) - int(settings["delay_s"]) * 1000)


def post_names(scenario: Scenario) -> dict[str, str]:
    return {post.id: post.name for post in scenario.posts}
