"""Computer keepers share a single line, however late the trains run."""

import random

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Scenario
from app.scenario.timetable import clock_text
from app.scenarios import find_scenario

LINE = find_scenario("gallarate-varese")
guards = pytest.mark.parametrize("guard", LINE.apparatus.choices["guard"])


def running_late(dice):
    """The booked trains, each up to twenty minutes behind its time."""
    for train in LINE.trains:
        late_ms = dice.randrange(0, 1_200_000, 1000)
        first, *rest = train.model_dump()["calls"]
        calls = [{**first, "depart": clock_text(train.departs_ms + late_ms)}, *({"post": c["post"]} for c in rest)]
        yield {"id": train.id, "kind": train.kind, "calls": calls}


def all_at_once(dice):
    """More trains than the loops can hold, between any two stations, many of them due at the same instant."""
    for number in range(10):
        origin, goal = dice.sample(LINE.ids, 2)
        calls = [{"post": origin, "depart": f"7:0{dice.randrange(3)}"}, {"post": goal}]
        yield {"id": str(number), "kind": dice.choice(["passenger", "goods", "express", "light"]), "calls": calls}


def assert_runs_clean(trains, seed, guard):
    fields = {**LINE.model_dump(), "trains": list(trains), "options": {"guard": guard}}
    railway = Railway(Scenario.model_validate(fields), seed)
    events = list(run(railway))
    count = len(railway.scenario.trains)
    assert railway.tally() == {"trains": count, "arrived": count, "hazards": 0, "collisions": 0, "breaches": 0}
    assert [event for event in events if event["type"] == "overran" or event.get("control") == "seal"] == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
@guards
def test_late_trains_cross_wherever_they_meet(seed, guard):
    assert_runs_clean(running_late(random.Random(seed)), seed, guard)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@guards
def test_a_crowded_line_never_jams(seed, guard):
    assert_runs_clean(all_at_once(random.Random(seed)), seed, guard)
