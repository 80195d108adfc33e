"""Sykes's lock and block: one plunge, one pull of the starter, one train."""

from collections.abc import Iterator

from app.circuit.parts import LECLANCHE
from app.circuit.solver import EARTH
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import COMING
from app.mechanisms.signals import hand_signal
from app.mechanisms.works import Works
from app.rules.rulebook import Desk, Rule
from app.systems.clark.wires import bell_wire
from app.systems.lock_and_block.locks import locked_starter, send_release, treadle_release
from app.systems.lock_and_block.rulebook import LockAndBlock
from app.words import phrase

PLUNGER = phrase("sykes.plunger", "Plunger")
TRAIN_ON = phrase("sykes.train_on", "The plunger is locked until a train leaves this post over the treadle.")
HOME_OFF = phrase("sykes.home_off", "The plunger is locked until the home lever is back at stop.")
PLUNGE = Rule(
    "sykes.plunge",
    "Free the starter at {post}: press the plunger.",
    "The section is empty. One plunge frees his starter for one pull, and locks itself behind the train.",
)


def fit(f: Fitting) -> None:
    locked_starter(f, rest="blocked")
    hand_signal(f, "home")
    bell_wire(f)
    f.show("coming", "normal", COMING)
    f.battery("local", EARTH, "local", 3, LECLANCHE)
    treadle_release(f, "coming", "normal", battery="local")
    f.control("plunge", PLUNGER, _plunge, lock=_plunger_lock)


def _plunge(works: Works, value: str | None) -> Iterator[None]:
    works["coming"] = "train"  # by a rod, so it says nothing of whether the current got through
    yield from send_release(works, value)


def _plunger_lock(works: Works, _: str | None) -> str | None:
    if works["coming"] == "train":
        return TRAIN_ON
    return HOME_OFF if works["home"] == "clear" else None


class SykesRules(LockAndBlock):
    release = PLUNGE.must("plunge", line="released")

    def latched(self, desk: Desk) -> bool:
        return desk.shown["coming"] == "train"
