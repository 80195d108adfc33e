"""The hub, in this process, on both databases."""

import asyncio
import json

import pytest
from sqlalchemy import select

from app.files.recording import Recording
from app.node.daily import enter_daily
from app.rooms import commands, keys, link
from app.rooms.founding import RoomMetadata, archive
from app.rooms.rate_limit import RateLimit
from app.store import log, tables
from app.words import Refusal
from tests.support.games import Game
from tests.support.hubs import with_rooms
from tests.support.lines import line


def test_rooms_take_turns_at_checkpoints_and_none_is_left_out(database):
    def checkpointed(connection):
        return connection.scalars(select(tables.checkpoints.c.room).where(tables.checkpoints.c.seq > 999)).all()

    async def work(hub, *codes):
        async def note_in_all(count):
            for room in rooms:
                room.do(room.run.log, [{"type": "sound", "t": 0} for _ in range(count)])
            await asyncio.gather(*(room.saved() for room in rooms))
            return await database.read(checkpointed)

        for code in codes:
            await hub.call(code, commands.status)
        rooms = [hub.rooms[code] for code in codes]
        hub._committer._snapshots = turns = RateLimit(0, 1)
        assert await note_in_all(1000) == [codes[0]]
        turns.left = 1
        assert sorted(await note_in_all(1)) == sorted(codes)

    with_rooms(database, work)


def test_an_exception_stops_one_room_alone(database):
    async def work(hub, sick, sound):
        for code in (sick, sound):
            await hub.call(code, commands.set_clock, running=True)
        hub.rooms[sick].run.railway.set_pace = lambda speed: 1 / 0
        with pytest.raises(Refusal, match="Something went wrong in this room"):
            await hub.call(sick, commands.set_clock, speed=8)
        async with asyncio.timeout(30):
            while hub.rooms[sick].trouble:
                await asyncio.sleep(0.01)
        assert [(await hub.call(code, commands.status))["clock"]["running"] for code in (sick, sound)] == [False, True]

    with_rooms(database, work)


class Socket:
    """A client. One that is stalled takes no frame, as when its network buffers are full."""

    def __init__(self, token, *, stalled=False):
        self.up, self.down, self.stalled, self.closed = asyncio.Queue(), asyncio.Queue(), stalled, None
        self.receive = self.up.get
        self.up.put_nowait(json.dumps({"type": "hello", "token": token}))

    async def send(self, frame):
        await (asyncio.Event().wait() if self.stalled else self.down.put(frame))

    async def close(self, code):
        self.closed = code


def test_a_stalled_client_is_dropped_and_delays_nobody(database, monkeypatch):
    monkeypatch.setattr(link, "MOST_QUEUED", 50_000)

    async def work(hub, code, _):
        sockets = {"principe": Socket("principe"), "brignole": Socket("brignole", stalled=True)}
        for post, socket in sockets.items():
            await hub.call(code, commands.claim, post=post, name=post, key=keys.digest(post))
            hub.spawn(hub.attend(code, socket, hub.rooms[code]))
        async with asyncio.timeout(30):
            for n in range(40):
                act = {"type": "act", "id": str(n), "toward": "brignole", "control": "ring", "value": "9"}
                sockets["principe"].up.put_nowait(json.dumps(act))
                while '"ack"' not in await sockets["principe"].down.get():
                    pass
        assert [socket.closed for socket in sockets.values()] == [None, link.OVERLOADED]

    with_rooms(database, work)


def test_a_shift_that_its_players_worked_enters_the_days_table(database):
    game = Game(scenario := line("tyer", 2, ("8:00", True)), "p0")
    game.obey("p0", 600)

    async def work(hub, *_):
        code = await hub.found(archive(Recording(scenario, game.run.fresh)), RoomMetadata())
        await enter_daily(database, code, scenario, "today")
        assert await database.read(log.best_results, "today") == [(1000, "p0")]
        assert await database.read(log.best_results, "tomorrow") == []

    with_rooms(database, work)
