"""Reading a room afresh when its memory has run ahead of its log. Its sockets stay open meanwhile."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Protocol

from app.node import metrics
from app.protocol.server_messages import COME_BACK, error
from app.rooms import session
from app.rooms.room import BROKEN, Room
from app.rooms.tasks import Tasks
from app.store.database import Unavailable
from app.words import Refusal

RETRY_S = 0.5
PATIENCE_S = 2


class LoadedRooms(Protocol):
    """What recovery needs of the hub."""

    rooms: dict[str, Room]
    tasks: Tasks

    async def restore(self, room: Room) -> None: ...

    def drop(self, room: Room) -> None: ...


class Recovery:
    def __init__(self, hub: LoadedRooms) -> None:
        self.hub = hub
        self._broken: dict[Room, asyncio.Task[None]] = {}
        """The rooms that a fault of their own has stopped, as against an outage."""

    def begin(self, room: Room, why: Refusal) -> None:
        task = self.hub.tasks.spawn(self._recover(room, why))
        if why.key == BROKEN:
            self._broken[room] = task

    async def wait_for(self, room: Room) -> None:
        """A broken room is back in a moment, and a class's desk should not fail for one of its lines."""
        if room in self._broken:
            with suppress(TimeoutError):
                async with asyncio.timeout(PATIENCE_S):
                    while room in self._broken:
                        await asyncio.wait([self._broken[room]])

    async def _recover(self, room: Room, why: Refusal) -> None:
        try:
            broken_again = why.key == BROKEN and room.was_broken
            if broken_again:
                await asyncio.sleep(RETRY_S)
            if not await self._reload(room):
                room.halt(why)
                return
            if why.key == BROKEN:
                _stop_clock(room, logged=not broken_again)
            _greet_again(room, why)
            with suppress(Refusal):
                await room.saved()
        except Exception:
            self.hub.drop(room)
            raise
        finally:
            if self._broken.get(room) is asyncio.current_task():
                del self._broken[room]

    async def _reload(self, room: Room) -> bool:
        """False if the room has left the hub's memory instead."""
        while room.trouble and self.hub.rooms.get(room.code) is room:
            try:
                await self.hub.restore(room)
            except Unavailable:
                await asyncio.sleep(RETRY_S)
            except Refusal:
                self.hub.drop(room)
        return self.hub.rooms.get(room.code) is room


def _stop_clock(room: Room, *, logged: bool) -> None:
    """In a room that breaks twice running, even the stopping of its clock may be more than can be saved."""
    metrics.ROOM_FAULTS.inc()
    room.was_broken = True
    if not logged:
        room.run.stop_clock_unlogged()
    elif room.clock.running:
        with suppress(Refusal):
            room.do(partial(room.clock.set, running=False))


def _greet_again(room: Room, why: Refusal) -> None:
    for link in room.links:
        if link.post and room.metadata.keys.get(link.key) == f"seat:{link.post}" and link.post not in room.people:
            link.end(COME_BACK)
        link.send([session.greeting(room, link), *([error(why)] if why.key == BROKEN else [])])
