"""From key to far bell, beside the floor: python -m benchmarks.strokes [ROOMS] [SECONDS] [RUNS]"""

import gc
import statistics
import sys
import time

import uvloop

from app.rules.codes import MOST_STROKES
from benchmarks.load import Result, beat, serving

REST_S = 20
"""A virtual disk rations its writes, and one run must not spend the next one's ration."""
CODE_LENGTHS = {"floor": MOST_STROKES, "steady": MOST_STROKES, "codes": 3}
"""A hand that never pauses ends a code only at the longest that there can be."""


def measure(rooms: int, seconds: int, load: str) -> Result:
    time.sleep(REST_S)
    with serving(floor=load == "floor") as served:
        return uvloop.run(beat(served, [served.room(n) for n in range(rooms)], seconds, CODE_LENGTHS[load]))


def main(rooms: int = 250, seconds: int = 10, runs: int = 5) -> None:
    gc.disable()  # A pause of this process would count against both servers.
    results: dict[str, list[Result]] = {load: [] for load in CODE_LENGTHS}
    for _ in range(runs):
        for load, found in results.items():
            found.append(measure(rooms, seconds, load))
            print(f"{load:6}", *(f"{k} {v:.1f}" for k, v in found[-1]._asdict().items()), sep="  ", flush=True)
    for n, name in enumerate(Result._fields[:3]):
        middle = {load: statistics.median(result[n] for result in found) for load, found in results.items()}
        print(
            name, *(f"{load} {value:.2f} ({value / middle['floor']:.2f})" for load, value in middle.items()), sep="  "
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
