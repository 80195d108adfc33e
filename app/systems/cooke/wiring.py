"""Cooke's block of 1844. Each section has a wire that runs the whole line, through a needle at every station.

Every wire is earthed at the two termini. A handle at either end of its section puts a battery into it, so that
the current runs the way the train will. An instrument carries the needles for the side that it faces, nearest
first. What is the second section ahead of one post is the first behind the next, and the wires are named so.
"""

from app.circuit.parts import DANIELL, WIRE_OHMS_PER_KM, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Link
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import COMING, GOING, turn
from app.mechanisms.needles import Needle
from app.systems.clark.wires import PEG, bell_wire
from app.systems.clark.wiring import hand_signals
from app.words import phrase

NEEDLE_OHMS, NEEDLE_MA = 60, 10

NEEDLES = (
    phrase("cooke.needle1", "Needle for this section"),
    phrase("cooke.needle2", "Needle for the second section"),
    phrase("cooke.needle3", "Needle for the third section"),
    phrase("cooke.needle4", "Needle for the fourth section"),
    phrase("cooke.needle5", "Needle for the fifth section"),
    phrase("cooke.needle6", "Needle for the sixth section"),
)
phrase("value.inward", "inward")
phrase("value.outward", "outward")


def fit(fitting: Fitting) -> None:
    f, site = fitting, fitting.site
    for n in range(1, site.posts_ahead + 1):
        name, onward = f"needle{n}", f"other.behind{n}" if site.has_other else EARTH
        f.line(f"ahead{n}", f"behind{n - 1}" if n > 1 else None)
        f.show(name, "normal", NEEDLES[n - 1])
        f.coil(name, f"ahead{n}", onward if n > 1 else "handle", NEEDLE_OHMS)
        f.add(Needle(name, name, NEEDLE_MA, "inward", "outward", "normal"))
        if n == 1:
            _handle(f, onward)
    for n in range(1, site.posts_behind + 1):
        f.line(f"behind{n}", f"ahead{n + 1}")
    # There is one track, so a train either way occupies it for both.
    for name, label in (("going", GOING), ("coming", COMING)):
        f.show(name, "normal", label)
        f.add(Link("needle1", name, {"normal": "normal"}, "train"))
    bell_wire(f)
    hand_signals(f)


def _handle(f: Fitting, onward: str) -> None:
    places_m = f.site.places_m
    loop_ohms = len(places_m) * NEEDLE_OHMS + WIRE_OHMS_PER_KM * (places_m[-1] - places_m[0]) / 1000
    f.show("peg", "normal", PEG)
    f.control("peg", PEG, turn("peg"), ("train", "normal"))
    f.contact("through", "handle", onward, {"peg": "normal"})
    f.contact("pegged", "handle", "zinc", {"peg": "train"})
    f.battery("battery", "zinc", onward, cells_for(NEEDLE_MA, loop_ohms, DANIELL), DANIELL)
