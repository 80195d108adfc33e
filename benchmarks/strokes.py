"""From key to far bell, beside the floor: python -m benchmarks.strokes [ROOMS] [SECONDS] [RUNS]"""

import gc
import statistics
import sys
import time

import uvloop

from benchmarks.load import Result, beat, serving

REST_S = 20
"""A virtual disk rations its writes, and one run must not spend the next one's ration."""


def measure(rooms: int, seconds: int, *, floor: bool) -> Result:
    time.sleep(REST_S)
    with serving(floor=floor) as served:
        return uvloop.run(beat(served, [served.room(n) for n in range(rooms)], seconds))


def main(rooms: int = 250, seconds: int = 10, runs: int = 5) -> None:
    gc.disable()  # A pause of this process would count against both servers.
    results: dict[bool, list[Result]] = {True: [], False: []}
    for _ in range(runs):
        for floor, found in results.items():
            found.append(measure(rooms, seconds, floor=floor))
            print("floor" if floor else "game ", *(f"{k} {v:.1f}" for k, v in found[-1]._asdict().items()), sep="  ")
    for n, name in enumerate(Result._fields[:3]):
        low, game = (statistics.median(result[n] for result in found) for found in results.values())
        print(f"{name}: floor {low:.2f}, game {game:.2f}, ratio {game / low:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
