"""A hub in the test's own process."""

import asyncio

from app.node.hub import Hub
from app.protocol.options import Options
from app.rooms.founding import RoomMetadata, new_run
from app.scenarios import find_scenario
from app.settings import Settings


def with_rooms(database, work):
    async def run():
        hub = Hub(Settings(redis=""), database)
        async with hub.running():
            await work(
                hub, *[await hub.found(new_run(find_scenario("genoa"), Options()), RoomMetadata()) for _ in range(2)]
            )

    asyncio.run(run())
