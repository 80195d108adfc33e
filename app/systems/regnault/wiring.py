"""Regnault's train indicator: two needles, two buttons, and a wire for each track.

The departure button tilts the far needle. That needle, in tilting, takes the wire off its own coil and puts it on
the battery, and this return current is what tilts the sender's needle.
"""

from collections.abc import Iterator

from app.circuit.parts import DANIELL, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Bell, Polarised
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import COMING, GOING, press
from app.mechanisms.signals import hand_signal
from app.mechanisms.works import Works
from app.words import phrase

COIL_OHMS, WORKING_MA = 300, 10

DEPARTURE = phrase("regnault.depart_button", "Departure button")
ARRIVAL = phrase("regnault.arrive_button", "Arrival button")


def fit(f: Fitting) -> None:
    f.position("departure")
    f.position("arrival")
    f.position("hammer")
    f.show("going", "clear", GOING)
    f.show("coming", "clear", COMING)
    cells = cells_for(WORKING_MA, COIL_OHMS + f.site.wire_ohms, DANIELL)
    f.battery("positive", EARTH, "copper", cells, DANIELL)
    f.battery("negative", "zinc", EARTH, cells, DANIELL)

    f.line("going_line", "coming_line")
    f.contact("depart", "copper", "going_line", {"departure": True})
    f.contact("depart_rest", "going_line", "repeat", {"departure": False})
    f.coil("going", "repeat", EARTH, COIL_OHMS)

    f.line("coming_line", "going_line")
    f.contact("arrive", "zinc", "coming_line", {"arrival": True})
    f.contact("arrive_rest", "coming_line", "needle", {"arrival": False})
    f.contact("upright", "needle", "listen", {"coming": "clear"})
    f.contact("tilted", "copper", "needle", {"coming": "blocked"})
    f.coil("coming", "listen", EARTH, COIL_OHMS)

    f.add(
        Polarised("going", "going", WORKING_MA, "blocked", "clear"),
        Polarised("coming", "coming", WORKING_MA, "blocked", "clear"),
        Bell("coming", "hammer", WORKING_MA),
    )
    f.control("depart", DEPARTURE, press("departure"))
    f.control("arrive", ARRIVAL, _arrive)
    hand_signal(f, "starter")
    hand_signal(f, "home")


def _arrive(works: Works, value: str | None) -> Iterator[None]:
    works["coming"] = "clear"  # the button's stem pushes it upright
    yield from press("arrival")(works, value)
