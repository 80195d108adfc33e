"""What every form of Hall's block has: its signals and pedals, and a station's relays VR and CR.

VR holds itself up through the starter in rear, and falls when a train passes that signal. CR rises when the train
passes the home signal. When its last wheel has left the station VR is lifted again, which drops CR.
"""

from dataclasses import dataclass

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
UNBROKEN = ("rest", *PASSING)
"""The places of a pedal in which its breaking contact is closed."""

VR = phrase("hall.vr", "Relay VR")
CR = phrase("hall.cr", "Relay CR")
C1R = phrase("hall.c1r", "Relay C1R")
KEY = phrase("hall.key", "Key T")
ALARM = phrase("hall.alarm", "Terminus bell")
OVERRUN = phrase("hall.overrun", "Overrun alarm")
SEAL = phrase("hall.seal", "Sealed door of the flap")


@dataclass(frozen=True)
class Ringing:
    """`position` is `ringing` while enough current flows in any of these bells."""

    bells: tuple[str, ...]
    position: str

    def __call__(self, works: Works) -> None:
        works[self.position] = "ringing" if any(works.ma(bell) >= WORKING_MA for bell in self.bells) else "silent"


def battery(f: Fitting, name: str, load_ohms: float, minus: str = EARTH, plus: str | None = None) -> None:
    """Its plus pole is the node of its own name, unless another is given."""
    f.battery(name, minus, plus or name, cells_for(NORMAL_MA, load_ohms, LOCKWOOD, margin=1), LOCKWOOD)


def relay(f: Fitting, name: str, rest: str, label: str, *windings: str) -> None:
    f.show(name, rest, label)
    f.add(Relay(windings, name, WORKING_MA))


def signal(f: Fitting, kind: Signal, magnet: str) -> None:
    """The magnet holds a disc clear of the white lens. The pedal lies just beyond the signal."""
    traffic: Traffic = "going" if kind == "starter" else "coming"
    f.treadle("wheel", traffic, TREADLE_BEYOND_M - (0 if kind == "starter" else f.site.home_m))
    f.position("pedal", "rest")
    f.position("disc")
    f.add(Pedal("wheel", "pedal"), Neutral(magnet, "disc", WORKING_MA))
    arm(f, kind, {"disc": True})


def starter(f: Fitting) -> None:
    """It is fed from the station ahead, by the wire `s`."""
    f.line("s")
    f.coil("S", "S", EARTH, SIGNAL_OHMS)
    signal(f, "starter", "S")


def local_home(f: Fitting, cells: str, white: Condition) -> None:
    """The magnet E of a home signal, on the battery `cells` of its own post."""
    battery(f, cells, SIGNAL_OHMS)
    f.contact("E.feed", cells, "E", white)
    f.coil("E", "E", EARTH, SIGNAL_OHMS)


def station(f: Fitting, b2_minus: str, b2_load_ohms: float) -> None:
    """The closed circuit of the starter in rear, and the local circuits that lift CR and VR."""
    f.line("s")
    battery(f, "b1", RELAY_OHMS + SIGNAL_OHMS + f.site.wire_ohms)
    f.contact("VR.hold", "b1", "VR.f", {"VR": "up"})
    f.contact("CR.cut", "VR.f", "CR.o", {"CR": "down"})
    f.coil("VR", "CR.o", "s", RELAY_OHMS)

    battery(f, "b2", b2_load_ohms, b2_minus)
    f.contact("p2", "b2", "CR", {"pedal": PASSING})
    f.contact("CR.hold", "b2", "CR", {"CR": "up", "VR": "down"})
    f.coil("CR", "CR", b2_minus, RELAY_OHMS)
    f.coil("VR.lift", "lift", b2_minus, RELAY_OHMS)
    if f.site.has_other:
        f.contact("p3", "b2", "lift", {"other.pedal": RETURNING, "CR": "up"})
    relay(f, "VR", "up", VR, "VR", "VR.lift")
    relay(f, "CR", "down", CR, "CR")
    signal(f, "home", "other.E" if f.site.has_other else "E")


def key(f: Fitting) -> None:
    f.position("T")
    f.control("key", KEY, press("T"))


def flap(f: Fitting, *windings: str) -> None:
    """The basculeur, behind its sealed door."""
    f.show("overrun", "silent", OVERRUN)
    f.position("catch")
    drop = Drop(windings, "catch", "overrun", WORKING_MA)
    f.add(drop)
    f.control("seal", SEAL, drop.lift)
