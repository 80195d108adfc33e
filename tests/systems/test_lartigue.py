"""The electro-semaphores under traffic that no bundled shift has: long days, long lines and late trains."""

import random
from itertools import accumulate

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Scenario
from app.scenario.timetable import clock_text


def line(dice, system, posts, trains, *, km, span_min, kinds, short_runs, longest_stand_min=0, faults=()):
    """A seeded timetable. `short_runs` is the share of trains that start and end on the way."""
    places = list(accumulate((round(dice.uniform(*km), 2) for _ in range(posts - 1)), initial=0))
    services = []
    for number in range(trains):
        first, last = sorted(dice.sample(range(posts), 2)) if dice.random() < short_runs else (0, posts - 1)
        kind = dice.choice(kinds)
        stops = [first, *(post for post in range(first + 1, last) if kind != "express" or dice.random() < 0.2), last]
        at_ms, calls = dice.randrange(span_min * 60) * 1000, []
        for post in stops[:: 1 if number % 2 else -1]:
            calls.append({"post": f"p{post}", "depart": clock_text(at_ms)})
            at_ms += dice.randint(0, longest_stand_min) * 60_000
        services.append({"id": str(number), "kind": kind, "calls": calls})
    posts = [{"id": f"p{n}", "name": f"Post {n}", "km": place} for n, place in enumerate(places)]
    return Scenario.model_validate(
        {"id": "line", "title": "Line", "system": system, "posts": posts, "trains": services, "faults": list(faults)}
    )


def assert_worked_by_the_block_alone(scenario, seed=0):
    railway = Railway(scenario, seed)
    wrong = [
        event
        for event in run(railway)
        if event["type"] in ("hazard", "collision", "breach", "order", "locked") or event.get("control") == "seal"
    ]
    assert wrong == []
    assert railway.tally()["arrived"] == len(scenario.trains)


def single_line(seed):
    """Trains at any time, which stand for long in the loops; three of them fail on the way."""
    dice = random.Random(seed)
    faults = [
        {"kind": "failure", "train": str(n), "at": clock_text(dice.randrange(3600) * 1000), "for_s": 900}
        for n in dice.sample(range(10), 3)
    ]
    return line(
        dice,
        "lartigue-single",
        dice.randint(2, 6),
        10,
        km=(1, 5),
        span_min=50,
        kinds=("goods", "passenger", "express"),
        short_runs=0.3,
        longest_stand_min=15,
        faults=faults,
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_single_line_keepers_never_deadlock_however_late_the_trains(seed):
    assert_worked_by_the_block_alone(single_line(seed), seed)


@pytest.mark.slow
@pytest.mark.parametrize("system", ["lartigue", "lartigue-closed"])
def test_expresses_catch_up_stopping_trains_that_start_and_end_anywhere(system):
    kinds = ("passenger", "passenger", "express")
    assert_worked_by_the_block_alone(
        line(random.Random(1), system, 12, 20, km=(1.5, 15), span_min=90, kinds=kinds, short_runs=0.5)
    )


@pytest.mark.slow
@pytest.mark.parametrize("system", ["lartigue", "lartigue-closed", "lartigue-single"])
@pytest.mark.parametrize(("posts", "km"), [(2, (99, 100)), (40, (0.7, 3))])
def test_twelve_cells_work_the_longest_section_and_the_longest_line(system, posts, km):
    assert_worked_by_the_block_alone(
        line(random.Random(posts), system, posts, 3, km=km, span_min=10, kinds=("express",), short_runs=0)
    )


@pytest.mark.parametrize(
    ("system", "sender", "receiver"),
    [
        ("lartigue", ["cover_receipt", "released"], ["announced", "release_receipt"]),
        ("lartigue-closed", ["granted", "released"], ["announced", "left"]),
        ("lartigue-single", ["granted", "released"], ["announced", "left"]),
    ],
)
def test_each_stroke_is_booked_as_what_moved_with_it(system, sender, receiver):
    scenario = line(random.Random(1), system, 2, 1, km=(3, 3), span_min=1, kinds=("express",), short_runs=0)
    heard = [event for event in run(Railway(scenario)) if event["type"] == "heard"]
    for post, meanings in (("p1", sender), ("p0", receiver)):
        assert [event["meaning"] for event in heard if event["post"] == post] == [f"lartigue.{m}" for m in meanings]
