"""Walker's bells, and the miniature semaphores that he and Preece held at clear by a steady current."""

from app.circuit.parts import LECLANCHE, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Bell, Neutral, Polarised
from app.mechanisms.fitting import Fitting
from app.mechanisms.needles import MiniatureArm
from app.systems.clark.wires import BELL_MA, BELL_OHMS, bell_key, bell_wire, track_wires
from app.systems.clark.wiring import COMMUTATOR, hand_signals
from app.words import phrase

MAGNET_OHMS, MAGNET_MA = 80, 25
RELAY_OHMS, RELAY_MA = 200, 12
REPEATER_OHMS = 50

SWITCH = phrase("preece.switch", "Switch handle")
REPEATER = phrase("preece.repeater", "The neighbour’s arm at his last stroke")
phrase("value.repeater.on", "arm on")
phrase("value.repeater.off", "arm off")


def fit_bells(fitting: Fitting) -> None:
    bell_wire(fitting)
    hand_signals(fitting)


def fit_walker(fitting: Fitting) -> None:
    """The line current works only a relay. The bell has a battery of its own, in the cabin where it hangs."""
    f = fitting
    _miniature_arms(f, COMMUTATOR)
    bell_key(f, cells_for(RELAY_MA, RELAY_OHMS + f.site.wire_ohms, LECLANCHE))
    f.position("relay")
    f.coil("relay", "gong", EARTH, RELAY_OHMS)
    f.battery("local", EARTH, "local", 3, LECLANCHE)
    f.contact("relay_contact", "local", "striker", {"relay": True})
    f.coil("bell", "striker", EARTH, 20)
    f.add(Neutral("relay", "relay", RELAY_MA), Bell("bell", "hammer", 75))


def fit_preece(fitting: Fitting) -> None:
    """The arm itself sets the sign of every stroke, so the far window shows where it really stands."""
    f = fitting
    _miniature_arms(f, SWITCH)
    bell_key(f, cells_for(BELL_MA, BELL_OHMS + REPEATER_OHMS + f.site.wire_ohms, LECLANCHE), ("minus", "plus"))
    for place, poles in (("blocked", ("plus", "minus")), ("clear", ("minus", "plus"))):
        f.contact(f"arm_{place}_line", poles[0], "carbon", {"going": place})
        f.contact(f"arm_{place}_earth", poles[1], EARTH, {"going": place})
    f.show("repeater", "on", REPEATER)
    f.coil("bell", "gong", "window", BELL_OHMS)
    f.coil("repeater", "window", EARTH, REPEATER_OHMS)
    f.add(Bell("bell", "hammer", BELL_MA), Polarised("repeater", "repeater", BELL_MA, "on", "off"))


def _miniature_arms(fitting: Fitting, label: str) -> None:
    track_wires(fitting, {"clear": 1, "blocked": 0}, MAGNET_OHMS, MAGNET_MA, label=label)
    fitting.add(MiniatureArm("going", "going", MAGNET_MA), MiniatureArm("coming", "coming", MAGNET_MA))
    hand_signals(fitting)
