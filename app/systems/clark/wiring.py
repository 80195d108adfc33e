"""Three instruments on the same three wires. They differ in what the steady current moves."""

from app.mechanisms.fitting import Fitting
from app.mechanisms.needles import Flag, Needle
from app.mechanisms.signals import hand_signal
from app.systems.clark.wires import NEEDLE_MA, NEEDLE_OHMS, THREE_PLACES, bell_wire, three_wire, track_wires
from app.words import phrase

FLAG_OHMS, FLAG_MA = 150, 12

REVERSED = phrase("clark.reversed", "Lightning has reversed the needle")
COMMUTATOR = phrase("clark.commutator", "Commutator")
KEYS = phrase("clark.keys", "Pegging keys")
LEANS = {
    "going": phrase("clark.going_lean", "Edge of the flag for trains going"),
    "coming": phrase("clark.coming_lean", "Edge of the flag for trains coming"),
}


def hand_signals(fitting: Fitting) -> None:
    hand_signal(fitting, "starter")
    hand_signal(fitting, "home")


def fit_clark(fitting: Fitting) -> None:
    three_wire(fitting, reversed_by=fitting.fault("reversed", REVERSED))
    hand_signals(fitting)


def fit_bartholomew(fitting: Fitting) -> None:
    """The current never stops, but is reversed for "blocked". The needle is weighted to that side as well."""
    track_wires(fitting, {"clear": 1, "blocked": -1}, NEEDLE_OHMS, NEEDLE_MA, label=COMMUTATOR)
    fitting.add(*(Needle(name, name, NEEDLE_MA, "clear", "blocked", "blocked") for name in ("going", "coming")))
    bell_wire(fitting)
    hand_signals(fitting)


def fit_spagnoletti(fitting: Fitting) -> None:
    track_wires(fitting, THREE_PLACES, FLAG_OHMS, FLAG_MA, label=KEYS)
    for name, label in LEANS.items():
        fitting.show(f"{name}_lean", "normal", label)
        fitting.add(Flag(name, name, f"{name}_lean", FLAG_MA))
    bell_wire(fitting)
    hand_signals(fitting)
