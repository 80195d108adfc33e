"""Hall's block on the Paris Métro, with Tobler's names for the relays.

Two relays at each station follow a train. VR holds itself up through the starter in rear, and falls when the
train passes that signal. CR rises when it passes the home signal. When its last wheel has left the station VR
is lifted again, which drops CR. So the starter in rear is white only with VR up, and the home signal in rear only
with VR or CR up: each clears when the train has passed the second signal beyond it.
"""

from app.circuit.parts import Cell, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import TREADLE_BEYOND_M, Fitting, Traffic
from app.mechanisms.hands import press
from app.mechanisms.relays import PASSING, RETURNING, Drop, Pedal, Relay
from app.mechanisms.signals import Signal, arm
from app.mechanisms.works import Condition, Works
from app.words import phrase

RELAY_OHMS, SIGNAL_OHMS, NORMAL_MA, WORKING_MA = 30, 70, 60, 45
LOCKWOOD = Cell(1.0, 0.5)

VR = phrase("hall.vr", "Relay VR")
CR = phrase("hall.cr", "Relay CR")
C1R = phrase("hall.c1r", "Relay C1R")
KEY = phrase("hall.key", "Key T")
ALARM = phrase("hall.alarm", "Terminus bell")
OVERRUN = phrase("hall.overrun", "Overrun alarm")
SEAL = phrase("hall.seal", "Sealed door of the flap")


def fit_1900(f: Fitting) -> None:
    """Signals rest at clear, and every station has a key that lifts VR whatever is on the line."""
    if f.site.sends:
        _starter(f, {})
        f.strap("feed", "p", "S")
        return
    _station(f)
    _key(f, {})
    if not f.site.has_other:
        _terminus(f, {"CR": "down"})


def fit_1902(f: Fitting) -> None:
    """A signal is white only for a train that has passed the one before, and an overrun drops a flap."""
    if f.site.sends:
        _starter(f, {"other.C1R": "up"})
        _approach_control(f)
        return
    _station(f)
    _announcement(f)
    _flap(f)
    if not f.site.has_other:
        _key(f, {"CR": "up"})
        _terminus(f, {"C2R": "up"})
        _acceptance(f)


def _battery(f: Fitting, name: str, minus: str, load_ohms: float) -> None:
    f.battery(name, minus, name, cells_for(NORMAL_MA, load_ohms, LOCKWOOD, margin=1), LOCKWOOD)


def _signal(f: Fitting, signal: Signal, magnet: str) -> None:
    """The magnet holds a disc clear of the white lens. The pedal lies just beyond the signal."""
    traffic: Traffic = "going" if signal == "starter" else "coming"
    f.treadle("wheel", traffic, TREADLE_BEYOND_M - (0 if signal == "starter" else f.site.home_m))
    f.position("pedal", "rest")
    f.position("disc")
    f.add(Pedal("wheel", "pedal"), Neutral(magnet, "disc", WORKING_MA))
    arm(f, signal, {"disc": True})


def _starter(f: Fitting, announced: Condition) -> None:
    """The far ends of the two circuits that the station ahead feeds: this starter, and the home signal before it."""
    f.line("s")
    f.contact("p", "s", "p", {"pedal": ("rest", *PASSING)})
    f.coil("S", "S", EARTH, SIGNAL_OHMS)
    _signal(f, "starter", "S")
    if f.site.has_other:
        f.line("e")
        f.contact("E.feed", "e", "E", {"other.CR": "down", **announced})
        f.coil("E", "E", EARTH, SIGNAL_OHMS)


