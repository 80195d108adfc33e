"""One room's players without and with 500 spectators: python -m benchmarks.spectators [SECONDS]"""

import asyncio
import multiprocessing
import os
import sys
from multiprocessing.synchronize import Event
from typing import Any

import uvloop

from benchmarks.load import beat, drain, enter, serving

SPECTATORS = 500


def audience(port: int, room: dict[str, Any], seated: Event) -> None:
    """In a process of its own, so that the players' clock does not wait for it."""

    async def watch() -> None:
        clients = [await enter(port, room["code"], room["watch_token"]) for _ in range(SPECTATORS)]
        seated.set()
        await asyncio.gather(*map(drain, clients))

    os.nice(10)
    uvloop.run(watch())


def main(seconds: int = 120) -> None:
    with serving() as served:
        room = served.room(0)
        alone = uvloop.run(beat(served, [room], seconds))
        watching = multiprocessing.Process(target=audience, args=(served.port, room, seated := multiprocessing.Event()))
        watching.start()
        try:
            assert seated.wait(60)
            watched = uvloop.run(beat(served, [room], seconds))
        finally:
            watching.kill()
    print(f"alone: {alone}\nwatched: {watched}\nratio of the 99th percentiles: {watched.p99_ms / alone.p99_ms:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
