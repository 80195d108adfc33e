"""Tyer's instrument of 1852: two needles, two keys and a bell key, all on one wire.

Either key sets a commutator, which stays, and sends a current through one's own red needle and the far black
one. The bell key sends the commutator's sign again, so it moves only a needle that a lost pulse or a storm has left
on the wrong side. Only the bell key takes the whole battery: the keys' weaker current does not lift the bell relay.
"""

from collections.abc import Iterator

from app.circuit.parts import LECLANCHE, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Bell, Neutral, Polarised
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import BELL_KEY, COMING, GOING, press
from app.mechanisms.signals import hand_signal
from app.mechanisms.works import Lock, Works
from app.words import phrase

NEEDLE_OHMS, NEEDLE_MA = 100, 10
RELAY_OHMS, RELAY_MA = 100, 28

KEYS = phrase("tyer.key", "Block keys")


def fit(fitting: Fitting) -> None:
    needles(fitting, rest="clear")
    hand_signal(fitting, "starter")
    hand_signal(fitting, "home")


def needles(fitting: Fitting, rest: str, lock: Lock | None = None) -> None:
    """The instrument without its signals."""
    f = fitting
    loop_ohms = 2 * NEEDLE_OHMS + RELAY_OHMS + f.site.wire_ohms
    cells = cells_for(RELAY_MA, loop_ohms, LECLANCHE)
    ballast_ohms = cells * (LECLANCHE.volts / (1.8 * NEEDLE_MA / 1000) - LECLANCHE.ohms) - loop_ohms

    f.position("pressed", "none")
    f.position("commutator", rest)
    f.position("relay")
    f.position("hammer")
    f.show("going", rest, GOING)
    f.show("coming", rest, COMING)

    f.line("line")
    f.contact("rest", "line", "receive", {"pressed": "none"})
    f.coil("black", "receive", "series", NEEDLE_OHMS)
    f.coil("relay", "series", EARTH, RELAY_OHMS)

    f.battery("battery", "zinc", "carbon", cells, LECLANCHE)
    f.contact("clear_line", "carbon", "feed", {"commutator": "clear"})
    f.contact("clear_earth", "zinc", EARTH, {"commutator": "clear"})
    f.contact("blocked_line", "zinc", "feed", {"commutator": "blocked"})
    f.contact("blocked_earth", "carbon", EARTH, {"commutator": "blocked"})
    f.resistor("ballast", "feed", "weak", ballast_ohms)
    f.contact("key", "weak", "send", {"pressed": "key"})
    f.contact("bell_key", "feed", "send", {"pressed": "bell"})
    f.coil("red", "send", "line", NEEDLE_OHMS)

    f.battery("local", EARTH, "local", 3, LECLANCHE)
    f.contact("relay_contact", "local", "gong", {"relay": True})
    f.coil("bell", "gong", EARTH, 20)

    f.add(
        Polarised("black", "going", NEEDLE_MA, "clear", "blocked"),
        Polarised("red", "coming", NEEDLE_MA, "clear", "blocked"),
        Neutral("relay", "relay", RELAY_MA),
        Bell("bell", "hammer", 75),
    )
    f.control("ring", BELL_KEY, press("pressed", "bell", "none"))
    f.control("key", KEYS, _key, ("clear", "blocked"), lock=lock)


def _key(works: Works, value: str | None) -> Iterator[None]:
    works["commutator"] = str(value)
    yield from press("pressed", "key", "none")(works, None)
