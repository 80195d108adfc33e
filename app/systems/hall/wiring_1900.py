"""The block of 1900, whose circuit Tobler does not give. Signals rest at clear.

The starter in rear is white only with VR up, and the home signal in rear only with VR or CR up. So each clears when
the train has passed the second signal beyond it.
"""

from app.circuit.solver import EARTH
from app.mechanisms.fitting import Fitting
from app.systems.hall.apparatus import (
    ALARM,
    RELAY_OHMS,
    SIGNAL_OHMS,
    UNBROKEN,
    Ringing,
    battery,
    key,
    local_home,
    starter,
    station,
)


def fit_1900(f: Fitting) -> None:
    if f.site.sends:
        _signals(f)
        return
    station(f, EARTH, RELAY_OHMS)
    if f.site.posts_ahead > 1:
        _free_home_in_rear(f)
    key(f)
    f.contact("T.free", "b2", "lift", {"T": True})
    if not f.site.has_other:
        _terminus(f)


def _signals(f: Fitting) -> None:
    """The far ends of the two circuits that the station ahead feeds: this starter, and the home signal before it."""
    starter(f)
    f.contact("p", "s", "S", {"pedal": UNBROKEN})
    if f.site.has_other:
        f.line("e")
        f.contact("E.feed", "e", "E", {"other.CR": "down"})
        f.coil("E", "E", EARTH, SIGNAL_OHMS)


def _free_home_in_rear(f: Fitting) -> None:
    f.line("e")
    battery(f, "b3", SIGNAL_OHMS + f.site.wire_ohms)
    f.contact("VR.free", "b3", "e", {"VR": "up"})
    f.contact("CR.free", "b3", "e", {"CR": "up"})


def _terminus(f: Fitting) -> None:
    """No station lies ahead to feed the home signal. The bell rings while a train is in."""
    local_home(f, "b7", {"CR": "down"})
    f.show("alarm", "silent", ALARM)
    f.contact("G.entered", "b2", "G", {"CR": "up"})
    f.coil("G", "G", EARTH, RELAY_OHMS)
    f.add(Ringing(("G",), "alarm"))
