"""The sockets of rooms and workbenches."""

from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, WebSocket, WebSocketDisconnect

from app.node.hub import BUSY
from app.protocol.client_messages import Incoming
from app.rooms import session
from app.rooms.link import Link
from app.web.dependencies import Server, TheServer, TheVisitor, known_code
from app.words import Refusal
from app.workbench import bench
from app.workbench import session as bench_session

router = APIRouter(prefix="/api/v1")


class LocalSocket:
    def __init__(self, websocket: WebSocket) -> None:
        self.websocket = websocket

    async def receive(self) -> str | bytes | None:
        message = await self.websocket.receive()
        if message["type"] == "websocket.disconnect":
            return None
        text: str | None = message.get("text")
        return b"" if text is None else text

    async def send(self, frame: str) -> None:
        # The reader learns that the client has gone, and ends the session.
        with suppress(WebSocketDisconnect, RuntimeError):
            await self.websocket.send({"type": "websocket.send", "text": frame})

    async def close(self, code: int) -> None:
        with suppress(WebSocketDisconnect, RuntimeError):
            await self.websocket.close(code)


@contextmanager
def _counted(server: Server) -> Iterator[None]:
    if server.sockets >= server.hub.settings.most_sockets:
        raise Refusal(BUSY, 429)
    server.sockets += 1
    try:
        yield
    finally:
        server.sockets -= 1


async def _turn_away(why: Refusal, link: Link, incoming: AsyncIterator[Incoming]) -> None:
    raise why


@router.websocket("/rooms/{code}/socket")
async def room_socket(websocket: WebSocket, code: str, server: TheServer, visitor: TheVisitor) -> None:
    await websocket.accept()
    socket = LocalSocket(websocket)
    try:
        with _counted(server):
            code = await known_code(code, server, visitor)
            found = await server.hub.find(code)
            assert found is not None
            await server.hub.attend(code, socket, found)
    except Refusal as why:
        await session.converse(socket, partial(_turn_away, why))


@router.websocket("/workbench/{system}/socket")
async def bench_socket(
    websocket: WebSocket, system: str, server: TheServer, start: Annotated[bench.Start, Query()]
) -> None:
    await websocket.accept()
    socket = LocalSocket(websocket)
    try:
        with _counted(server):
            await session.converse(socket, partial(bench_session.attend, system, start))
    except Refusal as why:
        await session.converse(socket, partial(_turn_away, why))
