"""The terminus of 1902, as Tobler traces it. His contacts `f` close as a relay rises, and `o` as it falls.

| After | VR | CR | C1R | C2R | Bell |
|---|---|---|---|---|---|
| Rest | up | up | down | down | |
| A train passes the starter in rear | down | down | down | down | G |
| The first press of T | down | down | up | down | |
| The train passes the home signal | up | down | down | up | G1 |
| The second press | up | up | down | down | |
"""

from app.circuit.solver import EARTH
from app.mechanisms.fitting import Fitting
from app.mechanisms.relays import PASSING, Relay
from app.systems.hall.apparatus import (
    ALARM,
    C1R,
    CR,
    RELAY_OHMS,
    SIGNAL_OHMS,
    VR,
    WORKING_MA,
    Ringing,
    battery,
    flap,
    key,
    relay,
    signal,
)
from app.words import phrase

G = phrase("hall.g", "Bell G")
G1 = phrase("hall.g1", "Bell G1")


def fit_terminus(f: Fitting) -> None:
    _starter_in_rear(f)
    _vr(f)
    _key_relays(f)
    _home_and_bells(f)
    _flap(f)


def _starter_in_rear(f: Fitting) -> None:
    f.line("s")
    battery(f, "b5", SIGNAL_OHMS + f.site.wire_ohms)
    f.contact("CR.starter", "b5", "s", {"CR": "up"})


def _vr(f: Fitting) -> None:
    """VR is up again before CR feeds the starter in rear, so it is held by a wire of its own."""
    f.line("v")
    battery(f, "holding", RELAY_OHMS + f.site.wire_ohms)
    f.contact("VR.f", "holding", "mVR", {"VR": "up"})
    f.coil("mVR", "mVR", "v", RELAY_OHMS)
    battery(f, "b9", RELAY_OHMS)
    f.contact("p5", "b9", "lift", {"pedal": PASSING})
    f.coil("mVR.lift", "lift", EARTH, RELAY_OHMS)
    relay(f, "VR", "up", VR, "mVR", "mVR.lift")


def _key_relays(f: Fitting) -> None:
    """VR gives the battery b6 to CR or to C1R. The key lifts that one, which then holds itself."""
    key(f)
    battery(f, "b6", RELAY_OHMS)
    f.contact("VR.f1", "b6", "VR.up", {"VR": "up"})
    f.coil("mCR", "VR.up", "mCR", RELAY_OHMS)
    f.contact("T.free", "mCR", EARTH, {"T": True})
    f.contact("CR.f", "mCR", EARTH, {"CR": "up"})
    relay(f, "CR", "up", CR, "mCR")
    f.contact("VR.o", "b6", "VR.down", {"VR": "down"})
    f.coil("mC1R", "VR.down", "mC1R", RELAY_OHMS)
    f.contact("T.accept", "mC1R", EARTH, {"T": True})
    f.contact("C1R.f", "mC1R", EARTH, {"C1R": "up"})
    relay(f, "C1R", "down", C1R, "mC1R")


def _home_and_bells(f: Fitting) -> None:
    battery(f, "b7", SIGNAL_OHMS)
    f.contact("C1R.f1", "b7", "E2", {"C1R": "up"})
    f.coil("E2", "E2", EARTH, SIGNAL_OHMS)
    signal(f, "home", "E2")
    f.contact("VR.bell", "b7", "announced", {"VR": "down"})
    f.contact("C1R.o1", "announced", "G", {"C1R": "down"})
    f.coil("G", "G", EARTH, SIGNAL_OHMS)
    f.contact("CR.o", "VR.up", "G1", {"CR": "down"})
    f.coil("G1", "G1", EARTH, RELAY_OHMS)
    f.show("G", "silent", G)
    f.show("G1", "silent", G1)
    f.show("alarm", "silent", ALARM)
    f.add(Ringing(("G", "G1"), "alarm"), Ringing(("G",), "G"), Ringing(("G1",), "G1"))


def _flap(f: Fitting) -> None:
    """C2R joins the flap to the line from when a train comes in until the key frees the starter in rear."""
    f.position("C2R", "down")
    battery(f, "b10", RELAY_OHMS)
    f.contact("p5.C2R", "b10", "mC2R", {"pedal": PASSING})
    f.contact("C2R.f1", "b10", "mC2R", {"C2R": "up"})
    f.coil("mC2R", "mC2R", "CR.o1", RELAY_OHMS)
    f.contact("CR.o1", "CR.o1", EARTH, {"CR": "down"})
    f.add(Relay(("mC2R",), "C2R", WORKING_MA))

    f.line("z")
    battery(f, "b11", RELAY_OHMS + f.site.wire_ohms, "minus", EARTH)
    f.coil("mC", "minus", "armed", RELAY_OHMS)
    f.contact("C2R.f", "armed", "z", {"C2R": "up"})
    f.contact("pc.E2", "b7", "mC.E2", {"pedal": "first", "C1R": "down"})
    f.coil("mC.E2", "mC.E2", EARTH, RELAY_OHMS)
    flap(f, "mC", "mC.E2")
