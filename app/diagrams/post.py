"""One post of a wiring diagram: its wiring list set out as the plate says, and joined up.

The instrument that faces the section stands at positive x. Where circuits run through the post, the second
instrument is drawn as well, mirrored at negative x.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from app.circuit.parts import Part
from app.circuit.solver import EARTH
from app.diagrams.plate import Entry, Plate
from app.diagrams.wires import Board, Conductor, Net, Pin, Point, conductors, lay_out
from app.mechanisms.fitting import Fitting, Spot
from app.mechanisms.plant import Plant

EARTH_REACH = 16
LETTERS = {"battery": "B", "inductor": "J", "coil": "M", "resistor": "W", "contact": "c", "gap": "P"}


class Placed(NamedTuple):
    """`along` runs from the part's `a` end to its `b` end, and `aside` from its middle to its letter."""

    part: Part
    entry: Entry
    at: Point
    along: Point
    aside: Point
    symbol: str

    def pin(self, sign: int) -> Pin:
        return Pin(shifted(self.at, self.along, 2 * sign), shifted((0, 0), self.along, sign), self.part.name, sign)


class Moving(NamedTuple):
    """A position that the diagram speaks of. It is drawn too if it has a place."""

    name: str
    spot: Spot
    entry: Entry | None
    at: Point | None
    coil: str


class Terminal(NamedTuple):
    spot: Spot
    name: str
    entry: Entry
    at: Point


def shifted(point: Point, direction: Point, steps: int = 1) -> Point:
    return point[0] + steps * direction[0], point[1] + steps * direction[1]


def around(point: Point, across: int = 1, down: int = 1) -> set[Point]:
    return {(point[0] + x, point[1] + y) for x in range(-across, across + 1) for y in range(-down, down + 1)}


def letters(plate: Plate, fittings: list[Fitting]) -> dict[str, str]:
    """By a part's own name, its letter: the author's, a name that reads like one, or else its kind and a number."""
    # A strap at one post may stand in for another post's contact, which must not lose its letter by that.
    kinds = {
        part.name.removeprefix(each.full("")): part.kind
        for each in fittings
        for part in each.parts
        if part.kind != "strap"
    }
    found: dict[str, str] = {}
    numbered: list[tuple[tuple[Point, ...], str]] = []
    for name, kind in kinds.items():
        entry = plate.find("parts", name, 1) or plate.find("parts", name, -1)
        if entry and entry.letter:
            found[name] = entry.letter
        elif len(name) <= 2 or (len(name) <= 5 and sum(map(str.islower, name)) <= 1):
            found[name] = name
        elif entry and kind in LETTERS:
            numbered.append((tuple((y, x) for x, y in entry.places), name))
    counts: Counter[str] = Counter()
    for _, name in sorted(numbered):
        initial = LETTERS[kinds[name]]
        counts[initial] += 1
        while f"{initial}{counts[initial]}" in found.values():
            counts[initial] += 1
        found[name] = f"{initial}{counts[initial]}"
    return found


