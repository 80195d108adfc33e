"""Whether a node can do its work just now, which is what `/healthz` reports."""

import asyncio
import math
import time

from app.node.hub import Hub
from app.node.lease import IN_USE
from app.store import leases
from app.store.database import Unavailable
from app.words import Refusal

FRESH_S = 0.5
"""However often health is asked for, the database is tried no more often than this."""
PATIENCE_S = 1.5


class Health:
    def __init__(self, hub: Hub) -> None:
        self.hub = hub
        self._trial: asyncio.Task[bool] | None = None
        self._tried_s = -math.inf

    async def check(self) -> None:
        """Raises a `Refusal` that says what is wrong."""
        hub = self.hub
        if failing := hub.tasks.failing():
            raise Refusal(f"A background task has just failed: {', '.join(failing)}. The log says why.", 503)
        if hub.lease and hub.lease.ousted:
            raise Refusal(IN_USE, 503)
        if hub.cluster and not hub.cluster.listening.is_set():
            raise Refusal("Redis cannot be reached. The log says why.", 503)
        if not self._trial or (self._trial.done() and time.monotonic() - self._tried_s > FRESH_S):
            self._trial = hub.tasks.spawn(self._can_write())
        trial = self._trial
        await asyncio.wait([trial], timeout=PATIENCE_S)
        if not (trial.done() and trial.result()):
            raise Unavailable

    async def _can_write(self) -> bool:
        """A database that is full, locked or read-only still answers a question, so only a commit is a test."""
        try:
            await self.hub.database.write(leases.try_a_write)
        except Unavailable:
            return False
        finally:
            self._tried_s = time.monotonic()
        return True
