"""Where a section ends."""

import json

import pytest

from app.railway import saving
from app.reports.counterexample import drill_recording
from app.reports.inquiry import inquiries
from app.study.drill import Drill, run_drill, statements
from app.systems import REGISTRY

WITH_A_HOME = [
    system.id
    for system in REGISTRY.values()
    if system.track == "double" and "home" in system.plant((0, 3000)).fittings[1, -1].controls
]


def following(first_at, home="stop", ends="A B"):
    """The first train is inside the far home signal, or partly so, when a second enters the section."""
    near, far = ends.split()
    sign = "+" if near < far else "-"
    return f"""line tyer A B
        {near}:{far} starter clear
        {far}:{near} home clear
        train 1 {ends}
        drive 1 to {first_at}
        {far}:{near} home {home}
        train 2 {ends}
        drive 2 to {near}{sign}100
    """


@pytest.mark.parametrize(
    ("first_at", "home", "ends", "hazards"),
    [
        ("B-205", "stop", "A B", 1),
        ("B-195", "stop", "A B", 0),
        ("B-50", "stop", "A B", 0),
        ("B-50", "clear", "A B", 1),
        ("B+95", "clear", "A B", 1),
        ("B+105", "clear", "A B", 0),
        ("A+205", "stop", "B A", 1),
        ("A+195", "stop", "B A", 0),
    ],
)
def test_a_train_has_left_only_if_wholly_inside_a_home_at_stop_or_past_the_post(first_at, home, ends, hazards):
    assert run_drill(following(first_at, home, ends) + f"expect hazards = {hazards}") == []


@pytest.mark.parametrize("system", WITH_A_HOME)
def test_so_it_is_with_every_system_that_has_a_home_signal(system):
    drill = f"""line {system} A B
        train 1 A B
        drive 1 to B-50 anyway
        train 2 A B
        drive 2 to B-400 anyway
        expect hazards = 0
        drive 2 to B-250 anyway
        expect hazards = 1
    """
    assert run_drill(drill) == []


def test_without_a_home_signal_the_section_runs_to_the_post():
    drill = "line siemens A B C\ntrain 1 A C\ndrive 1 to B-50 anyway\ntrain 2 A C\ndrive 2 to A+100 anyway\n"
    assert run_drill(drill + "expect hazards = 1") == []


def test_letting_the_second_train_past_the_home_is_no_hazard_once_the_first_has_gone():
    assert run_drill(following("B-50") + "drive 1 to B+500\nB:A home clear\ndrive 2 to B\nexpect hazards = 0") == []


def test_one_hazard_is_not_counted_again_at_the_home():
    drill = following("B-1000", "clear") + "drive 1 to B+50\ndrive 2 to B-250\nexpect hazards = 1"
    assert run_drill(drill) == []


def test_the_inquiry_finds_the_last_chance_at_the_home_signal():
    recording = drill_recording(following("B-50") + "B:A home clear\ndrive 2 to B-250", "T")
    [inquiry] = inquiries(recording.scenario, recording.records)
    hazard = inquiry.hazard
    assert (hazard["post"], hazard["toward"], hazard["others"], hazard["at_home"]) == ("A", "B", ["1"], True)
    assert hazard["t"] - 30_000 < inquiry.last_chance["t"] <= hazard["t"]


def test_a_saved_train_remembers_that_it_follows_another_to_the_home():
    (_, line), *rest = statements(following("B-50"))
    drill = Drill(line)
    for _, words in rest:
        drill.do(words)
    scenario = drill.scenario.model_copy(update={"trains": drill.railway.traffic.services})
    loaded = saving.load(scenario, json.loads(json.dumps(saving.save(drill.railway))))
    assert [train.journey.follows_to_home for train in loaded.traffic.trains.values()] == [False, True]
