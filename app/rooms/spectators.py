"""A room's spectators. They share one feed, which may be delayed, and which always gives way to the players."""

import asyncio
from collections import deque

from app.game.layout import layout
from app.game.picture import Picture
from app.game.view import View
from app.game.wiring import Tracer
from app.protocol.events import Event
from app.protocol.server_messages import COME_BACK, NO_WATCHING, Snapshot
from app.reports import replay
from app.rooms import tasks
from app.rooms.link import Link, frame
from app.rooms.room import Room
from app.store import log
from app.store.database import Database, Unavailable
from app.words import Refusal

GATHER_S = 0.1
AT_A_TIME = 4
"""Spectators who are served before the players get another turn."""
TURN_S = 0.002


class SpectatorFeed:
    """It serves one delay. When the host changes that, or closes the view, everyone is sent away."""

    def __init__(self, room: Room, database: Database) -> None:
        self.room, self.database = room, database
        self.delay_ms = room.run.picture.settings["delay_s"] * 1000 * (not room.metadata.archived)
        self.links: list[Link] = []
        self.picture = Picture()
        self.closed = False
        self._waiting: deque[Event] = deque()
        self._news = asyncio.Event()
        self._tracer = Tracer()
        room.listeners.append(self._hear)
        self.opened = asyncio.create_task(self._open())
        self._serving = tasks.start(self._serve())
        # If the feed fails, its spectators come back to a new one.
        self._serving.add_done_callback(lambda _: self.close(COME_BACK))

    def _horizon_w(self) -> int:
        return int(self.room.clock.now_w(cut=False)) - self.delay_ms if self.delay_ms else replay.NO_DELAY

    async def _open(self) -> None:
        await self.room.saved()
        code = self.room.code
        # A room that is younger than its delay is shown as it was founded.
        self.picture = await self.database.read(replay.seek, code, w=max(0, self._horizon_w()))
        stored = await self.database.read(log.records, code, self.picture.seq)
        last = stored[-1]["seq"] if stored else self.picture.seq
        self._waiting = deque([*stored, *(record for record in self._waiting if record["seq"] > last)])
        self._news.set()

    def _hear(self, records: list[Event]) -> None:
        for record in records:
            if record["type"] == "settings" and (record["delay_s"] * 1000 != self.delay_ms or not record["watch"]):
                self.close(COME_BACK if record["watch"] else NO_WATCHING)
                return
        self._waiting += records
        self._news.set()

    def now_ms(self) -> int:
        clock, picture = self.picture.clock, self.picture
        if not self.delay_ms:
            return picture.t if self.room.replay_only else self.room.clock.now_ms()
        return picture.t + int(max(0, self._horizon_w() - picture.w) * clock["pace"] * clock["running"])

    def snapshot(self) -> Snapshot:
        message = View().snapshot(self.picture, "watch", layout(self.room.run.scenario), self.now_ms())
        # The settings in force tell a spectator that he is delayed, which older ones might not.
        now = self.room.run.picture.settings
        message["events"] = [now if event["type"] == "settings" else event for event in message["events"]]
        return message

    async def _serve(self) -> None:
        await asyncio.wait([self.opened])
        while True:
            await self._news.wait()
            await asyncio.sleep(GATHER_S)
            horizon_w, due = self._horizon_w(), []
            while self._waiting and self._waiting[0]["w"] <= horizon_w:
                if (record := self._waiting.popleft())["seq"] > self.picture.seq:
                    self.picture.add(record)
                    due.append(record)
            if not self._waiting:
                self._news.clear()
            if events := [e for e in View().of(due) if not (self.delay_ms and e["type"] == "settings")]:
                await self._show(frame(events))

    async def _show(self, events: str) -> None:
        links = list(self.links)
        traces = self._tracer.fresh(self.room.run.railway, [link.case for link in links])
        for n, link in enumerate(links, 1):
            link.put(events)
            if link.case in traces:
                link.send(self.room.view(link).of_wiring([traces[link.case]]))
            if n % AT_A_TIME == 0:
                await asyncio.sleep(TURN_S)

    def close(self, code: int) -> None:
        if not self.closed:
            self.closed = True
            self.room.listeners = [listener for listener in self.room.listeners if listener != self._hear]
            self._serving.cancel()
            for link in self.links:
                link.end(code)


class Spectators:
    """The feed of each room that somebody is watching."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self._feeds: dict[Room, SpectatorFeed] = {}

    def are_watching(self, room: Room) -> bool:
        return room in self._feeds

    def count(self, room: Room) -> int:
        return len(self._feeds[room].links) if room in self._feeds else 0

    async def feed(self, room: Room) -> SpectatorFeed:
        """The room's feed, which is opened for its first spectator."""
        if room not in self._feeds or self._feeds[room].closed:
            self._feeds[room] = SpectatorFeed(room, self.database)
        feed = self._feeds[room]
        try:
            await asyncio.shield(feed.opened)
        except Exception as error:
            feed.close(COME_BACK)
            if not isinstance(error, Refusal):
                raise
        if feed.closed:
            raise Unavailable
        return feed

    def leave(self, room: Room, link: Link) -> None:
        feed = self._feeds.get(room)
        if feed and link in feed.links:
            feed.links.remove(link)
            if not feed.links:
                self.send_away(room, COME_BACK)

    def send_away(self, room: Room, close_code: int) -> None:
        if feed := self._feeds.pop(room, None):
            feed.close(close_code)
