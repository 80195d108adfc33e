"""The Siemens block under computer keepers: lines of any length, the swing bridge and the bell columns."""

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Scenario
from app.scenarios import bundled, find_scenario

BRIDGE = next(scenario for scenario in bundled() if scenario.id == "swing-bridge")


@pytest.mark.parametrize("places_km", [(0, 0.4), (0, 1, 60), (0, 2, 3, 9, 10, 14, 15)])
def test_trains_that_press_on_one_another_both_ways_need_no_order_or_seal(places_km):
    ids = [f"p{n}" for n in range(len(places_km))]
    runs = [(ids[0], ids[-1]), (ids[-1], ids[0])] * 3
    scenario = Scenario.model_validate(
        {
            "id": "line",
            "title": "Line",
            "system": "siemens",
            "posts": [{"id": post, "name": post, "km": km} for post, km in zip(ids, places_km, strict=True)],
            "trains": [
                {
                    "id": str(n),
                    "kind": "goods" if n < 2 else "express",
                    "calls": [{"post": origin, "depart": f"8:0{n // 2}"}, {"post": goal}],
                }
                for n, (origin, goal) in enumerate(runs)
            ],
        }
    )
    railway = Railway(scenario)
    events = list(run(railway))
    assert railway.tally() == {"trains": 6, "arrived": 6, "hazards": 0, "collisions": 0, "breaches": 0}
    assert [event for event in events if event["type"] in ("order", "locked") or event.get("control") == "seal"] == []


@pytest.mark.parametrize("seed", range(3))
def test_the_bridge_opens_between_trains_and_never_under_one(seed):
    railway, openings = Railway(BRIDGE, seed), 0
    for event in run(railway):
        openings += event.get("indication") == "bridge" and event["value"] == "open"
        if railway.shown(BRIDGE.spot("hafen", "kanalbude"))["bridge"] == "open":
            assert [train.id for train in railway.traffic.trains.values() if 1 in train.journey.sections] == []
    assert openings >= 3


def test_no_written_order_sends_a_train_over_a_bridge_that_is_left_open():
    railway, office = Railway(BRIDGE), BRIDGE.spot("hafen", "kanalbude")
    for event in run(railway):
        if event.get("indication") == "bridge" and event["value"] == "open":
            break
    railway.seat(office.post, person=True)
    events = []
    for _ in range(40):
        events += railway.advance(railway.now_ms + 30_000)
        for spot, duty, _ in railway.due(office.post):
            if duty.control != "bridge":
                events += railway.work(spot, duty.control, duty.value)
    assert {event["message"] for event in events if event["type"] == "said" and event["post"] == "hafen"} >= {"no"}
    assert [event for event in events if event["type"] == "order" and "hafen" in (event["post"], event["toward"])] == []


def test_a_keeper_slow_to_open_the_bridge_is_not_marked_down_when_a_train_falls_due():
    railway, office = Railway(BRIDGE), BRIDGE.spot("hafen", "kanalbude")
    railway.seat(office.post, person=True)
    rules = []
    while "siemens.bolt_bridge" not in rules:
        railway.advance(railway.now_ms + 2000)
        due = railway.keepers.due(office.post)
        rules = [duty.rule.key for _, duty in due]
        for spot, duty in due:
            if duty.control not in ("bridge", "block_bridge"):
                railway.work(spot, duty.control, duty.value)
        assert railway.now_ms < BRIDGE.end_ms
    events = railway.work(office, "bridge", "open")
    assert [event["type"] for event in events if event["type"] in ("shown", "breach")] == ["shown"]


def test_the_bell_columns_announce_each_train_once_at_every_post_ahead():
    buckau = find_scenario("buckau")
    events = list(run(Railway(buckau)))
    peals = [event["post"] for event in events if event["type"] == "heard" and event["meaning"] == "siemens.peal"]
    assert len(peals) == 3 * len(buckau.trains)
    assert peals[:3] == ["bude-1", "bude-2", "buckau"]
