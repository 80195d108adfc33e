"""The group commit: whatever all rooms have done meanwhile is saved in one transaction, and then told."""

import asyncio
import gc
import itertools
import logging
import time
from collections.abc import Callable
from typing import NamedTuple

from app.game.run import Run
from app.node import metrics
from app.rooms.rate_limit import RateLimit
from app.rooms.room import BROKEN, Batch, Room
from app.store import log, tables
from app.store.database import Database, Rejected, Unavailable
from app.words import Refusal

SWEEP_EVERY = 25
"""Commits between collections of young objects. Python counts only those gained on balance, so in steady play it would
let tens of thousands gather, and hold up the bells to walk them."""

SNAPSHOTS_PER_S = 30
"""The rooms of a class start together, so their snapshots fall due together. They take turns."""

logger = logging.getLogger("lineclear")


class Taken(NamedTuple):
    """One room's share of a commit."""

    room: Room
    run: Run
    batch: Batch
    writing: log.Writing


class Committer:
    def __init__(
        self,
        database: Database,
        node: str | None,
        reload: Callable[[Room, Refusal], None],
        lose: Callable[[Room], None],
        finish: Callable[[Room], None],
    ) -> None:
        """`reload` is told of a room that could not be saved, `lose` of one that another node now owns."""
        self.database, self.node, self.reload, self.lose, self.finish = database, node, reload, lose, finish
        self._waiting: dict[Room, None] = {}
        self._wake = asyncio.Event()
        self._snapshots = RateLimit(SNAPSHOTS_PER_S, 1)

    def add(self, room: Room) -> None:
        self._waiting[room] = None
        self._wake.set()

    async def run(self) -> None:
        for n in itertools.count(1):
            if n % SWEEP_EVERY == 0:
                asyncio.get_running_loop().call_soon(gc.collect, 1)
            await self._wake.wait()
            # One more turn of the loop lets frames that have already arrived join this commit, and not wait behind it.
            await asyncio.sleep(0)
            self._wake.clear()
            rooms, self._waiting = self._waiting, {}
            batches = {room: room.batch for room in rooms}
            try:
                await self._commit([taken for room in rooms if (taken := self._take(room))])
            except Exception:
                # Whoever waits on this commit must hear something, or he would wait for ever.
                for room, batch in batches.items():
                    self._fail(room, batch, Refusal(BROKEN, 500))
                raise

    def _take(self, room: Room) -> Taken | None:
        batch = room.batch
        if room.trouble:
            return None
        try:
            _, writing = room.take(leisure=self._snapshots.has())
        except Exception:
            logger.exception("room %s stopped", room.code)
            self._fail(room, batch, Refusal(BROKEN, 500))
            return None
        if writing.room:
            self._snapshots.spend()
        return Taken(room, room.run, batch, writing)

    def _fail(self, room: Room, batch: Batch, why: Refusal) -> None:
        batch.fail(why)
        self.reload(room, why)

    async def _save(self, writings: list[log.Writing]) -> set[str]:
        """Returns the codes of the rooms that another node now owns."""
        only_records = not any(each.room or each.checkpoints for each in writings)
        if only_records and self.database.insert_now(tables.batches, log.batch_rows(writings)):
            return set()
        return await self.database.write(log.append, writings, self.node)

    async def _commit(self, taken: list[Taken]) -> None:
        lost: set[str] = set()
        if writings := [each.writing for each in taken if each.writing.batches or each.writing.room]:
            start_s = time.perf_counter()
            try:
                lost = await self._save(writings)
            except Exception as error:
                metrics.FAILED_COMMITS.inc()
                await self._after_failure(taken, error)
                return
            metrics.COMMIT_SECONDS.observe(time.perf_counter() - start_s)
        self._tell(taken, lost)

    async def _after_failure(self, taken: list[Taken], error: Exception) -> None:
        """An outage fails every room. Anything else may be one room's doing, so each is then tried alone."""
        if isinstance(error, Unavailable) and not isinstance(error, Rejected):
            for each in taken:
                self._fail(each.room, each.batch, error)
        elif len(taken) == 1:
            cause = None if isinstance(error, Rejected) else error
            logger.error("room %s stopped: it could not be saved", taken[0].room.code, exc_info=cause)
            self._fail(taken[0].room, taken[0].batch, Refusal(BROKEN, 500))
        else:
            for each in taken:
                # A room that has been read afresh meanwhile has gone on without these records.
                if each.room.trouble or each.room.run is not each.run:
                    each.batch.fail(Unavailable())
                else:
                    await self._commit([each])

    def _tell(self, taken: list[Taken], lost: set[str]) -> None:
        for room, _, batch, _ in taken:
            if room.code in lost:
                batch.fail(Unavailable())
                self.lose(room)
                continue
            try:
                room.publish(batch)
                if room.run.railway.over and any(record["type"] == "finished" for record in batch.records):
                    self.finish(room)
            except Exception:
                logger.exception("room %s stopped", room.code)
                self.reload(room, Refusal(BROKEN, 500))
