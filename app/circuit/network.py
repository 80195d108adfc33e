"""Connected networks of parts, each solved alone and remembered by the positions of its contacts."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import itemgetter

from app.circuit.parts import Part, Value
from app.circuit.solver import EARTH, Branch, islands, solve

Flow = tuple[float | None, ...]
"""Milliamps in each part of a network; None in one that stands open."""

REMEMBERED = 4096


class Network:
    def __init__(self, parts: Sequence[Part], slots: Mapping[str, int]) -> None:
        self.parts = parts
        self._reads = [[slots[name] for name in part.reads] for part in parts]
        self.slots = sorted({slot for reads in self._reads for slot in reads})
        self._setting = itemgetter(*self.slots) if self.slots else len
        self._flows: dict[object, Flow] = {}

    def flow(self, values: Sequence[Value]) -> Flow:
        setting = self._setting(values)
        flow = self._flows.get(setting)
        if flow is None:
            if len(self._flows) >= REMEMBERED:
                self._flows.clear()
            flow = self._flows[setting] = self._solve(values)
        return flow

    def _solve(self, values: Sequence[Value]) -> Flow:
        closed = {}
        for n, (part, reads) in enumerate(zip(self.parts, self._reads, strict=True)):
            if terms := part.law(*(values[slot] for slot in reads)):
                closed[n] = Branch(part.a, part.b, *terms)
        # Open contacts cut a long network into pieces, and nearly all of those have been solved before.
        currents: dict[int, float] = {}
        for piece in _groups({n: branch[:2] for n, branch in closed.items()}):
            currents.update(zip(piece, _solved(tuple([closed[n] for n in piece])), strict=True))
        return tuple([currents.get(n) for n in range(len(self.parts))])


_solved = lru_cache(maxsize=REMEMBERED)(solve)


def _groups(ends: Mapping[int, tuple[str, str]]) -> list[list[int]]:
    """Those that can affect one another. The earth is too large to carry one group's current to another."""
    live = {n: (b if a == EARTH else a, a if b == EARTH else b) for n, (a, b) in ends.items()}
    roots = islands(live.values())
    groups: dict[str, list[int]] = {}
    for n, (node, _) in live.items():
        groups.setdefault(roots[node], []).append(n)
    return list(groups.values())


def networks(parts: Sequence[Part], slots: Mapping[str, int]) -> list[Network]:
    groups = _groups({n: (part.a, part.b) for n, part in enumerate(parts)})
    return [Network([parts[n] for n in group], slots) for group in groups]
