"""Norwich to Yarmouth: computer keepers settle who goes first, however the trains run."""

import random

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import PlannedFault
from app.scenario.timetable import Service, clock_text
from app.scenarios import bundled

LINE = next(scenario for scenario in bundled() if scenario.id == "norwich-yarmouth")


def through_train(number, posts, at_s, kind="passenger"):
    calls = [{"post": posts[0], "depart": clock_text(at_s * 1000)}, *({"post": post} for post in posts[1:])]
    return Service.model_validate({"id": str(number), "kind": kind, "calls": calls})


def assert_worked_by_the_book(seed, **changes):
    railway = Railway(LINE.model_copy(update=changes), seed)
    events = list(run(railway))
    tally = railway.tally()
    assert tally["arrived"] == tally["trains"]
    assert (tally["hazards"], tally["collisions"], tally["breaches"]) == (0, 0, 0)
    assert [event for event in events if event["type"] in ("order", "overran")] == []
    return events


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_late_and_failing_trains_never_deadlock(seed):
    dice = random.Random(seed)
    trains = [
        through_train(n, LINE.ids[:: (1, -1)[n % 2]], 32_400 + dice.randrange(1800), dice.choice(["express", "goods"]))
        for n in range(6)
    ]
    failure = {"kind": "failure", "train": "0", "on_train": "0", "on_post": dice.choice(LINE.ids[:-1]), "for_s": 600}
    assert_worked_by_the_book(seed, trains=trains, faults=[PlannedFault.model_validate(failure)])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_booked_crossings_move_when_trains_run_late(seed):
    dice = random.Random(seed)
    delays = [
        PlannedFault(
            kind="failure",
            train=train.id,
            on_train=train.id,
            on_post=dice.choice(train.calls[:-1]).post,
            for_s=dice.randrange(60, 1500),
        )
        for train in dice.sample(LINE.trains, 3)
    ]
    assert_worked_by_the_book(seed, faults=delays)


@pytest.mark.parametrize("seed", range(6))
def test_of_two_trains_offered_at_once_one_waits_for_the_other(seed):
    ends = ["cantley", "reedham"]
    trains = [through_train(1, ends, 32_400), through_train(2, ends[::-1], 32_400)]
    events = assert_worked_by_the_book(seed, trains=trains)
    movements = [event["type"] for event in events if event["type"] in ("left", "arrived")]
    assert movements == ["left", "arrived", "left", "arrived"]
