"""Nodal analysis of resistances and voltages, with earth as the reference."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

EARTH = "earth"


class Branch(NamedTuple):
    """A resistance between two nodes, in series with a voltage that drives current from `a` to `b`."""

    a: str
    b: str
    ohms: float
    volts: float = 0.0
    flash_volts: float = 0.0
    """If not 0, it is a spark gap, which conducts only once this voltage stands across it."""


def islands(links: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Map each node to one node of its connected group: to earth, where the group touches it."""
    parent: dict[str, str] = {}

    def root(node: str) -> str:
        while parent.setdefault(node, node) != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for a, b in links:
        first, second = root(a), root(b)
        if first == EARTH:
            first, second = second, first
        parent[first] = second
    return {node: root(node) for node in list(parent)}


def solve(branches: Sequence[Branch]) -> list[float]:
    """The current in each branch from `a` to `b`, in milliamps rounded to 0.1.

    Of several spark gaps the most strained flashes first, which may spare the others.
    """
    if not any(branch.volts for branch in branches):
        return [0.0] * len(branches)
    gaps = {n for n, branch in enumerate(branches) if branch.flash_volts}
    while True:
        volts = _potentials([branch for n, branch in enumerate(branches) if n not in gaps])
        drops = [volts.get(branch.a, 0.0) - volts.get(branch.b, 0.0) for branch in branches]
        strain, gap = max(((abs(drops[n]) / branches[n].flash_volts, n) for n in gaps), default=(0.0, 0))
        if strain < 1:
            break
        gaps.remove(gap)
    return [
        0.0 if n in gaps else round(1000 * (drops[n] + branch.volts) / branch.ohms, 1) + 0.0  # turns -0.0 to 0.0
        for n, branch in enumerate(branches)
    ]


def _potentials(branches: Sequence[Branch]) -> dict[str, float]:
    """By node. Earth is zero and is left out, as is one node of each group that floats free of it."""
    roots = islands((branch.a, branch.b) for branch in branches)
    row = {node: n for n, node in enumerate(node for node, root in roots.items() if node != root)}
    zero = len(row)
    conductance = np.zeros((zero + 1, zero + 1))
    injected = np.zeros(zero + 1)
    for branch in branches:
        a, b = row.get(branch.a, zero), row.get(branch.b, zero)
        siemens = 1 / branch.ohms
        conductance[a, a] += siemens
        conductance[b, b] += siemens
        conductance[a, b] -= siemens
        conductance[b, a] -= siemens
        injected[a] -= branch.volts * siemens
        injected[b] += branch.volts * siemens
    return dict(zip(row, np.linalg.solve(conductance[:zero, :zero], injected[:zero]).tolist(), strict=True))
