"""Train out of Section, given for a train that is still there."""

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run, simulate
from app.scenarios import find_scenario


@pytest.mark.parametrize(("incident", "trains"), [("winwick", ("3", "1")), ("welwyn", ("3", "2"))])
def test_the_mistake_lets_the_express_into_an_occupied_section(incident, trains):
    events = run(Railway(find_scenario(incident)))
    assert [(event["train"], event["other"]) for event in events if event["type"] == "collision"] == [trains]


@pytest.mark.parametrize("incident", ["winwick", "welwyn"])
def test_without_the_mistake_every_train_arrives(incident):
    tally = simulate(find_scenario(incident).model_copy(update={"slips": []}))
    assert (tally["arrived"], tally["hazards"], tally["breaches"]) == (tally["trains"], 0, 0)


def test_the_control_alone_makes_the_same_mistake_harmless():
    before, after = find_scenario("welwyn"), find_scenario("welwyn-control")
    assert (before.posts, before.trains, before.slips) == (after.posts, after.trains, after.slips)
    railway = Railway(after)
    assert {event["reason"] for event in run(railway) if event["type"] == "locked"} == {"absolute.lock.welwyn"}
    assert railway.tally() == {"trains": 4, "arrived": 4, "hazards": 0, "collisions": 0, "breaches": 1}