def _station(f: Fitting) -> None:
    f.show("VR", "up", VR)
    f.show("CR", "down", CR)
    f.line("s")
    _battery(f, "b1", EARTH, RELAY_OHMS + SIGNAL_OHMS + f.site.wire_ohms)
    f.contact("VR.hold", "b1", "VR.f", {"VR": "up"})
    f.contact("CR.cut", "VR.f", "CR.o", {"CR": "down"})
    f.coil("VR", "CR.o", "s", RELAY_OHMS)
    if f.site.posts_ahead > 1:
        f.line("e")
        _battery(f, "b3", EARTH, SIGNAL_OHMS + f.site.wire_ohms)
        f.contact("VR.free", "b3", "e", {"VR": "up"})
        f.contact("CR.free", "b3", "e", {"CR": "up"})

    _battery(f, "b2", EARTH, RELAY_OHMS)
    f.contact("p2", "b2", "CR", {"pedal": PASSING})
    f.contact("CR.hold", "b2", "CR", {"CR": "up", "VR": "down"})
    f.coil("CR", "CR", EARTH, RELAY_OHMS)
    f.coil("VR.lift", "lift", EARTH, RELAY_OHMS)
    if f.site.has_other:
        f.contact("p3", "b2", "lift", {"other.pedal": RETURNING, "CR": "up"})
    f.add(Relay(("VR", "VR.lift"), "VR", WORKING_MA), Relay(("CR",), "CR", WORKING_MA))
    _signal(f, "home", "other.E" if f.site.has_other else "E")


def _key(f: Fitting, provided: Condition) -> None:
    f.position("T")
    f.contact("T.free", "b2", "lift", {"T": True, **provided})
    f.control("key", KEY, press("T"))


def _terminus(f: Fitting, white: Condition) -> None:
    """No station lies ahead to feed the home signal. The bell G1 rings while a train is in."""
    _battery(f, "b7", EARTH, SIGNAL_OHMS)
    f.contact("E.feed", "b7", "E", white)
    f.coil("E", "E", EARTH, SIGNAL_OHMS)
    f.show("alarm", "silent", ALARM)
    f.contact("G.entered", "b2", "G", {"CR": "up"})
    f.coil("G", "G", EARTH, RELAY_OHMS)
    f.add(_ring)


def _approach_control(f: Fitting) -> None:
    """The starter waits for a train in the station. Its pedal's second contact reports that train ahead."""
    if f.site.has_other:
        f.contact("S.feed", "p", "S", {"other.CR": "up"})
        f.contact("S.rest", "p", "R", {"other.CR": "down"})
        f.resistor("R", "R", EARTH, SIGNAL_OHMS)
    else:
        f.strap("feed", "p", "S")
    # These two circuits return by a wire. With no earth, a storm lifts all three wires alike and works nothing.
    for wire in ("a", "z", "r"):
        f.line(wire)
    _battery(f, "b4", "r", RELAY_OHMS + 3 * f.site.wire_ohms)
    f.contact("pc", "b4", "a", {"pedal": "first"})
    f.contact("S.red", "a", "z", {"starter_arm": "stop"})


def _announcement(f: Fitting) -> None:
    f.show("C1R", "down", C1R)
    for wire in ("a", "z", "r"):
        f.line(wire)
    f.coil("C1R", "a", "r", RELAY_OHMS)
    f.contact("C1R.hold", "b2", "C1R", {"C1R": "up", "pedal": ("rest", "first", "down", *RETURNING)})
    f.coil("C1R.keep", "C1R", EARTH, RELAY_OHMS)
    f.add(Relay(("C1R", "C1R.keep"), "C1R", WORKING_MA))


def _flap(f: Fitting) -> None:
    """The basculeur. It has a winding for the starter in rear, and one for this station's home signal."""
    f.show("overrun", "silent", OVERRUN)
    f.position("catch")
    f.coil("mC", "z", "r", RELAY_OHMS)
    f.contact("E.red", "b2", "mC", {"pedal": "first", "home_arm": "stop"})
    f.coil("mC.home", "mC", EARTH, RELAY_OHMS)
    flap = Drop(("mC", "mC.home"), "catch", "overrun", WORKING_MA)
    f.add(flap)
    f.control("seal", SEAL, flap.lift)


def _acceptance(f: Fitting) -> None:
    """The bell rings for an announced train until the key lifts C2R, which makes the home signal white."""
    f.position("C2R", "down")
    f.contact("G.announced", "b2", "G", {"C1R": "up", "C2R": "down"})
    f.contact("T.accept", "C1R", "C2R", {"T": True})
    f.contact("C2R.hold", "C1R", "C2R", {"C2R": "up"})
    f.coil("C2R", "C2R", EARTH, RELAY_OHMS)
    f.add(Relay(("C2R",), "C2R", WORKING_MA))


def _ring(works: Works) -> None:
    works["alarm"] = "ringing" if works.ma("G") >= WORKING_MA else "silent"
