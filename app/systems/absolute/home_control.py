"""Home normal control: Line Clear goes to the wire only through a stick relay, which proves the signals on.

The relay picks up as the commutator reaches Line Clear, if the home lever is back and the distant arm at caution.
It then feeds itself, so the signals may be pulled off for the train, and it drops when the commutator is turned away.
"""

from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import Fitting
from app.mechanisms.works import Works
from app.words import phrase

RELAY_OHMS, RELAY_MA = 100, 25
CLEAR_FEED = "controlled"
"""The node to which the commutator sends Line Clear, for the relay to pass on."""

DISTANT_FAULT = phrase("fault.distant", "Distant arm sticks")
HOME_OFF = phrase("absolute.lock.home_off", "Line Clear cannot be given while the home signal is off. Put it back.")
BOTH_OFF = phrase(
    "absolute.lock.both_off", "Line Clear cannot be given while the distant and the home are off. Put them back."
)
DISTANT_HANGS = phrase(
    "absolute.lock.distant_hangs", "Line Clear cannot be given: the distant arm has not gone back with its lever."
)


def fit(f: Fitting) -> None:
    f.position("stick_relay")
    f.contact("home_normal", "local", "home_proved", {"home": "stop"})
    f.contact("distant_on", "home_proved", "proved", {"distant_arm": "stop"})
    f.contact("stick", "local", "proved", {"stick_relay": True})
    f.contact("pegged", "proved", "stick_relay", {"peg": "clear"})
    f.coil("stick_relay", "stick_relay", EARTH, RELAY_OHMS)
    f.contact("pass_clear", CLEAR_FEED, "feed", {"stick_relay": True})
    f.add(Neutral("stick_relay", "stick_relay", RELAY_MA))


def refusal(works: Works) -> str | None:
    """Why the relay would not pick up if the commutator were turned to Line Clear now."""
    if works["home"] == "clear":
        return BOTH_OFF if works["distant"] == "clear" else HOME_OFF
    return DISTANT_HANGS if works["distant_arm"] == "clear" else None