class PostDrawing:
    def __init__(self, plate: Plate, plant: Plant, spot: Spot) -> None:
        self.plate, self.spot = plate, spot
        both = [plant.fittings[each] for each in (spot, spot.other) if each in plant.fittings]
        self.fittings = both if any(map(_runs_through, both)) else both[:1]
        self.missing: list[str] = []
        lines = (plate.find("lines", name, f.site.spot.side) for f in self.fittings for name in f.terminals)
        self._top_row = min((entry.places[0][1] for entry in lines if entry and not entry.top), default=0)
        self.parts = [placed for fitting in self.fittings for placed in self._place(fitting)]
        self.moving = [moving for fitting in self.fittings for moving in self._moving(fitting)]
        self.earths: list[Pin] = []
        nets = self._nets()
        board = self._board(nets)
        self.xs, self.ys = board.xs, board.ys
        self.terminals = [terminal for fitting in self.fittings for terminal in self._terminals(fitting)]
        for each, name, _, (x, y) in self.terminals:
            node = each.prefix + name
            pin = Pin((x, y), (-1 if x > 0 else 1, 0), f"{each.prefix}wire.{name}", 1)
            nets.setdefault(node, Net(node)).pins.append(pin)
        self.nets = list(nets.values())
        laid = lay_out(board, self.nets)
        self.conductors: list[Conductor] = [
            conductor for net in self.nets for conductor in conductors(net, laid[net.name])
        ]

    def _find(self, table: str, name: str, fitting: Fitting) -> Entry | None:
        entry = self.plate.find(table, name, fitting.site.spot.side)
        if entry and entry.top:
            return replace(entry, places=tuple((x, y + self._top_row) for x, y in entry.places))
        return entry

    def _here(self, fitting: Fitting, point: Point) -> Point:
        return point[0] * fitting.site.spot.side * self.spot.side, point[1]

    def _place(self, fitting: Fitting) -> Iterator[Placed]:
        treadles = {fitting.full(gear.position) for gear in fitting.lineside if gear.kind == "treadle"}
        for part in fitting.parts:
            name = part.name.removeprefix(fitting.full(""))
            if entry := self._find("parts", name, fitting):
                aside = shifted((0, 0), (0, 1) if entry.direction[0] else (1, 0), -1 if entry.flip else 1)
                at, along, aside = (self._here(fitting, each) for each in (entry.places[0], entry.direction, aside))
                symbol = entry.symbol or ("treadle" if treadles.intersection(part.reads) else part.kind)
                yield Placed(part, entry, at, along, aside, symbol)
            else:
                ends = " to ".join(node.removeprefix(fitting.full("")) for node in (part.a, part.b))
                self.missing.append(f"[parts] lacks the {part.kind} {name} ({ends})")

    def _moving(self, fitting: Fitting) -> Iterator[Moving]:
        coils = {getattr(each, "position", ""): getattr(each, "coil", "") for each in reversed(fitting.mechanisms)}
        for name in fitting.rest:
            entry = self._find("moves", name, fitting)
            coil = (entry and entry.coil) or coils.get(name, "")
            if entry or name in fitting.indications or name in self.plate.words:
                at = self._here(fitting, entry.places[0]) if entry and entry.places else None
                yield Moving(name, fitting.site.spot, entry, at, coil and fitting.full(coil))
            elif coil:
                self.missing.append(f"[moves] lacks {name}, which the coil {coil} moves")

    def _terminals(self, fitting: Fitting) -> Iterator[Terminal]:
        spot = fitting.site.spot
        for name in fitting.terminals:
            if entry := self._find("lines", name, fitting):
                yield Terminal(spot, name, entry, (self.xs[-1 if spot == self.spot else 0], entry.places[0][1]))
            else:
                self.missing.append(f"[lines] lacks {name}")

    def _nets(self) -> dict[str, Net]:
        nets: dict[str, Net] = {}
        for placed in self.parts:
            for node, pin in ((placed.part.a, placed.pin(-1)), (placed.part.b, placed.pin(1))):
                if node == EARTH:
                    earth = self._earth_for(pin)
                    nets.setdefault(f"{EARTH} {earth.at}", Net(f"{EARTH} {earth.at}", [earth])).pins.append(pin)
                else:
                    nets.setdefault(node, Net(node)).pins.append(pin)
        for fitting in self.fittings:
            for node, net in nets.items():
                if entry := self._find("wires", node.removeprefix(fitting.full("")), fitting):
                    net.trunk = [self._here(fitting, place) for place in entry.places]
        return nets

    def _earth_for(self, pin: Pin) -> Pin:
        """The author's nearest earth plate, or if none is near a plate at the pin itself."""
        x, y = pin.at
        # A conductor runs down to earth, so a plate above the pin counts as further off.
        ways = ((abs(abs(x) - ex) + max(ey - y, 3 * (y - ey)), ex, ey) for ex, ey in self.plate.earths)
        near = min(ways, default=None)
        if near and near[0] <= EARTH_REACH:
            earth = Pin((near[1] if x > 0 else -near[1], near[2]), (0, -1))
        else:
            earth = Pin(pin.at, (0, 1) if pin.outward == (0, -1) else (0, -1))
        if earth not in self.earths:
            self.earths.append(earth)
        return earth

    def _board(self, nets: dict[str, Net]) -> Board:
        solid: set[Point] = set()
        lettered: set[Point] = set()
        for placed in self.parts:
            solid |= around(placed.at)
            lettered.add(shifted(placed.at, placed.aside, 2))
        for moving in self.moving:
            if moving.at:
                solid |= around(moving.at)
                lettered |= around(moving.at, 2, 2) | around(shifted(moving.at, (0, 3)), 2, 0)
        for earth in self.earths:
            solid |= around(shifted(earth.at, earth.outward, -1), 1, 0)
            lettered |= around(shifted(earth.at, earth.outward, -2), 1, 0)
        used = solid | lettered | {at for net in nets.values() for at in (*net.trunk, *(pin.at for pin in net.pins))}
        lines = (self._find("lines", name, f) for f in self.fittings for name in f.terminals)
        rows = [y for _, y in used] + [entry.places[0][1] for entry in lines if entry]
        columns = [x for x, _ in used] or [1]
        left = min(*columns, -1 if len(self.fittings) > 1 else max(columns)) - 2
        xs = range(left, max(*columns, 1) + 3)
        ys = range(min(rows, default=0) - 1, max(rows, default=0) + 2)
        casing = {(x, y) for x in (xs[0], xs[-1]) for y in ys}
        return Board(xs, ys, solid, lettered | casing)


def _runs_through(fitting: Fitting) -> bool:
    other = fitting.full("other.")
    return any(name.startswith(other) for part in fitting.parts for name in (part.a, part.b, *part.reads))
