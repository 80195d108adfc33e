"""Two Swiss devices for the entry to a station: the electric turning disc, and Hipp's train describer."""

from collections.abc import Iterator

from app.circuit.parts import MEIDINGER, WIRE_OHMS_PER_KM, Cell, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral, Polarised
from app.mechanisms.fitting import BACK, Fitting
from app.mechanisms.hands import turn
from app.mechanisms.needles import Needle
from app.mechanisms.signals import arm, lever
from app.mechanisms.works import Works
from app.words import phrase

DISC_CELLS = 10
DISC_OHMS, DISC_MA = 100, 32
CHECK_OHMS, CHECK_MA = 400, 11
DIAL_OHMS, DIAL_MA = 150, 10
STEP_MS = 150

DIAL = ("rest", "winterthur", "uster", "buelach", "yard")
for _place, _word in zip(DIAL, ("rest", "Winterthur", "Uster", "Bülach", "goods yard"), strict=True):
    phrase(f"value.{_place}", _word)
phrase("value.none", "none")

CHECK = phrase("hipp.check", "Check on the disc")
POINTER = phrase("hipp.pointer", "Train describer")
SET = phrase("hipp.set", "Set the pointer by hand")


def turning_disc(f: Fitting) -> None:
    """A clockwork turns the disc whenever it disagrees with the switch. With no current it stays as it is.

    A single check proves only that the disc is at stop. A double check proves both of its places.
    """
    if not f.site.options["disc"]:
        return
    f.position("disc", "stop")
    f.position("detent")
    f.position("turned")
    f.show("check", "stop", CHECK)
    lever(f, "home")
    f.battery("meidinger", EARTH, "copper", DISC_CELLS, MEIDINGER)
    f.contact("to_clear", "copper", "detent", {"home": "clear", "disc": "stop"})
    f.contact("to_stop", "copper", "detent", {"home": "stop", "disc": "clear"})
    f.coil("detent", "detent", EARTH, DISC_OHMS)
    f.contact("at_stop", "copper", "check_stop", {"disc": "stop"})
    f.coil("check", "check_stop", "check_clear", CHECK_OHMS)
    f.contact("stop_return", "check_clear", EARTH, {"disc": "stop"})
    if f.site.options["double_check"]:
        f.contact("at_clear", "copper", "check_clear", {"disc": "clear"})
        f.contact("clear_return", "check_stop", EARTH, {"disc": "clear"})
    f.add(Neutral("detent", "detent", DISC_MA), _clockwork, Needle("check", "check", CHECK_MA, "stop", "clear", "none"))
    arm(f, "home", {"disc": "clear"})


def _clockwork(works: Works) -> None:
    if works["detent"] and not works["turned"]:
        works["disc"] = "clear" if works["disc"] == "stop" else "stop"
        works.sound("ratchet")
    works["turned"] = works["detent"]


def describer(f: Fitting, cell: Cell) -> None:
    """A dial at each station, in series on a wire of their own. Each reversal of the current is one step."""
    site = f.site
    f.line("dial_line")
    if site.has_other:
        if site.spot.side == BACK:
            f.strap("dial_through", "dial_line", "other.dial_line")
        return
    f.show("pointer", "rest", POINTER)
    f.position("tongue", -1)
    f.position("stepped", -1)
    f.tally("pointer", "tongue", "stepped")
    f.add(Polarised("dial", "tongue", DIAL_MA, 1, -1), _escapement)
    if site.spot.side == BACK:
        f.coil("dial", "dial_line", EARTH, DIAL_OHMS)
        f.control("set", SET, turn("pointer"), DIAL)
        return
    f.position("sign", 0)
    cells = cells_for(DIAL_MA, 2 * DIAL_OHMS + WIRE_OHMS_PER_KM * (site.places_m[-1] - site.places_m[0]) / 1000, cell)
    f.battery("dial_battery", "dial_zinc", "dial_carbon", cells, cell)
    for name, sign in (("plus", 1), ("minus", -1)):
        to_line, to_earth = ("dial_carbon", "dial_zinc")[::sign]
        f.contact(f"{name}_line", to_line, "dial_feed", {"sign": sign})
        f.contact(f"{name}_earth", to_earth, EARTH, {"sign": sign})
    f.coil("dial", "dial_feed", "dial_line", DIAL_OHMS)
    f.control("describe", POINTER, _describe, DIAL)


def _escapement(works: Works) -> None:
    if works["tongue"] != works["stepped"]:
        works["stepped"] = works["tongue"]
        works["pointer"] = DIAL[(DIAL.index(str(works["pointer"])) + 1) % len(DIAL)]
        works.sound("click")


def _describe(works: Works, value: str | None) -> Iterator[None]:
    """The handle only goes forwards, so the same direction twice is a whole turn."""
    for _ in range((DIAL.index(str(value)) - DIAL.index(str(works["pointer"])) - 1) % len(DIAL) + 1):
        works["sign"] = -int(works["tongue"])
        yield
        works.linger(STEP_MS)
    works["sign"] = 0
