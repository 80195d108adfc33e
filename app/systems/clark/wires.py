"""The three wires of the steady-current block: one for each track, and one for the bells.

The post towards which a train runs pegs a commutator, which keeps a battery on that track's wire. The current
passes through his own indicator and the far one in series, so the two agree for as long as the wire is sound.
"""

from collections.abc import Mapping

from app.circuit.parts import DANIELL, LECLANCHE, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Bell
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import BELL_KEY, COMING, GOING, press, turn
from app.mechanisms.needles import Needle
from app.mechanisms.works import Lock
from app.words import phrase

NEEDLE_OHMS, NEEDLE_MA = 200, 8
BELL_OHMS, BELL_MA = 100, 40
THREE_PLACES = {"clear": 1, "train": -1, "normal": 0}

PEG = phrase("clark.peg", "Pegging handle")


def three_wire(
    fitting: Fitting,
    lock: Lock | None = None,
    *,
    label: str = PEG,
    reversed_by: str | None = None,
    clear_feed: str = "feed",
) -> None:
    """Three-position needles and a bell, without any signals. `lock` bears on the handle."""
    track_wires(fitting, THREE_PLACES, NEEDLE_OHMS, NEEDLE_MA, label=label, lock=lock, clear_feed=clear_feed)
    fitting.add(
        Needle("going", "going", NEEDLE_MA, "clear", "train", "normal", reversed_by),
        Needle("coming", "coming", NEEDLE_MA, "clear", "train", "normal"),
    )
    bell_wire(fitting)


def track_wires(
    fitting: Fitting,
    signs: Mapping[str, int],
    coil_ohms: float,
    working_ma: float,
    *,
    label: str = PEG,
    lock: Lock | None = None,
    clear_feed: str = "feed",
) -> None:
    """The coils `going` and `coming`, and a commutator. It sends each of `signs`, and rests at the last.

    The current for `clear` goes to the node `clear_feed`, so that a contact can be put between that and `feed`.
    """
    f = fitting
    rest = list(signs)[-1]
    f.show("peg", rest, label)
    f.show("going", rest, GOING)
    f.show("coming", rest, COMING)
    f.control("peg", label, turn("peg"), tuple(signs), lock=lock)

    f.line("going_line", "coming_line")
    f.line("coming_line", "going_line")
    f.coil("going", "going_line", EARTH, coil_ohms)
    f.coil("coming", "feed", "coming_line", coil_ohms)

    # Daniell cells, because they do not tire on a current that flows for minutes together.
    f.battery("battery", "zinc", "copper", cells_for(working_ma, 2 * coil_ohms + f.site.wire_ohms, DANIELL), DANIELL)
    for place, sign in signs.items():
        if sign:
            to_line, to_earth = ("copper", "zinc")[::sign]
            f.contact(f"{place}_line", to_line, clear_feed if place == "clear" else "feed", {"peg": place})
            f.contact(f"{place}_earth", to_earth, EARTH, {"peg": place})


def bell_wire(fitting: Fitting, voice: str = "bell") -> None:
    """A key at each end, and a single-stroke bell that the line current works directly."""
    bell_key(fitting, cells_for(BELL_MA, BELL_OHMS + fitting.site.wire_ohms, LECLANCHE))
    fitting.coil("bell", "gong", EARTH, BELL_OHMS)
    fitting.add(Bell("bell", "hammer", BELL_MA, voice))


def bell_key(fitting: Fitting, cells: int, poles: tuple[str, str] = (EARTH, "carbon")) -> None:
    """The key joins the bell wire to the node `carbon` while it is pressed, and otherwise to `gong`."""
    f = fitting
    f.position("pressed")
    f.position("hammer")
    f.line("bell_line")
    f.contact("bell_rest", "bell_line", "gong", {"pressed": False})
    f.battery("bell_battery", *poles, cells, LECLANCHE)
    f.contact("bell_key", "carbon", "bell_line", {"pressed": True})
    f.control("ring", BELL_KEY, press("pressed"))
