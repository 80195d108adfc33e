"""Gurlt's key, worked by hand."""

import random

import pytest

from app.mechanisms.fitting import BACK, FORE, Spot
from app.railway.railway import Railway
from app.scenarios import find_scenario


def key(railway, spot, marks):
    dice, at_ms = random.Random(1), 5_000
    for mark in marks:
        railway.work(spot, "key", "down", at_ms)
        at_ms += dice.randrange(260, 600) if mark == "-" else dice.randrange(40, 170)
        railway.work(spot, "key", "up", at_ms)
        at_ms += dice.randrange(80, 900)


@pytest.mark.parametrize(
    ("marks", "tape"),
    [("..........-...-", "1/3"), ("........--....--", "2/4"), ("..........--...-", "blank"), ("..-...-", "blank")],
)
def test_every_tape_prints_what_an_uneven_hand_keys(marks, tape):
    railway = Railway(find_scenario("leipzig-machern"), staffed=False)
    key(railway, Spot(2, FORE), marks)
    assert {(desk.shown["marks"].strip(), desk.shown["tape"]) for desk in railway.block.desks.values()} == {
        (marks, tape)
    }


def test_only_the_next_posts_report_on_the_right_track_frees_a_section():
    railway = Railway(find_scenario("leipzig-machern"), staffed=False)
    notes = railway.block.desks[Spot(1, FORE)].notes
    notes["sent"] = True
    railway.work(Spot(3, BACK), "report", "1")
    railway.work(Spot(2, BACK), "report", "2")
    assert notes["sent"]
    key(railway, Spot(2, BACK), "..........-...-")
    assert not notes["sent"]


def test_a_report_takes_about_five_seconds():
    events = Railway(find_scenario("leipzig-machern")).work(Spot(2, BACK), "report", "2", 0)
    assert 4000 < max(event["at"] for event in events if event["type"] == "sound") < 6000
