"""Does a wiring diagram show the circuit that is solved? Judged from the lines as drawn, not from their names."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

from app.circuit.solver import EARTH, islands
from app.diagrams.plate import Entry, plate_of
from app.diagrams.post import PostDrawing, around
from app.diagrams.wires import Point
from app.mechanisms.plant import Plant
from app.systems.system import System

SECTION_M = 3000
POSTS = 6


def trial_plants(system: System) -> list[Plant]:
    """A line with first, middle and last posts, the shortest line, and each switch or choice set otherwise."""
    longest = min(max(POSTS, system.posts[0]), system.posts[-1])
    places_m = tuple(range(0, longest * SECTION_M, SECTION_M))
    plants = [system.plant(places_m, options=options) for options in [{}, *system.alternatives()]]
    return [*plants, system.plant(places_m[: system.posts[0]])]


def flaws(drawing: PostDrawing) -> list[str]:
    return [*drawing.missing, *_overlaps(drawing), *_misjoined(drawing)]


def unused(systems: Iterable[System]) -> list[str]:
    """Entries that name nothing in the wiring list of any system that uses their file."""
    listed: set[tuple[str, Entry]] = set()
    used = set()
    for system in systems:
        plate = plate_of(system)
        listed.update(plate.entries())
        for fitting in (fitting for plant in trial_plants(system) for fitting in plant.fittings.values()):
            own = fitting.full("")
            names: dict[str, Iterable[str]] = {
                "parts": [part.name.removeprefix(own) for part in fitting.parts],
                "wires": [node.removeprefix(own) for part in fitting.parts for node in (part.a, part.b)],
                "lines": fitting.terminals,
                "moves": fitting.rest,
            }
            for table, each in names.items():
                found = (plate.find(table, name, fitting.site.spot.side) for name in each)
                used |= {(entry.source, table, entry.key) for entry in found if entry}
    return sorted(
        f"{entry.source.parent.name}/{entry.source.name}: [{table}] {entry.key} is in no wiring list"
        for table, entry in listed
        if (entry.source, table.split(".")[-1], entry.key) not in used
    )


def _square(point: Point) -> str:
    return f"{abs(point[0]) / 2:g},{point[1] / 2:g}"


def _overlaps(drawing: PostDrawing) -> Iterator[str]:
    things = [(placed.entry.key, placed.at) for placed in drawing.parts]
    things += [(moving.name, moving.at) for moving in drawing.moving if moving.at]
    for (one, at), (other, other_at) in combinations(things, 2):
        if at in around(other_at):
            yield f"{one} and {other} overlap at {_square(at)}"
    drawn = {point for conductor in drawing.conductors for point in conductor.points}
    drawn |= {pin.at for net in drawing.nets for pin in net.pins}
    for name, at in things:
        if struck := drawn & around(at):
            yield f"a conductor or a part's end runs into {name} at {_square(min(struck))}"


def _misjoined(drawing: PostDrawing) -> Iterator[str]:
    """Two conductors are one wherever they share a point, unless both run straight across each other."""
    ends: list[tuple[Point, str]] = [(earth.at, EARTH) for earth in drawing.earths]
    ends += [(terminal.at, terminal.spot.prefix + terminal.name) for terminal in drawing.terminals]
    for placed in drawing.parts:
        ends += [(placed.pin(-1).at, placed.part.a), (placed.pin(1).at, placed.part.b)]
    passing: dict[Point, list[tuple[int, Point | None]]] = defaultdict(list)
    for n, (points, _) in enumerate(drawing.conductors):
        for before, at, after in zip([None, *points], points, [*points[1:], None], strict=False):
            passing[at].append((n, before and after and (abs(after[0] - before[0]), abs(after[1] - before[1]))))
    pins = {at for at, _ in ends}
    links = [(str(earth.at), EARTH) for earth in drawing.earths] + [(str(at), str(at)) for at in pins]
    for at, here in passing.items():
        if at in pins or len(here) != 2 or {axis for _, axis in here} != {(2, 0), (0, 2)}:
            links += [(f"run {n}", str(at)) for n, _ in here]
    piece_of = islands(links)
    nodes: dict[str, dict[str, Point]] = defaultdict(dict)
    pieces: dict[str, dict[str, Point]] = defaultdict(dict)
    for at, node in ends:
        nodes[piece_of[str(at)]][node] = pieces[node][piece_of[str(at)]] = at
    for joined in nodes.values():
        if len(joined) > 1:
            yield "these nodes touch: " + ", ".join(f"{_own(node)} at {_square(at)}" for node, at in joined.items())
    for node, apart in pieces.items():
        if len(apart) > 1:
            yield f"no conductor can join the node {_own(node)}: {' and '.join(map(_square, apart.values()))}"


def _own(node: str) -> str:
    return node.split(".", 2)[-1]
