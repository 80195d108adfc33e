"""Connected networks of parts, each solved alone and remembered by the positions of its contacts."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from app.circuit.parts import Part, Value
from app.circuit.solver import EARTH, Branch, islands, solve

Flow = tuple[float | None, ...]
"""Milliamps in each part of a network; None in one that stands open."""

REMEMBERED = 4096


class _Solution(NamedTuple):
    """Never changed once made, for rooms and threads share a network."""

    positions: list[Value]
    closed: dict[int, Branch]
    flow: Flow


class Network:
    def __init__(self, parts: Sequence[Part], slots: Mapping[str, int]) -> None:
        self.parts = parts
        self._reads = [[slots[name] for name in part.reads] for part in parts]
        self.slots = sorted({slot for reads in self._reads for slot in reads})
        self._setting = itemgetter(*self.slots) if self.slots else len
        self._flows: dict[object, Flow] = {}
        self._last: _Solution | None = None
        readers: dict[int, list[int]] = {slot: [] for slot in self.slots}
        at_node: dict[str, list[int]] = {}
        for n, part in enumerate(parts):
            for slot in self._reads[n]:
                readers[slot].append(n)
            for node in {part.a, part.b} - {EARTH}:
                at_node.setdefault(node, []).append(n)
        self._readers = list(readers.values())
        self._touching = [(*{n, *at_node.get(p.a, ()), *at_node.get(p.b, ())},) for n, p in enumerate(parts)]

    def flow(self, values: Sequence[Value]) -> Flow:
        setting = self._setting(values)
        flow = self._flows.get(setting)
        if flow is None:
            if len(self._flows) >= REMEMBERED:
                self._flows.clear()
            flow = self._flows[setting] = self._solve(values)
        return flow

    def _solve(self, values: Sequence[Value]) -> Flow:
        """Open contacts cut a long network into pieces. Only those that differ from the last solution are solved."""
        positions, stale = [values[slot] for slot in self.slots], set(range(len(self.parts)))
        if last := self._last:
            changes = zip(self._readers, last.positions, positions, strict=True)
            stale = {n for readers, old, new in changes if old != new for n in readers}
        closed = dict(last.closed) if last else {}
        flow: list[float | None] = list(last.flow) if last else [None] * len(self.parts)
        for n in stale:
            part = self.parts[n]
            if terms := part.law(*(values[slot] for slot in self._reads[n])):
                closed[n] = Branch(part.a, part.b, *terms)
            else:
                closed.pop(n, None)
                flow[n] = None
        unsolved = {other for n in stale for other in self._touching[n] if other in closed}
        while unsolved:
            piece = self._piece(unsolved.pop(), closed)
            unsolved.difference_update(piece)
            for n, current in zip(piece, _solved(tuple([closed[n] for n in piece])), strict=True):
                flow[n] = current
        self._last = solution = _Solution(positions, closed, tuple(flow))
        return solution.flow

    def _piece(self, first: int, closed: Mapping[int, Branch]) -> list[int]:
        piece, edge = {first}, [first]
        while edge:
            found = [n for n in self._touching[edge.pop()] if n in closed and n not in piece]
            piece.update(found)
            edge += found
        return sorted(piece)


_solved = lru_cache(maxsize=REMEMBERED)(solve)


def networks(parts: Sequence[Part], slots: Mapping[str, int]) -> list[Network]:
    """The groups that can affect one another. The earth is too large to carry one group's current to another."""
    ends = [(part.b if part.a == EARTH else part.a, part.a if part.b == EARTH else part.b) for part in parts]
    roots = islands(ends)
    groups: dict[str, list[Part]] = {}
    for part, (node, _) in zip(parts, ends, strict=True):
        groups.setdefault(roots[node], []).append(part)
    return [Network(group, slots) for group in groups.values()]
