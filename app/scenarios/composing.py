"""Shifts made to measure: a bundled line, with a timetable of a given length and level drawn from a seed.

Each has a quiet start, a rush, and a fault. Computer keepers work it first: the times that they keep in fair
weather become the timetable, and a fault is used only if they come through it safely.
"""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from app.protocol.events import Event
from app.railway.journal import draw
from app.railway.simulate import simulate
from app.scenario.model import LEAD_IN_MS, PlannedFault, RandomFaults, Scenario
from app.scenario.timetable import Service
from app.scenarios import bundled, find_scenario
from app.words import BadInput

MINUTES = (10, 20, 45)
RUSH = (0.3, 0.7)
"""The part of the departures' span in which they crowd."""
HANDLING_MS = 75_000
HALF_MINUTE = 30_000


class Level(NamedTuple):
    quiet: float
    rush: float
    """Time between trains of one direction, as a multiple of the least that the longest section allows."""
    troubles: tuple[tuple[str, ...], ...]
    """One fault is drawn from each group."""


LEVELS = {
    1: Level(2.6, 1.6, (("failure",),)),
    2: Level(2.1, 1.25, (("break", "lamp", "failure"),)),
    3: Level(1.6, 1.0, (("lamp", "failure"), ("break", "earth", "battery"))),
}


class Order(NamedTuple):
    line: str
    minutes: int
    level: int
    seed: int


def of_the_day(day: date) -> Order:
    lines = [each.id for each in bundled() if each.kind == "shift" and each.apparatus.about.featured]
    return Order(lines[day.toordinal() % len(lines)], 10, 2, day.toordinal())


def compose(order: Order) -> Scenario:
    base = find_scenario(order.line)
    if base.kind != "shift" or order.minutes not in MINUTES or order.level not in LEVELS:
        raise BadInput("Choose a shift's line, 10, 20 or 45 minutes, and level 1, 2 or 3.")
    patterns = [train for train in base.trains if train.calls[-1].times]
    run_ms = min(train.calls[-1].times[0] - train.departs_ms for train in patterns)
    speed = max(base.speed, ceil(2.2 * run_ms / (order.minutes * 60_000)))
    end_ms = base.start_ms + round(order.minutes * 60_000 * speed)
    fresh = {"faults": [], "slips": [], "random_faults": RandomFaults(), "until": None, "start": base.start_ms}
    blank = base.model_copy(update={**fresh, "seed": order.seed, "speed": speed, "briefing": base.summary})
    planned = blank.model_copy(update={"trains": list(_trains(base, patterns, order, end_ms - run_ms))})
    fair = planned.model_copy(update={"trains": _as_run(planned, end_ms)})
    for n, kinds in enumerate(LEVELS[order.level].troubles):
        fair = _with_trouble(fair, kinds, 0.6 - 0.25 * n)
    return fair


def _trains(base: Scenario, patterns: list[Service], order: Order, last_ms: int) -> Iterator[Service]:
    level, first_ms = LEVELS[order.level], base.start_ms + LEAD_IN_MS
    ways: dict[bool, list[Service]] = {}
    for train in patterns:
        ways.setdefault(base.post(train.calls[0].post) < base.post(train.calls[-1].post), []).append(train)
    longest_m = max(far - near for near, far in pairwise(base.places_m))
    least_ms = HANDLING_MS + 3600 * longest_m * len(patterns) / sum(train.stock.speed_kmh for train in patterns)
    # On a single line both directions take turns in each section.
    gap_ms = least_ms * (1 if base.apparatus.track == "single" else 1 / len(ways))
    at_ms, turns = float(first_ms), list(ways.values())
    for n in range(400):
        if at_ms > last_ms:
            return
        alike = turns[n % len(turns)]
        pattern = alike[draw(len(alike), order.seed, "train", n)]
        shift_ms = ceil(at_ms / HALF_MINUTE) * HALF_MINUTE - pattern.departs_ms
        calls = [
            call.model_copy(
                update={name: ms + shift_ms for name in ("arrive", "depart") if (ms := getattr(call, name))}
            )
            for call in pattern.calls
        ]
        yield pattern.model_copy(update={"id": str(101 + n), "calls": calls})
        in_rush = RUSH[0] <= (at_ms - first_ms) / (last_ms - first_ms) < RUSH[1]
        at_ms += gap_ms * (level.rush if in_rush else level.quiet) * (0.9 + draw(21, order.seed, "gap", n) / 100)


def _as_run(planned: Scenario, end_ms: int) -> list[Service]:
    """The trains that computer keepers bring home in time, booked no earlier than they did it."""
    called: dict[tuple[str, str], int] = {}

    def note(event: Event) -> None:
        if event["type"] == "called":
            called[event["train"], event["post"]] = ceil(event["t"] / HALF_MINUTE) * HALF_MINUTE

    simulate(planned, each=note)
    trains = []
    for n, train in enumerate(planned.trains):
        calls, floor_ms = [train.calls[0]], train.departs_ms
        for call in train.calls[1:]:
            floor_ms = max(floor_ms, called.get((train.id, call.post), 0))
            times = {name: max(ms, floor_ms) for name in ("arrive", "depart") if (ms := getattr(call, name))}
            calls.append(call.model_copy(update=times))
            floor_ms = max([floor_ms, *times.values()])
        if n < 2 or floor_ms <= end_ms:
            trains.append(train.model_copy(update={"calls": calls}))
    return trains


def _with_trouble(scenario: Scenario, kinds: tuple[str, ...], share: float) -> Scenario:
    """The fault falls beside the best seat, as the train that is this far down the timetable goes by."""
    train = scenario.trains[min(len(scenario.trains) - 1, max(1, int(len(scenario.trains) * share)))]
    first, last = (scenario.post(call.post) for call in (train.calls[0], train.calls[-1]))
    way = 1 if first < last else -1
    seat = scenario.post((scenario.seats or scenario.ids)[0])
    rear = min(range(first, last, way), key=lambda post: abs(post + way - seat))
    near, far = scenario.ids[rear], scenario.ids[rear + way]
    turn = draw(len(kinds), scenario.seed, "trouble", kinds[0])
    for kind in (*kinds[turn:], *kinds[:turn], "failure"):
        where: dict[str, object] = {"post": near, "toward": far}
        if kind in ("failure", "lamp"):
            where = {"train": train.id}
        elif kind == "battery":
            where = {"post": far, "value": 30}
        when = {"on_train": train.id, "on_post": near, "after_s": 20, "for_s": 120 if kind == "failure" else 240}
        fault = PlannedFault.model_validate({"kind": kind, **where, **when})
        troubled = scenario.model_copy(update={"faults": [*scenario.faults, fault]})
        tally = simulate(troubled)
        if not tally["hazards"] and tally["arrived"] == tally["trains"]:
            return troubled
    return scenario
