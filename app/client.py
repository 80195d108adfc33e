"""A small client, for bots and for bridges to real instruments. docs/protocol.md describes the messages."""

import asyncio
import json
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Any, Self, TypedDict

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed, InvalidHandshake

Message = dict[str, Any]
_RETRY_S = 0.5
_PATIENCE_S = 60
_FINAL_CLOSES = range(4400, 4500)


class Refused(Exception):
    """The server said no. The message is its reason."""


class OpenedRoom(TypedDict):
    code: str
    host_token: str
    watch_token: str
    posts: list[str]


class Server:
    """The HTTP routes. These calls block."""

    def __init__(self, url: str = "http://127.0.0.1:8000") -> None:
        self.url = url.rstrip("/")

    def open_room(self, scenario: str) -> OpenedRoom:
        opened: OpenedRoom = self._post("", {"scenario": scenario})
        return opened

    def set_clock(self, code: str, host_token: str, *, running: bool, speed: float | None = None) -> None:
        self._post(f"/{code}/clock", {"running": running, "speed": speed}, host_token)

    def take_seat(self, code: str, post: str, name: str) -> "Seat":
        return Seat(self.url, code, self._post(f"/{code}/seats", {"post": post, "name": name})["token"])

    def _post(self, path: str, body: Message, token: str = "") -> Any:
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        address = f"{self.url}/api/v1/rooms{urllib.parse.quote(path)}"
        try:
            with urllib.request.urlopen(
                urllib.request.Request(address, json.dumps(body).encode(), headers), timeout=30
            ) as reply:
                return json.load(reply)
        except urllib.error.HTTPError as error:
            is_json = error.headers.get_content_type() == "application/json"
            raise Refused(json.load(error)["detail"] if is_json else str(error)) from None


class Seat:
    """A post's socket: enter it with `async with`, then read its events with `async for`.

    It comes back by itself after a lost connection, and an action that is sent again never acts twice.
    """

    def __init__(self, url: str, code: str, token: str) -> None:
        self.token = token
        self.layout: Message = {}
        self.shown: dict[tuple[str, str], str | int | bool] = {}
        """What the instruments show, by the neighbour faced and the indication."""
        self._address = f"ws{url.removeprefix('http')}/api/v1/rooms/{code}/socket"
        self._seq: int | None = None
        self._socket: ClientConnection | None = None
        self._unanswered: dict[str, tuple[Message, asyncio.Future[int]]] = {}
        self._events: asyncio.Queue[Message | Exception] = asyncio.Queue()
        self._greeted = asyncio.Event()
        self._failure: Exception | None = None

    async def __aenter__(self) -> Self:
        self._reading = asyncio.create_task(self._read())
        await self._greeted.wait()
        if self._failure:
            raise self._failure
        return self

    async def __aexit__(self, *_: object) -> None:
        self._reading.cancel()
        await asyncio.wait([self._reading])

    async def __aiter__(self) -> AsyncIterator[Message]:
        """A snapshot comes as the events that it holds."""
        while not isinstance(event := await self._events.get(), Exception):
            yield event
        raise event

    async def act(self, toward: str, control: str, value: str | None = None) -> int:
        """Work a control, and return its `seq` once it is saved. A lock raises `Refused`."""
        return await self.request("act", toward=toward, control=control, value=value, at=time.time() * 1000)

    async def request(self, type_: str, **fields: object) -> int:
        """Send any message that has an `id`, such as `ready` or `talk`."""
        if self._failure:
            raise self._failure
        message = {"type": type_, "id": (id_ := uuid.uuid4().hex), **fields}
        answer: asyncio.Future[int] = asyncio.get_running_loop().create_future()
        self._unanswered[id_] = (message, answer)
        try:
            if self._socket:
                with suppress(ConnectionClosed):
                    await self._socket.send(json.dumps(message))
            async with asyncio.timeout(_PATIENCE_S):
                return await answer
        finally:
            del self._unanswered[id_]

    async def _read(self) -> None:
        reason, heard_s = "The server does not answer.", time.monotonic()
        while time.monotonic() - heard_s < _PATIENCE_S:
            with suppress(OSError, ConnectionClosed, InvalidHandshake):
                async with connect(self._address, max_size=None) as self._socket:
                    await self._socket.send(json.dumps({"type": "hello", "token": self.token, "since": self._seq}))
                    async for frame in self._socket:
                        for message in data if isinstance(data := json.loads(frame), list) else [data]:
                            reason = message["reason"] if message["type"] == "error" else reason
                            await self._take(self._socket, message)
            if self._socket:
                socket, self._socket, heard_s = self._socket, None, time.monotonic()
                if socket.close_code in _FINAL_CLOSES:
                    break
            await asyncio.sleep(_RETRY_S)
        self._failure = Refused(reason)
        self._events.put_nowait(self._failure)
        self._greeted.set()
        for _, answer in self._unanswered.values():
            if not answer.done():
                answer.set_exception(self._failure)

    async def _take(self, socket: ClientConnection, message: Message) -> None:
        if message["type"] in ("ack", "refused"):
            _, answer = self._unanswered.get(message["id"], (None, None))
            if answer and not answer.done() and message["type"] == "ack":
                answer.set_result(message["seq"])
            elif answer and not answer.done():
                answer.set_exception(Refused(message["reason"]))
            return
        self._seq = message.get("seq", self._seq)
        self.layout = message.get("layout", self.layout)
        for event in message.get("events", [message]):
            if event["type"] == "shown":
                self.shown[event["toward"], event["indication"]] = event["value"]
            self._events.put_nowait(event)
        if message["type"] in ("snapshot", "resumed"):
            self._greeted.set()
            for request, _ in list(self._unanswered.values()):
                await socket.send(json.dumps(request))
