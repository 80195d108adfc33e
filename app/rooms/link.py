"""One client's connection, as a room sees it: a bounded queue, so that a stalled reader delays nobody."""

import asyncio
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol

from app.mechanisms.fitting import Spot
from app.protocol.encoding import encode
from app.protocol.server_messages import COME_BACK, OVERLOADED, Outgoing, error
from app.rooms import tasks

MOST_QUEUED = 4_000_000
"""Characters. It leaves room for the snapshot of the largest line."""


class Socket(Protocol):
    """A socket on this node, or one that another node holds."""

    async def receive(self) -> str | bytes | None:
        """The next frame, or None once the client has gone."""

    async def send(self, frame: str) -> None: ...

    async def close(self, code: int) -> None: ...


class Link:
    def __init__(self, socket: Socket) -> None:
        self.role, self.key = "", ""
        self.post: str | None = None
        self.case: Spot | None = None
        self.after = 0
        """Events up to this `seq` are in its snapshot."""
        self.close_code: int | None = None
        self._queue: deque[str] = deque()
        self._queued = 0
        self._held = False
        self._wake = asyncio.Event()
        self._pumping = tasks.start(self._pump(socket))

    def put(self, frame: str) -> None:
        if self.close_code is None:
            self._queue.append(frame)
            self._queued += len(frame)
            self._wake.set()
            if self._queued > MOST_QUEUED:
                self.close_code = OVERLOADED
                self._pumping.cancel()

    def send(self, messages: Sequence[Outgoing]) -> None:
        if messages:
            self.put(frame(messages))

    def hold(self) -> None:
        """Keep live events back until the greeting that must come before them is ready."""
        self._held = True

    def greet(self, messages: Sequence[Outgoing]) -> None:
        self._queue.appendleft(greeting := frame(messages))
        self._queued += len(greeting)
        self._held = False
        self._wake.set()

    def end(self, code: int, reason: str = "") -> None:
        """Send what is queued, and close."""
        if self._held:
            self._queue.clear()
            self._held = False
        if reason:
            self.send([error(reason)])
        if self.close_code is None:
            self.close_code = code
            asyncio.get_running_loop().call_later(2, self._pumping.cancel)
        self._wake.set()

    async def see_out(self, socket: Socket) -> None:
        """Wait until the link has ended, and close its socket."""
        try:
            await asyncio.wait([self._pumping])
        finally:
            self._pumping.cancel()
        with suppress(TimeoutError):
            async with asyncio.timeout(2):
                await socket.close(self.close_code or COME_BACK)

    async def _pump(self, socket: Socket) -> None:
        while True:
            while self._queue and not self._held:
                self._queued -= len(next_frame := self._queue.popleft())
                await socket.send(next_frame)
            if self.close_code is not None:
                return
            self._wake.clear()
            await self._wake.wait()


def frame(messages: Sequence[Outgoing]) -> str:
    return encode(messages if len(messages) > 1 else messages[0])
