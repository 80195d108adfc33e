"""The automatic blocks leave their keepers real decisions, and the decisions matter."""

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Slip
from app.scenarios import find_scenario

KANIZSA = find_scenario("kanizsa")
JUDGED = ("telephone", "authorise", "caution", "detonators", "withdraw")
CALLED_FOR = {
    "kanizsa": {"suedbahn.rewind", "suedbahn.guard", "suedbahn.distrust", "suedbahn.close", "emergency.caution"},
    "metro": {"hall.accept", "hall.free", "hall.reset", "hall.distrust", "emergency.deny", "emergency.caution"},
    "metro-exhibition": {"hall.warn", "hall.restore"},
    "oerlikon": {"hipp.uster", "hipp.open_disc", "emergency.caution", "emergency.call_on"},
    "metro-red-lamps": {"hall.enquire", "hall.restore", "emergency.call_on"},
}


def of_type(events, type_):
    return [event for event in events if event["type"] == type_]


@pytest.mark.parametrize(("shift", "rules"), CALLED_FOR.items(), ids=CALLED_FOR)
def test_the_shift_calls_for_judgement(shift, rules):
    events = run(Railway(find_scenario(shift)))
    assert rules <= {event["rule"] for event in of_type(events, "worked")}


@pytest.mark.parametrize("shift", CALLED_FOR)
def test_no_seat_has_only_routine(shift):
    scenario = find_scenario(shift)
    worked = of_type(run(Railway(scenario)), "worked")
    assert {event["post"] for event in worked if event["control"] in JUDGED} == set(scenario.ids)


def test_detonators_stop_the_driver_who_misses_his_signal_and_no_other():
    events = list(run(Railway(KANIZSA)))
    missed = [(event["post"], event["train"]) for event in of_type(events, "overran")]
    assert missed == [(event["post"], event["train"]) for event in of_type(events, "detonation")] == [("post-3", "218")]


def test_a_clockwork_that_nobody_winds_runs_down():
    railway = Railway(KANIZSA.model_copy(update={"faults": []}))
    spot = KANIZSA.spot("post-3", "post-4")
    railway.seat(spot.post, person=True)
    railway.advance(KANIZSA.trains[2].departs_ms + 300_000)
    shown = railway.shown(spot)
    assert (shown["weight"], shown["starter_arm"]) == (0, "stop")


def test_a_terminus_key_pressed_too_soon_sends_the_next_train_only_as_far_as_the_home_signal():
    metro = find_scenario("metro")
    stalled = metro.faults[0].model_copy(update={"after_s": 62, "for_s": 400})
    hasty = Slip(
        post="concorde", toward="champs-elysees", control="key", on_train="12", on_post="champs-elysees", after_s=90
    )
    for slips, held_at in (([], ("champs-elysees", "starter")), ([hasty], ("concorde", "home"))):
        events = list(run(Railway(metro.model_copy(update={"faults": [stalled], "slips": slips}))))
        assert [(each["post"], each["signal"]) for each in of_type(events, "whistle") if each["train"] == "13"][
            -1
        ] == held_at
        assert of_type(events, "hazard") == []
