"""What the open case is sent."""

import json
from collections import Counter
from contextlib import suppress

import pytest

from app.diagrams.check import trial_plants
from app.game.wiring import case, trace
from app.mechanisms.fitting import BACK, FORE, Spot
from app.study.drill import Drill, Unmet
from app.systems import REGISTRY

A_B, B_A = Spot(0, FORE), Spot(1, BACK)


def drilled(line, *statements):
    drill = Drill(f"line {line}".split())
    for statement in statements:
        drill.do(statement.split())
    return drill


def opened(drill, spot=A_B):
    return case(drill.scenario, spot)["plate"], trace(drill.railway, spot)


def strongest(plate, traced, post, label):
    (n,) = [n for n, part in enumerate(plate["parts"]) if (part["post"], part["label"]) == (post, label)]
    return max((each["milliamps"][n] for each in traced["rounds"]), key=abs)


def test_before_anything_has_moved_there_is_one_still_round():
    plate, traced = opened(drilled("tyer A B"))
    (still,) = traced["rounds"]
    assert not traced["fresh"]
    assert len(still["milliamps"]) == len(plate["parts"]) + len(plate["lines"])
    assert set(still["milliamps"]) == {0.0, None}
    assert traced["values"] == [move["rest"] for move in plate["moves"]]


def test_both_ends_open_the_same_plate():
    scenario = drilled("cardani A B C").scenario
    near, far = case(scenario, A_B), case(scenario, B_A)
    assert (far["post"], far["toward"]) == ("B", "A")
    assert json.dumps(near["plate"]) == json.dumps(far["plate"])


def test_the_current_reaches_the_far_coil_before_its_needle_moves():
    drill = drilled("cardani A B", "B:A crank consenso", "B:A ring")
    plate, traced = opened(drill)
    assert strongest(plate, traced, 0, "Line magnet") == drill.milliamps[A_B] > 70
    (needle,) = [n for n, move in enumerate(plate["moves"]) if (move["post"], move["label"]) == (0, "Upper needle")]
    coil = plate["moves"][needle]["coil"]
    live = next(n for n, each in enumerate(traced["rounds"]) if each["milliamps"][coil])
    assert (needle, "clear") in traced["rounds"][live + 1]["moved"]
    assert traced["rounds"][-1]["milliamps"][coil] == 0


def test_a_movement_elsewhere_leaves_the_last_one_here():
    drill = drilled("tyer A B C", "B:A key blocked")
    _, first = opened(drill)
    drill.do(["C:B", "key", "blocked"])
    _, second = opened(drill)
    assert (first["fresh"], second["fresh"]) == (True, False)
    assert second["rounds"] == first["rounds"]


@pytest.mark.parametrize("fault", ["A-B break", "A-B earth", "A:B gland", "A:B treadle", "B battery 30"])
def test_a_fault_does_not_show_while_no_current_flows(fault):
    assert opened(drilled("cardani A B", f"fault {fault}")) == opened(drilled("cardani A B"))


def test_an_earthed_wire_shows_as_current_that_leaves_and_never_arrives():
    plate, traced = opened(drilled("cardani A B", "fault A-B earth", "B:A ring"))
    assert abs(strongest(plate, traced, 1, "Coil of the lower needle")) > 150
    assert abs(strongest(plate, traced, 0, "Line magnet")) < 10


def stirred(system):
    """The plate of the first section, and its rounds as a storm strikes and each free control is worked."""
    plant = trial_plants(system)[0]
    posts = " ".join(f"P{n}" for n in range(len(plant.fittings) // 2 + 1))
    drill = drilled(f"{system.id} {posts}", "surge P1:P0 positive")
    plate, traced = opened(drill)
    rounds = traced["rounds"]
    for name, control in plant.fittings[A_B].controls.items():
        with suppress(Unmet):
            drill.do(["P0:P1", name, *control.values[:1]])
            rounds += opened(drill)[1]["rounds"]
    return plate, [[value or 0 for value in each["milliamps"]] for each in rounds]


@pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
def test_the_currents_drawn_add_up_wherever_conductors_meet(system):
    plate, rounds = stirred(system)
    earths = {earth["at"] for earth in plate["earths"]}
    assert any(map(any, rounds))
    for milliamps in rounds:
        arriving = Counter()
        for n, part in enumerate(plate["parts"]):
            for sign in (1, -1):
                (x, y), (dx, dy) = part["at"], part["along"]
                arriving[x + 40 * sign * dx, y + 40 * sign * dy] += sign * milliamps[n]
        for n, line in enumerate(plate["lines"], len(plate["parts"])):
            arriving[line["at"]] += milliamps[n]
        for wire in plate["wires"]:
            carried = sum(sign * milliamps[n] for n, sign in wire["carries"])
            arriving[wire["points"][0]] -= carried
            arriving[wire["points"][-1]] += carried
        assert {at: ma for at, ma in arriving.items() if abs(ma) > 0.5 and at not in earths} == {}
