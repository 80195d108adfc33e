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
    """The current in each branch from `a` to `b`, in milliamps rounded to 0.1."""
    if not any(branch.volts for branch in branches):
        return [0.0] * len(branches)
    # A group that floats free of earth has no potential of its own, so one of its nodes is taken as zero.
    roots = islands((branch.a, branch.b) for branch in branches)
    row = {node: n for n, node in enumerate(node for node, root in roots.items() if node != root)}
    zero = len(row)
    conductance = np.zeros((zero + 1, zero + 1))
    injected = np.zeros(zero + 1)
    ends = [(row.get(branch.a, zero), row.get(branch.b, zero)) for branch in branches]
    for (a, b), branch in zip(ends, branches, strict=True):
        siemens = 1 / branch.ohms
        conductance[a, a] += siemens
        conductance[b, b] += siemens
        conductance[a, b] -= siemens
        conductance[b, a] -= siemens
        injected[a] -= branch.volts * siemens
        injected[b] += branch.volts * siemens
    volts: list[float] = [*np.linalg.solve(conductance[:zero, :zero], injected[:zero]).tolist(), 0.0]
    return [
        round(1000 * (volts[a] - volts[b] + branch.volts) / branch.ohms, 1) + 0.0  # + 0.0 turns -0.0 to 0.0
        for (a, b), branch in zip(ends, branches, strict=True)
    ]
