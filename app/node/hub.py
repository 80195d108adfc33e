"""The rooms of one node: founding them, loading them on demand, and letting them go."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from app.game.run import scenario_from
from app.node import metrics
from app.node.committer import Committer
from app.node.daily import enter_daily
from app.node.lease import RENEW_S, Lease
from app.node.recovery import Recovery
from app.node.wiper import Wiper
from app.protocol.server_messages import COME_BACK, NO_ROOM
from app.rooms import commands, keys, session
from app.rooms.founding import Founding, RoomMetadata, snapshot
from app.rooms.link import Socket
from app.rooms.room import BROKEN, Room, take_up
from app.rooms.spectators import Spectators
from app.rooms.tasks import Tasks
from app.rooms.wall_clock import REAL_TIME, WallClock
from app.scenario.model import Scenario
from app.settings import Settings
from app.store import leases, log
from app.store.database import NEEDS_CLUSTER_EXTRA, Database, Unavailable
from app.words import BadInput, Refusal, phrase

if TYPE_CHECKING:
    from app.node.cluster import Cluster

NOT_FOUND = phrase("room.not_found", "No room or class has that code. Check it, or ask for the link again.")
BUSY = phrase("room.server_busy", "The server has as many rooms and players as it can take. Try again later.")
SIGN_OFF_S = 6
UNWATCHED_S = 3600
"""How long computer keepers go on working a line that nobody is looking at."""

logger = logging.getLogger("lineclear")


class Hub:
    def __init__(self, settings: Settings, database: Database, wall_clock: WallClock = REAL_TIME) -> None:
        self.settings, self.database, self.wall_clock = settings, database, wall_clock
        self.rooms: dict[str, Room] = {}
        self.spectators = Spectators(database)
        self.tasks = Tasks()
        self.spawn = self.tasks.spawn
        self.cluster = self._join_cluster() if settings.redis else None
        self.lease = None if database.file else Lease(database, alone=not self.cluster)
        self.node = self.lease.node if self.lease else None
        self._committer = Committer(database, self.node, self.reload, self.drop, self._finish)
        self._loading: dict[str, asyncio.Task[Room | str | None]] = {}
        self._recovery = Recovery(self)
        self.wiper = Wiper(database, lambda: not self.rooms)

    def _join_cluster(self) -> "Cluster":
        try:
            from app.node.cluster import Cluster
        except ImportError:
            raise BadInput(f"LINECLEAR_REDIS {NEEDS_CLUSTER_EXTRA}") from None
        if self.database.file:
            raise BadInput("LINECLEAR_REDIS is for several nodes, which need LINECLEAR_DATABASE to be PostgreSQL.")
        return Cluster(self.settings.redis, self, self.tasks)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        metrics.ROOMS.set_function(lambda: len(self.rooms))
        self.tasks.keep_running("saving", self._committer.run)
        self.tasks.keep_running("tidying", self._tidy)
        self.tasks.keep_running("wiping", self.wiper.run)
        if self.lease:
            self.tasks.keep_running("renewing the lease", self._keep_lease)
        if self.cluster and self.node:
            await self.cluster.start(self.node)
        # The last server may have been killed between a deletion and its wiping.
        await self.wiper.wipe(waiting=True)
        try:
            yield
        finally:
            await self._stop()

    async def _stop(self) -> None:
        try:
            async with asyncio.timeout(SIGN_OFF_S):
                await asyncio.gather(*(self._unload(room, always=True) for room in list(self.rooms.values())))
        except TimeoutError:
            logger.warning("stopping without a last snapshot of %d rooms; their logs are whole", len(self.rooms))
        await self.tasks.stop()
        if self.node:
            with suppress(Unavailable):
                await self.database.write(leases.resign, self.node)
        if self.cluster:
            await self.cluster.stop()

    async def _keep_lease(self) -> None:
        assert self.lease
        while True:
            await asyncio.sleep(RENEW_S)
            if self.lease.is_lost:
                # The database would refuse our writes; stop trying.
                for room in list(self.rooms.values()):
                    self.drop(room)
            peers = self.cluster.peers() if self.cluster else set()
            with suppress(Unavailable):
                alive = await self.lease.renew()
                if self.cluster:
                    self.cluster.cut(*peers - alive)

    async def found(self, founding: Founding, metadata: RoomMetadata) -> str:
        """Store a new room, and return its code. A long log goes in parts, with live rooms' commits between them."""
        row = {"snapshot": snapshot(founding.state, metadata), "listed": founding.listed}
        first, *later = founding.rows.in_parts()
        while True:
            writing = replace(first, code=keys.new_code(), room=row)
            if await self.database.write(log.create, writing, founding.scenario, metadata.class_code):
                break
        for part in later:
            await self.database.write(log.append, [replace(part, code=writing.code)], None)
        return writing.code

    async def scenario(self, code: str) -> Scenario:
        if code in self.rooms:
            return self.rooms[code].run.scenario
        if not (text := await self.database.read(log.scenario_of, code)):
            raise Refusal(NOT_FOUND, 404)
        return scenario_from(text)

    async def call(self, code: str, command: Callable[..., Any], /, **arguments: Any) -> Any:
        """Run one of `commands` wherever the room is. It returns once what it saw or did is saved."""
        found = await self.find(code)
        assert found is not None
        return await self.call_on(found, code, command.__name__, arguments)

    async def peek(self, code: str) -> dict[str, Any] | None:
        """A room's status, only if it is awake, which does not count as using it."""
        with suppress(Refusal):
            if found := await self.find(code, wake=False):
                seen: dict[str, Any] = await self.call_on(found, code, "peek", {})
                return seen
        return None

    async def erase(self, code: str) -> None:
        """Put a room out of memory for good, since its rows are about to be deleted."""
        if found := await self.find(code, wake=False):
            await self.call_on(found, code, "erase", {})

    async def call_on(self, room: Room | str, code: str, name: str, arguments: dict[str, Any]) -> Any:
        if isinstance(room, str):
            assert self.cluster
            return await self.cluster.call(room, code, name, arguments)
        if name == "erase":
            self.drop(room, NO_ROOM)
            return None
        if name != "peek":
            room.used_s = self.wall_clock.now_s()
        await self._recovery.wait_for(room)
        if room.trouble:
            raise room.trouble.with_traceback(None)
        result = commands.COMMANDS["status" if name == "peek" else name](room, **arguments)
        if name in ("status", "peek"):
            result["spectators"] = self.spectators.count(room)
        await room.saved()
        return result

    async def attend(self, code: str, socket: Socket, found: Room | str) -> None:
        if isinstance(found, str):
            assert self.cluster
            await self.cluster.carry(found, code, socket)
        else:
            found.used_s = self.wall_clock.now_s()
            await session.converse(socket, partial(session.attend, found, self.spectators, self.database))

    async def call_here(self, code: str, name: str, arguments: dict[str, Any]) -> Any:
        """Run a command that another node has passed on."""
        return await self.call_on(await self._own_room(code), code, name, arguments)

    async def attend_here(self, code: str, socket: Socket) -> None:
        """Serve a socket that another node holds."""
        await self.attend(code, socket, await self._own_room(code))

    async def _own_room(self, code: str) -> Room:
        found = await self.find(code)
        if not isinstance(found, Room):
            raise Unavailable
        return found

    async def find(self, code: str, *, wake: bool = True) -> Room | str | None:
        """The room, or the node that owns it. Without `wake`, None if it is in nobody's memory."""
        if code in self.rooms:
            return self.rooms[code]
        if not wake:
            owner = self.node and await self.database.write(leases.claim, code, self.node, take=False)
            return owner if self.cluster and owner != self.node else None
        if code not in self._loading:
            self._loading[code] = asyncio.create_task(self._load(code))
            self._loading[code].add_done_callback(lambda _: self._loading.pop(code))
        return await asyncio.shield(self._loading[code])

    async def _load(self, code: str) -> Room | str | None:
        if len(self.rooms) >= self.settings.most_rooms:
            raise Refusal(BUSY, 503)
        if self.lease:
            if self.lease.ousted:
                raise Unavailable
            owner = await self.database.write(leases.claim, code, self.lease.node, take=True)
            if owner and owner != self.node:
                if not self.cluster:
                    raise Unavailable
                return owner
        room = Room(code, self)
        await self.restore(room)
        self.rooms[code] = room
        return room

    async def restore(self, room: Room) -> None:
        # It queues behind the writes, so that it cannot miss one that this room had under way.
        if not (stored := await self.database.write(log.load, room.code)):
            raise Refusal(NOT_FOUND, 404)
        try:
            run = await asyncio.to_thread(take_up, stored) if len(stored.later) > 200 else take_up(stored)
        except Exception:
            logger.exception("room %s cannot be loaded", room.code)
            raise Refusal(BROKEN, 500) from None
        if run.stranded:
            logger.warning("room %s can only be replayed: %s", room.code, run.stranded)
        elif run.reenacted:
            logger.info("room %s goes on from its log, which this release would have run otherwise", room.code)
        room.restore(stored, run)

    def save_soon(self, room: Room) -> None:
        self._committer.add(room)

    def reload(self, room: Room, why: Refusal) -> None:
        """Memory has run ahead of the log, so the room is read afresh. Its sockets stay open meanwhile."""
        if not room.trouble:
            room.halt(why)
            self.spectators.send_away(room, COME_BACK)
            self._recovery.begin(room, why)

    def drop(self, room: Room, close_code: int = COME_BACK) -> None:
        if self.rooms.get(room.code) is room:
            del self.rooms[room.code]
        room.halt(Unavailable())
        self.spectators.send_away(room, close_code)
        for link in room.links:
            link.end(close_code)

    def _finish(self, room: Room) -> None:
        room.batch.snapshot = True
        self.save_soon(room)
        if room.metadata.daily:
            self.spawn(enter_daily(self.database, room.code, room.run.scenario, room.metadata.daily))

    def _idle(self, room: Room) -> bool:
        patience_s = UNWATCHED_S if not room.trouble and room.clock.running else self.settings.idle_s
        is_watched = room.links or self.spectators.are_watching(room)
        return not is_watched and self.wall_clock.now_s() - room.used_s > patience_s

    async def _unload(self, room: Room, *, always: bool = False) -> None:
        with suppress(Refusal):
            room.sign_off()
            await room.saved()
        if always or self._idle(room):
            self.drop(room)
            if self.node:
                with suppress(Unavailable):
                    await self.database.write(leases.release, room.code, self.node)

    async def _tidy(self) -> None:
        swept_s = -float("inf")
        while True:
            await asyncio.sleep(min(30, self.settings.idle_s / 2))
            await asyncio.gather(*(self._unload(room) for room in list(self.rooms.values()) if self._idle(room)))
            if self.settings.retention_days and self.wall_clock.now_s() - swept_s > 3600:
                with suppress(Unavailable):
                    await self.database.write(log.forget_older, self.settings.retention_days, set(self.rooms))
                    swept_s = self.wall_clock.now_s()
                    await self.wiper.wipe()
            elif not self.rooms:
                await self.wiper.wipe()
