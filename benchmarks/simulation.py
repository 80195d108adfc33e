"""A day of 200 trains over twelve posts, and ten times the trains: python -m benchmarks.simulation [SYSTEM...]"""

import multiprocessing
import sys
import time
from typing import NamedTuple

import psutil

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Scenario
from app.scenario.timetable import clock_text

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


class Cost(NamedTuple):
    computer_s: float
    railway_s: float
    peak_mb: float
    """Beyond what the process held before the line was built."""


def _simulate(system: str, trains: int) -> Cost:
    process = psutil.Process()
    before = peak = process.memory_info().rss
    began_s = time.perf_counter()
    for n, _ in enumerate(run(railway := Railway(busy_line(system, trains)))):
        if n % 5000 == 0:
            peak = max(peak, process.memory_info().rss)
    assert railway.tally()["arrived"] == trains
    return Cost(time.perf_counter() - began_s, railway.now_ms / 1000, (peak - before) / 1e6)


def cost(system: str, trains: int) -> Cost:
    """In a new process, which remembers no circuit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_simulate, (system, trains))


def main(first: str = "cardani", *others: str) -> None:
    days = {system: cost(system, 200) for system in (first, *others)}
    for system, day in days.items():
        print(f"{system}: a day in {day.computer_s:.1f} s, {day.railway_s / day.computer_s:,.0f} times real time")
    few, many = days[first], cost(first, 2000)
    print(f"{first}: ten times the trains take {many.computer_s / few.computer_s:.1f} times as long")
    print(f"and {many.peak_mb / few.peak_mb:.1f} times the memory ({few.peak_mb:.0f} and {many.peak_mb:.0f} MB)")


if __name__ == "__main__":
    main(*sys.argv[1:])
