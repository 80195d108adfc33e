"""How long play stops when a room's owner is killed: python -m benchmarks.failover DATABASE_URL REDIS_URL

Give it an empty PostgreSQL database and a Redis, both on this machine.
"""

import asyncio
import sys
import time

from app.client import Seat
from benchmarks.load import POSTS, serving

RUNS = 5


async def outage_s(database: str, redis: str) -> float:
    with serving(database=database, redis=redis) as owner, serving(database=database, redis=redis) as other:
        room = owner.room(0)
        async with Seat(f"http://127.0.0.1:{other.port}", room["code"], room["seats"][0]) as seat:
            await seat.act(POSTS[1], "ring")
            owner.process.kill()
            killed_s = time.perf_counter()
            await seat.act(POSTS[1], "ring")
            return time.perf_counter() - killed_s


if __name__ == "__main__":
    print(
        "Seconds until the next stroke is saved:", *(f"{asyncio.run(outage_s(*sys.argv[1:])):.1f}" for _ in range(RUNS))
    )
