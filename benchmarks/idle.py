"""What 1,000 open rooms with stopped clocks cost: python -m benchmarks.idle"""

import asyncio

import uvloop

from benchmarks.load import Served, drain, enter, serving

ROOMS, SECONDS = 1000, 60


async def measure(served: Served) -> None:
    before = served.process.memory_info().rss
    rooms = [served.room(n) for n in range(ROOMS)]
    seats = [await enter(served.port, room["code"], token) for room in rooms for token in room["seats"]]
    listening = asyncio.gather(*map(drain, seats))
    await asyncio.sleep(2)
    cpu_s = served.cpu_s()
    await asyncio.sleep(SECONDS)
    each_kb = (served.process.memory_info().rss - before) / ROOMS / 1000
    print(
        f"{100 * (served.cpu_s() - cpu_s) / SECONDS:.2f}% of a core; {each_kb:.0f} kB a room, plus {before // 10**6} MB"
    )
    await asyncio.gather(*(seat.close() for seat in seats), listening)


if __name__ == "__main__":
    with serving() as server:
        uvloop.run(measure(server))
