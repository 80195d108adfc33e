"""A day of 200 trains over twelve posts, and ten times the trains: python -m benchmarks.simulation [SYSTEM...]"""

import sys
import time
import tracemalloc
from collections import deque

from app.railway.railway import Railway
from app.railway.scenario import Scenario
from app.railway.simulate import run
from app.railway.timetable import clock_text

APART_MS = 432_000


def busy_line(system: str, trains: int) -> Scenario:
    """Twelve posts 3 km apart. Trains run from end to end, each way in turn, 200 a day."""
    ends = [("p0", "p11"), ("p11", "p0")]
    calls = (
        [{"post": ends[n % 2][0], "depart": clock_text(n * APART_MS)}, {"post": ends[n % 2][1]}] for n in range(trains)
    )
    posts = [{"id": f"p{n}", "name": f"Post {n}", "km": 3 * n} for n in range(12)]
    services = [{"id": str(n), "calls": each} for n, each in enumerate(calls)]
    return Scenario.model_validate(
        {"id": "busy", "title": "Busy", "system": system, "posts": posts, "trains": services}
    )


def seconds(system: str, trains: int) -> tuple[float, float]:
    """Of the computer's time, and of the railway's."""
    began_s = time.perf_counter()
    deque(run(railway := Railway(busy_line(system, trains))), 0)
    assert railway.tally()["arrived"] == trains
    return time.perf_counter() - began_s, railway.now_ms / 1000


def peak_mb(system: str, trains: int) -> float:
    tracemalloc.start()
    seconds(system, trains)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main(first: str = "cardani", *others: str) -> None:
    days = {system: seconds(system, 200) for system in (first, *others)}
    for system, (took_s, railway_s) in days.items():
        print(f"{system}: a day in {took_s:.1f} s, {railway_s / took_s:,.0f} times real time", flush=True)
    print(
        f"{first}: ten times the trains take {seconds(first, 2000)[0] / days[first][0]:.1f} times as long", flush=True
    )
    few, many = peak_mb(first, 200), peak_mb(first, 2000)
    print(f"{first}: and {many / few:.1f} times the memory ({few:.1f} and {many:.1f} MB)")


if __name__ == "__main__":
    main(*sys.argv[1:])
