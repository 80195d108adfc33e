"""Faults after which the far keeper's crank shows an empty section, though a train is in it."""

import pytest

from app.railway.simulate import simulate
from app.scenario.model import Scenario
from app.scenarios import find_scenario


@pytest.mark.parametrize("cut_s", [20, 60, 120])
def test_a_departure_stroke_lost_on_a_cut_wire_lets_no_second_train_in(cut_s):
    runs = [("1", "principe", "brignole"), ("2", "brignole", "principe"), ("3", "principe", "brignole")]
    trains = [
        {"id": number, "kind": "goods", "calls": [{"post": origin, "depart": f"8:0{number}"}, {"post": goal}]}
        for number, origin, goal in runs
    ]
    cut = {"kind": "break", "post": "principe", "toward": "brignole", "on_train": "1", "on_post": "principe"}
    line = find_scenario("genoa").model_dump()
    tally = simulate(Scenario.model_validate({**line, "trains": trains, "faults": [{**cut, "for_s": cut_s}]}))
    assert (tally["arrived"], tally["hazards"]) == (3, 0)
