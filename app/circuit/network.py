"""Connected networks of parts, each solved alone and remembered by the positions of its contacts."""

from collections.abc import Iterable, Mapping, Sequence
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
        currents = dict(zip(closed, solve(list(closed.values())), strict=True))
        return tuple(currents.get(n) for n in range(len(self.parts)))


def networks(parts: Iterable[Part], slots: Mapping[str, int]) -> list[Network]:
    """Group parts that can affect one another. The earth is too large to carry one group's current to another."""
    live = [(part, [node for node in (part.a, part.b) if node != EARTH]) for part in parts]
    roots = islands((nodes[0], nodes[-1]) for _, nodes in live)
    groups: dict[str, list[Part]] = {}
    for part, nodes in live:
        groups.setdefault(roots[nodes[0]], []).append(part)
    return [Network(group, slots) for group in groups.values()]
