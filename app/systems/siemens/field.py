"""The block field: a key, an escapement, and the red and white disc that it carries past a window."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.circuit.solver import EARTH
from app.mechanisms.armatures import Link
from app.mechanisms.escapement import Escapement, alternate, pole_at
from app.mechanisms.fitting import Fitting
from app.mechanisms.works import Works

TEETH = 20
MOST_REVERSALS = 120
FIELD_OHMS, INDUCTOR_OHMS, WORKING_MA = 100, 300, 60
MARGIN = 1.6


def inductor_volts(load_ohms: float) -> int:
    """What an inductor is wound for, to work fields through this load."""
    return round(MARGIN * WORKING_MA * (INDUCTOR_OHMS + load_ohms) / 1000)


@dataclass(frozen=True)
class Field:
    """`window` names it. Its own key drives it to `pressed`; a current from elsewhere lets it run back."""

    window: str
    pressed: str = "blocked"

    @property
    def key(self) -> str:
        return f"{self.window}_key"

    @property
    def rack(self) -> str:
        return f"{self.window}_rack"

    def fit(self, f: Fitting, label: str, rest: str, *, fed_from: str, sends_to: str) -> None:
        """At rest the coil lies between `fed_from` and earth. The key puts it between the inductor and `sends_to`.

        Either way a positive current runs from head to foot. So a full crank leaves the anchor on the pole to which
        the alarm's pulses draw it, and they pass no tooth.
        """
        name = self.window
        anchor, head, foot = f"{name}_anchor", f"{name}.head", f"{name}.foot"
        f.show(name, rest, label)
        f.position(self.key)
        f.position(anchor, 1)
        f.position(self.rack, TEETH if rest == self.pressed else 0)
        f.coil(f"m.{name}", head, foot, FIELD_OHMS)
        f.contact(f"w.{name}", fed_from, head, {self.key: False})
        f.contact(f"e.{name}", foot, EARTH, {self.key: False})
        f.contact(f"j.{name}", "J", head, {self.key: True})
        f.contact(f"v.{name}", foot, sends_to, {self.key: True})
        released = "clear" if self.pressed == "blocked" else "blocked"
        f.add(
            Escapement(f"m.{name}", anchor, self.rack, self.key, WORKING_MA, TEETH),
            Link(self.rack, name, {0: released, TEETH: self.pressed}, "between"),
        )

    def crank(self, works: Works, value: str | None) -> Iterator[None]:
        """Reversals are counted as the keeper hears them, by his own anchor."""
        works[self.key] = True
        yield from alternate(works, "phase", int(value or TEETH), first=pole_at(works[self.rack]))
        works[self.key] = False

    def move_by_hand(self, works: Works) -> None:
        """Through the sealed opening: to white, or if it is white already, to red."""
        wanted = "blocked" if works[self.window] == "clear" else "clear"
        works[self.rack] = TEETH if wanted == self.pressed else 0


GOING = Field("going")
COMING = Field("coming", pressed="clear")
BRIDGE = Field("bridge_field")
