"""What the author of a new system meets when its wiring is wrong."""

from dataclasses import replace

import pytest

from app.circuit.parts import DANIELL
from app.circuit.solver import EARTH
from app.mechanisms.apparatus import Apparatus
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import FORE, Spot
from app.mechanisms.hands import BELL_KEY, turn
from app.systems import REGISTRY


def wired(fit):
    return replace(REGISTRY["regnault"], fit=fit).plant((0, 3000))


def test_two_parts_of_one_name_are_refused():
    def fit(f):
        f.coil("coil", "a", EARTH, 100)
        f.coil("coil", "b", EARTH, 100)

    with pytest.raises(ValueError, match="have the same name"):
        wired(fit)


def test_a_line_wire_that_the_next_post_does_not_take_up_is_refused():
    with pytest.raises(ValueError, match=r"going_line.*do not meet"):
        wired(lambda f: f.line("going_line", "coming_line"))


def test_a_relay_that_cuts_its_own_current_is_left_with_the_current_that_its_place_gives():
    def fit(f):
        f.position("key", "up")
        f.show("drawn", False, BELL_KEY)
        f.line("line")
        f.battery("battery", EARTH, "copper", 6, DANIELL)
        f.contact("key", "copper", "line", {"key": "down"})
        f.contact("breaker", "line", "magnet", {"key": "up", "drawn": False})
        f.coil("magnet", "magnet", EARTH, 100)
        f.add(Neutral("magnet", "drawn", 10))
        f.control("key", BELL_KEY, turn("key"), ("up", "down"))

    apparatus, sender = Apparatus(wired(fit)), Spot(0, FORE)
    apparatus.operate(sender, "key", "down")
    drawn = apparatus.shown(sender.facing)["drawn"]
    assert apparatus.line_ma(sender.facing) == (0 if drawn else pytest.approx(34.1))
    apparatus.operate(sender, "key", "up")
    assert (apparatus.shown(sender.facing)["drawn"], apparatus.line_ma(sender.facing)) == (False, 0)
