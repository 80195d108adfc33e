"""The block of 1902, with Tobler's names. A signal is white only for a train that has passed the one before.

Each signal has a pair of relays. VR and CR guard the starter in rear, and V1R and C1R the station's own home signal.
The first of a pair falls as a train passes its signal, and the second rises as it passes the next. The pedal after
that lifts the first, which drops the second. Only while the second is up can an overrun drop the flap.
"""

from app.circuit.solver import EARTH
from app.mechanisms.fitting import Fitting
from app.mechanisms.relays import PASSING, RETURNING
from app.systems.hall.apparatus import (
    C1R,
    RELAY_OHMS,
    SIGNAL_OHMS,
    UNBROKEN,
    battery,
    flap,
    local_home,
    relay,
    starter,
    station,
)
from app.systems.hall.terminus import fit_terminus
from app.words import phrase

V1R = phrase("hall.v1r", "Relay V1R")


def fit_1902(f: Fitting) -> None:
    if f.site.sends:
        _starter(f)
        if f.site.has_other:
            _home_circuits(f)
        f.line("z")
        f.contact("pc", "z", EARTH, {"pedal": "first"})
        return
    if f.site.has_other:
        _station(f)
    else:
        fit_terminus(f)
    if f.site.posts_ahead > 1:
        _free_home_in_rear(f)


def _starter(f: Fitting) -> None:
    """Its pedal breaks the circuit that holds VR ahead. Except at the head of the line, it waits for a train."""
    starter(f)
    before_terminus = f.site.posts_ahead == 1
    if before_terminus:
        f.line("v")
        f.contact("p.v", "v", EARTH, {"pedal": UNBROKEN})
    else:
        f.contact("p", "s", "p", {"pedal": UNBROKEN})
    fed = "s" if before_terminus else "p"
    if not f.site.has_other:
        f.strap("feed", fed, "S")
        return
    f.contact("S.feed", fed, "S", {"other.CR": "up"})
    if not before_terminus:
        # VR ahead must hold while this signal rests at red.
        f.contact("S.rest", fed, "R", {"other.CR": "down"})
        f.resistor("R", "R", EARTH, SIGNAL_OHMS)


def _home_circuits(f: Fitting) -> None:
    """The windings of V1R and C1R, and the home signal's magnet. They stand by the wire that lifts V1R."""
    f.line("e")
    f.coil("V1R.lift", "e", EARTH, RELAY_OHMS)
    battery(f, "b3", RELAY_OHMS)
    f.contact("V1R.hold", "b3", "V1R.f", {"other.V1R": "up", "other.C1R": "down"})
    f.contact("p2.break", "V1R.f", "V1R", {"other.pedal": UNBROKEN})
    f.coil("V1R", "V1R", EARTH, RELAY_OHMS)
    f.contact("p3.make", "b3", "C1R", {"pedal": PASSING})
    f.contact("C1R.hold", "b3", "C1R", {"other.C1R": "up", "other.V1R": "down"})
    f.coil("C1R", "C1R", EARTH, RELAY_OHMS)
    local_home(f, "b4", {"other.V1R": "up", "other.VR": "down", "other.CR": "down"})


def _station(f: Fitting) -> None:
    """The battery b2 also works the flap, but finds earth only through VR and CR."""
    station(f, "minus", RELAY_OHMS + f.site.wire_ohms)
    relay(f, "V1R", "up", V1R, "other.V1R", "other.V1R.lift")
    relay(f, "C1R", "down", C1R, "other.C1R")
    f.line("z")
    f.coil("mC", "b2", "z", RELAY_OHMS)
    f.contact("VR.o1", EARTH, "armed", {"VR": "down"})
    f.contact("CR.f1", "armed", "minus", {"CR": "up"})
    f.contact("pc.home", "b2", "mC.home", {"pedal": "first", "V1R": "down", "C1R": "up"})
    f.coil("mC.home", "mC.home", "minus", RELAY_OHMS)
    flap(f, "mC", "mC.home")


def _free_home_in_rear(f: Fitting) -> None:
    """The home signal's pedal sends a pulse back, to lift V1R."""
    f.line("e")
    battery(f, "b8", RELAY_OHMS + f.site.wire_ohms)
    f.contact("p4", "b8", "e", {"pedal": RETURNING})
