"""The bench on which a system builds one instrument: its wiring list, mechanisms, controls and lineside gear."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.circuit import parts
from app.circuit.parts import Cell, Part, Value
from app.circuit.solver import EARTH
from app.mechanisms.works import Condition, Control, Lock, Mechanism, Movement
from app.words import phrase

FORE, BACK = 1, -1
TREADLE_BEYOND_M = 20

TREADLE_FAULT = phrase("fault.treadle", "Treadles fail")
ARM_FAULT = phrase("fault.arm", "Starter arm sticks")

Track = Literal["double", "single", "one-way"]
Traffic = Literal["going", "coming"]
"""The trains that leave towards an instrument's neighbour, or those that arrive from him."""


class Spot(NamedTuple):
    """An instrument's place: its post, counted from 0, and the side that it faces, FORE or BACK."""

    post: int
    side: int

    @property
    def toward(self) -> int:
        return self.post + self.side

    @property
    def facing(self) -> "Spot":
        return Spot(self.toward, -self.side)

    @property
    def other(self) -> "Spot":
        return Spot(self.post, -self.side)

    @property
    def section(self) -> int:
        return min(self.post, self.toward)

    @property
    def prefix(self) -> str:
        return f"{self.post}.{'fore' if self.side == FORE else 'back'}."


@dataclass(frozen=True)
class Site:
    """What is known when an instrument is installed. None of it changes afterwards."""

    spot: Spot
    places_m: tuple[int, ...]
    track: Track
    home_m: int
    options: Mapping[str, Value]

    @property
    def posts(self) -> int:
        return len(self.places_m)

    @property
    def sends(self) -> bool:
        """Whether trains leave towards this instrument's neighbour."""
        return self.track != "one-way" or self.spot.side == FORE

    @property
    def receives(self) -> bool:
        return self.track != "one-way" or self.spot.side == BACK

    @property
    def has_other(self) -> bool:
        """False at the two ends of the line, where a post has only one instrument."""
        return 0 < self.spot.post < self.posts - 1

    @property
    def posts_ahead(self) -> int:
        """How many posts lie on the side that this instrument faces."""
        return self.posts - 1 - self.spot.post if self.spot.side == FORE else self.spot.post

    @property
    def posts_behind(self) -> int:
        return self.posts - 1 - self.posts_ahead

    @property
    def length_m(self) -> int:
        return abs(self.places_m[self.spot.toward] - self.places_m[self.spot.post])

    @property
    def wire_ohms(self) -> float:
        return parts.WIRE_OHMS_PER_KM * self.length_m / 1000


class Lineside(NamedTuple):
    """Gear that trains meet, `offset_m` past the post in their direction. `position` is its moving part."""

    kind: Literal["starter", "home", "distant", "treadle", "detonators"]
    position: str
    traffic: Traffic
    offset_m: int
    hold_ms: int = 0


class Fitting:
    """Names are local to the instrument. `other.NAME` is a node or position in the post's second instrument."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.rest: dict[str, Value] = {}
        self.indications: dict[str, str] = {}
        self.tallies: set[str] = set()
        self.faults: dict[str, str] = {}
        self.parts: list[Part] = []
        self.terminals: dict[str, str] = {}
        self.mechanisms: list[Mechanism] = []
        self.controls: dict[str, Control] = {}
        self.lineside: list[Lineside] = []

    def full(self, name: str) -> str:
        """The name by which the whole line knows a node, part or position."""
        if name == EARTH:
            return name
        if name.startswith("other."):
            return self.site.spot.other.prefix + name.removeprefix("other.")
        return self.site.spot.prefix + name

    def position(self, name: str, rest: Value = False) -> None:
        """A moving part that the keeper cannot see."""
        self.rest[name] = rest

    def show(self, name: str, rest: Value, label: str) -> None:
        """A moving part that the keeper can see. `label` is a phrase key."""
        self.rest[name] = rest
        self.indications[name] = label

    def tally(self, *names: str) -> None:
        """Mark positions that only keep a count or a time, so that the prover does not tell states apart by them."""
        self.tallies.update(names)

    def fault(self, kind: str, label: str) -> str:
        """A way in which this instrument can fail. Returns the position that is True while it has."""
        self.faults[kind] = label
        self.rest[f"fault.{kind}"] = False
        return f"fault.{kind}"

    def line(self, terminal: str, far: str | None = None) -> None:
        """Run a line wire from this node to the node `far`, or its namesake, in the facing instrument."""
        self.terminals[terminal] = far or terminal

    def lightning_plates(self) -> None:
        """Guard each line wire that has been run so far, with a part named `plate.TERMINAL`."""
        self.parts += [parts.lightning_plate(self.full(f"plate.{end}"), self.full(end)) for end in self.terminals]

    def battery(self, name: str, minus: str, plus: str, cells: int, cell: Cell) -> None:
        percent = f"{self.site.spot.post}.battery"
        full = self.full
        self.parts.append(parts.battery(full(name), full(minus), full(plus), cells, cell, percent))

    def inductor(self, name: str, a: str, b: str, volts: float, ohms: float, phase: str) -> None:
        full = self.full
        self.parts.append(parts.inductor(full(name), full(a), full(b), volts, ohms, full(phase)))

    def coil(self, name: str, a: str, b: str, ohms: float) -> None:
        self.parts.append(parts.resistance(self.full(name), "coil", self.full(a), self.full(b), ohms))

    def resistor(self, name: str, a: str, b: str, ohms: float) -> None:
        self.parts.append(parts.resistance(self.full(name), "resistor", self.full(a), self.full(b), ohms))

    def strap(self, name: str, a: str, b: str) -> None:
        """A plain piece of wire inside the post."""
        full = self.full
        self.parts.append(parts.resistance(full(name), "strap", full(a), full(b), parts.CONTACT_OHMS))

    def contact(self, name: str, a: str, b: str, closed: Condition) -> None:
        full = self.full
        at = [wanted if isinstance(wanted, tuple) else (wanted,) for wanted in closed.values()]
        self.parts.append(parts.contact(full(name), full(a), full(b), [full(key) for key in closed], at))

    def add(self, *mechanisms: Mechanism) -> None:
        self.mechanisms.extend(mechanisms)

    def control(
        self,
        name: str,
        label: str,
        move: Movement,
        values: tuple[str, ...] = (),
        *,
        most: int = 0,
        whole: int = 0,
        lock: Lock | None = None,
    ) -> None:
        self.controls[name] = Control(name, label, move, values, most, lock, whole)

    def treadle(self, name: str, traffic: Traffic, offset_m: int, hold_ms: int = 0) -> None:
        """A position that is True while a train's wheels pass, and for `hold_ms` after."""
        self.position(name)
        self.fault("treadle", TREADLE_FAULT)
        self.lineside.append(Lineside("treadle", name, traffic, offset_m, hold_ms))
