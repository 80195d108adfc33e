"""Conductors on a square mesh: straight where they can be, crossing only at right angles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

Point = tuple[int, int]
Links = dict[Point, set[Point]]

STEP, OFF_SQUARE, BEND, CROSSING, DOORSTEP, LETTERING = 10, 1, 35, 70, 45, 120
ATTEMPTS = 6


class Pin(NamedTuple):
    """Where a conductor ends. `outward` points away from the part; `sign` is 1 if the part's current leaves here."""

    at: Point
    outward: Point
    part: str = ""
    sign: int = 0


@dataclass
class Net:
    """The pins of one node. The first is the root, and `trunk` is a run that the author has drawn."""

    name: str
    pins: list[Pin] = field(default_factory=list)
    trunk: Sequence[Point] = ()


class Conductor(NamedTuple):
    """It runs from one junction or pin to the next. Its current is the sum of those that it `carries`."""

    points: list[Point]
    carries: list[tuple[str, int]]


@dataclass
class Board:
    xs: range
    ys: range
    solid: set[Point] = field(default_factory=set)
    lettered: set[Point] = field(default_factory=set)


def lay_out(board: Board, nets: Sequence[Net]) -> dict[str, Links]:
    """Short conductors are laid first, and one that is shut in goes first next time. It may stay unfinished."""
    order = sorted(nets, key=lambda net: (not net.trunk, _span(net)))
    for _ in range(ATTEMPTS):
        router = _Router(board, nets)
        shut_in = [net for net in order if not router.lay(net)]
        if not shut_in:
            break
        order = shut_in + [net for net in order if net not in shut_in]
    return router.laid


def conductors(net: Net, links: Links) -> Iterator[Conductor]:
    """Cut a laid tree at its pins and junctions. Each piece points towards the root."""
    ends = {pin.at for pin in net.pins}

    def beyond(point: Point, came: Point | None) -> Iterator[Conductor]:
        for first in sorted(links[point] - {came}):
            path = [point, first]
            while path[-1] not in ends and len(links[path[-1]]) == 2:
                path += links[path[-1]] - {path[-2]}
            further = list(beyond(path[-1], path[-2]))
            carries = [(pin.part, pin.sign) for pin in net.pins if pin.at == path[-1] and pin.part]
            carries += [each for conductor in further if conductor.points[-1] == path[-1] for each in conductor.carries]
            yield from further
            yield Conductor(path[::-1], carries)

    return beyond(net.pins[0].at, None)


def _span(net: Net) -> int:
    xs, ys = zip(*(pin.at for pin in net.pins), strict=True)
    return int(max(xs) - min(xs) + max(ys) - min(ys))


def _walk(corners: Sequence[Point]) -> Iterator[Point]:
    """Every mesh point on the way: across first, then up or down."""
    yield from corners[:1]
    for (x, y), (to_x, to_y) in pairwise(corners):
        while (x, y) != (to_x, to_y):
            x, y = (x + (1 if to_x > x else -1), y) if x != to_x else (x, y + (1 if to_y > y else -1))
            yield x, y


class _Router:
    def __init__(self, board: Board, nets: Sequence[Net]) -> None:
        self.board = board
        self.pins = {pin.at: net.name for net in nets for pin in net.pins}
        self.doorsteps = {(x + dx, y + dy): net.name for net in nets for (x, y), (dx, dy), _, _ in net.pins}
        self.laid: dict[str, Links] = {}
        self.taken: dict[Point, Point | None] = {}
        """The axis along which another conductor may still cross a point, if any."""

    def lay(self, net: Net) -> bool:
        links: Links = defaultdict(set)
        trunk = list(_walk(net.trunk)) or [net.pins[0].at]
        self._join(links, trunk)
        wanted = {pin.at: pin.outward for pin in net.pins}
        while left := wanted.keys() - links.keys():
            if not (path := self._search(net.name, links, wanted, left)):
                break
            self._join(links, path)
        while loose := [at for at, near in links.items() if len(near) == 1 and at not in wanted]:
            for near in links.pop(loose[0]):
                links[near].discard(loose[0])
        for at, near_points in links.items():
            axes = {(abs(y - at[1]), abs(x - at[0])) for x, y in near_points}
            self.taken[at] = axes.pop() if len(near_points) == 2 and len(axes) == 1 and at not in self.taken else None
        self.laid[net.name] = links
        return not left

    @staticmethod
    def _join(links: Links, path: Sequence[Point]) -> None:
        links.setdefault(path[0], set())
        for a, b in pairwise(path):
            links[a].add(b)
            links[b].add(a)

    def _search(self, name: str, links: Links, wanted: dict[Point, Point], left: set[Point]) -> list[Point]:
        """The cheapest way from what is laid to the nearest pin that is `left`."""
        goal = min(left, key=lambda pin: (min(abs(pin[0] - x) + abs(pin[1] - y) for x, y in links), abs(pin[0]), pin))
        starts = sorted((at for at in links if at not in self.taken), key=lambda at: (abs(at[0]), at))
        heap: list[tuple[int, int, int, Point, tuple[Point, ...]]] = [
            (0, n, 0, (0, 0) if links[at] else wanted.get(at, (0, 0)), (at,)) for n, at in enumerate(starts)
        ]
        count, seen = len(heap), set()
        while heap:
            _, _, cost, heading, path = heappop(heap)
            x, y = at = path[-1]
            if at in left:
                return list(path)
            if (at, heading) in seen:
                continue
            seen.add((at, heading))
            out = 1 if x > 0 else -1  # so that an instrument and its mirror image choose alike
            for dx, dy in [heading] if at in self.taken else [(out, 0), (0, 1), (-out, 0), (0, -1)]:
                to = (x + dx, y + dy)
                if to in links or to in path[-2:] or (toll := self._toll(name, to, (abs(dx), abs(dy)))) is None:
                    continue
                bends = (heading not in ((0, 0), (dx, dy))) + (to in left and wanted[to] != (-dx, -dy))
                total, count = cost + toll + BEND * bends, count + 1
                ahead = STEP * (abs(goal[0] - to[0]) + abs(goal[1] - to[1]))
                heappush(heap, (total + ahead, count, total, (dx, dy), (*path, to)))
        return []

    def _toll(self, name: str, to: Point, axis: Point) -> int | None:
        board = self.board
        if to[0] not in board.xs or to[1] not in board.ys or to in board.solid or self.pins.get(to, name) != name:
            return None
        if self.taken.get(to, axis) != axis:
            return None
        return (
            STEP
            + OFF_SQUARE * (to[axis[0]] % 2)
            + CROSSING * (to in self.taken)
            + DOORSTEP * (self.doorsteps.get(to, name) != name)
            + LETTERING * (to in board.lettered)
        )
