"""Two clients work their posts while servers are killed under them."""

import asyncio
import itertools
from collections import Counter
from contextlib import suppress

from app.client import Refused, Seat


class Hands:
    """Each stroke carries its own number as `at`, by which the log is searched for it afterwards."""

    def __init__(self, room, urls):
        self.room, self.acked, self.refused = room, [], []
        self.seats = [Seat(url, room.code, room.seat(post)) for url, post in zip(urls, room.posts, strict=True)]
        self._numbers, self._counts = itertools.count(10**9, 10**4), Counter()

    async def __aenter__(self):
        for seat in self.seats:
            await seat.__aenter__()
        pairs = zip(self.seats, self.room.posts[::-1], strict=True)
        self._tasks = [asyncio.create_task(self._beat(seat, toward)) for seat, toward in pairs]
        return self

    async def __aexit__(self, *_):
        for task in self._tasks:
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task
        for seat in self.seats:
            await seat.__aexit__()

    async def _beat(self, seat, toward):
        for at in self._numbers:
            try:
                await seat.request("act", toward=toward, control="ring", at=at)
                self.acked.append(at)
                self._counts[seat] += 1
            except Refused:
                self.refused.append(at)
            await asyncio.sleep(0.02)

    async def play_on(self, seconds=60):
        """Until both have had more strokes acknowledged than could have been on their way."""
        before = self._counts.copy()
        async with asyncio.timeout(seconds):
            while any(self._counts[seat] < before[seat] + 3 for seat in self.seats):
                await asyncio.sleep(0.02)

    def assert_each_acknowledged_stroke_is_there_once(self, room):
        records = room.records()
        logged = Counter(record["at"] for record in records if record.get("do") == "work")
        assert set(logged.values()) == {1} and set(self.acked) <= set(logged)
        assert [record["seq"] for record in records] == list(range(1, len(records) + 1))
        return records
