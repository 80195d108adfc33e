"""When a node clears deleted rows out of its database's files."""

import asyncio
from collections.abc import Callable

from app.store.database import Database

AGAIN_S = 2


class Wiper:
    def __init__(self, database: Database, is_idle: Callable[[], bool]) -> None:
        self.database, self.is_idle = database, is_idle
        self._put_off = asyncio.Event()

    async def wipe(self, *, waiting: bool = False) -> None:
        """Now, or else as soon as the database's readers allow. If a person is `waiting`, nothing slow is begun."""
        if not await self.database.wipe_deleted(at_leisure=self.is_idle() and not waiting):
            self._put_off.set()

    async def run(self) -> None:
        while True:
            await self._put_off.wait()
            await asyncio.sleep(AGAIN_S)
            self._put_off.clear()
            await self.wipe()
