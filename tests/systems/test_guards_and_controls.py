"""The options of Cardani's block and of absolute block, as computer keepers, the coach and a person meet them."""

import random

import pytest

from app.diagrams.check import flaws
from app.diagrams.plate import plate_of
from app.diagrams.post import PostDrawing
from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import find_scenario
from app.study.drill import run_drill
from tests.support.lines import line
from tests.support.shifts import Shift, changed

FITTED = [
    ("genoa", {"slot": "mechanical"}),
    ("gallarate-varese", {"guard": "rod"}),
    ("gallarate-varese", {"guard": "rod", "slot": "mechanical"}),
    ("yare-valley", {"home_control": True}),
    ("yare-valley", {"home_control": True, "welwyn": True}),
]
fitted = pytest.mark.parametrize(("shift", "options"), FITTED, ids=["+".join([name, *more]) for name, more in FITTED])
seeds = pytest.mark.parametrize("seed", range(3))
HOME_CONTROL = changed(line("absolute-block", 3, ("8:00", True)), options={"home_control": True})


def railway_with(shift, options, seed, faults=0):
    fields = {"options": options, "faults": [], "slips": [], "random_faults": {"count": faults}}
    return Railway(changed(find_scenario(shift), **fields), seed)


def assert_none_stranded(railway, events):
    events = [*events, *run(railway)]
    wrecked = {event[key] for event in events if event["type"] == "collision" for key in ("train", "other")}
    arrived = {event["train"] for event in events if event["type"] == "called" and event["last"]}
    assert arrived | wrecked == {train.id for train in railway.scenario.trains}


@pytest.mark.slow
@fitted
@seeds
def test_in_fair_weather_every_train_arrives_and_no_keeper_meets_a_lock(shift, options, seed):
    railway = railway_with(shift, options, seed)
    assert [event for event in run(railway) if event["type"] in ("locked", "order", "breach", "hazard")] == []
    assert railway.tally()["arrived"] == railway.tally()["trains"]


@pytest.mark.slow
@fitted
@seeds
def test_keepers_recover_from_random_faults(shift, options, seed):
    assert_none_stranded(railway_with(shift, options, seed, faults=5), [])


@pytest.mark.slow
@fitted
@seeds
def test_keepers_recover_from_whatever_a_person_has_done(shift, options, seed):
    railway, dice, events = railway_with(shift, options, seed), random.Random(seed), []
    for _ in range(6):
        spot, fitting = dice.choice(list(railway.scenario.plant.fittings.items()))
        events += railway.advance(railway.now_ms + dice.randrange(240_000))
        events += railway.seat(spot.post, person=True)
        for control in dice.choices(list(fitting.controls.values()), k=6):
            values = ["1", "2", "3", "3-1"] if control.name == "ring" else control.values or [None]
            events += railway.work(spot, control.name, dice.choice(values))
            events += railway.advance(railway.now_ms + dice.randrange(20_000))
        events += railway.seat(spot.post, person=False)
    assert_none_stranded(railway, events)


@pytest.mark.parametrize(
    ("drill", "cause"),
    [
        ("B:A home clear", "while the home signal is off"),
        ("B:A home clear; B:A distant clear", "while the distant and the home are off"),
        ("B:A home clear; B:A distant clear; fault B:A distant; B:A distant stop; B:A home stop", "the distant arm"),
    ],
)
def test_home_control_names_the_signal_that_is_off(drill, cause):
    (failure,) = run_drill(f"line absolute-block A B home_control=true; {drill}; B:A peg clear".replace("; ", "\n"))
    assert cause in failure.reason


@pytest.mark.parametrize(
    ("drill", "cause"),
    [
        ("B:A crank blocato\nB:A starter clear", "its rod locks the starter lever"),
        ("B:A starter clear\nB:A crank blocato", "The starter lever is in the way"),
    ],
)
def test_the_rod_names_what_holds_it(drill, cause):
    (failure,) = run_drill(f"line cardani-single A B guard=rod\n{drill}")
    assert cause in failure.reason


def test_the_coach_has_a_home_that_was_pulled_too_soon_put_back_before_line_clear():
    shift = Shift(HOME_CONTROL, "p1")
    shift.wait_until("p1", type="worked", rule="absolute.accept")
    shift.work("p1:p0", "home", "clear")
    assert shift.due("p1") == ["absolute.home_first"]
    shift.work("p1:p0", "home", "stop")
    assert shift.due("p1") == ["absolute.peg_clear"]
    shift.work("p1:p0", "peg", "clear")
    shift.work("p1:p0", "home", "clear")
    assert (shift.due("p1"), shift.shown("p0:p1", "going")) == ([], "clear")
    tally = shift.finish()
    assert (tally["arrived"], tally["breaches"], shift.found(type="locked")) == (1, 0, [])


def test_a_keeper_whose_distant_hangs_accepts_nothing_and_the_train_goes_on_a_caution():
    hangs = {"kind": "distant", "post": "p1", "toward": "p0", "on_train": "1", "on_post": "p0", "after_s": 60}
    trains = [
        {"id": number, "kind": "express", "calls": [{"post": "p0", "depart": at}, {"post": "p2"}]}
        for number, at in (("1", "8:00"), ("2", "8:10"))
    ]
    shift = Shift(changed(HOME_CONTROL, trains=trains, faults=[hangs]))
    tally = shift.finish()
    assert shift.shown("p1:p0", "distant_arm") == "clear"
    assert len(shift.found(type="worked", post="p1", rule="absolute.accept")) == 1
    assert shift.found(type="worked", post="p0", rule="emergency.caution")
    assert (tally["arrived"], tally["hazards"], tally["breaches"], shift.found(type="locked")) == (2, 0, 0, [])


def test_with_the_rod_the_coach_has_the_starter_put_back_before_blocato():
    shift = Shift(changed(line("cardani-single", 2, ("8:00", True)), options={"guard": "rod"}), "p1")
    shift.wait_until("p1", type="heard", post="p1", code="1")
    shift.work("p1:p0", "starter", "clear")
    assert shift.due("p1") == ["signal.replace_starter"]
    shift.work("p1:p0", "starter", "stop")
    assert shift.due("p1") == ["cardani.to_blocato"]


@pytest.mark.parametrize(("shift", "options"), [each for each in FITTED if len(each[1]) > 1], ids=["rod", "home"])
def test_the_wiring_diagram_has_room_for_two_options_together(shift, options):
    scenario = changed(find_scenario(shift), options=options)
    for spot in scenario.plant.fittings:
        assert flaws(PostDrawing(plate_of(scenario.apparatus), scenario.plant, spot)) == []
