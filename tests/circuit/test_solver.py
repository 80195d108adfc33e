from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.circuit.network import Network
from app.circuit.parts import Part
from app.circuit.solver import EARTH, Branch, solve

HAND_WORKED = {
    "a battery, a line and a coil": ([(EARTH, "a", 20, 12), ("a", "b", 30), ("b", EARTH, 70)], [100, 100, 100]),
    "two coils side by side": ([(EARTH, "a", 10, 9), ("a", EARTH, 30), ("a", EARTH, 60)], [300, 200, 100]),
    "opposed batteries": ([(EARTH, "a", 50, 10), ("a", "b", 100), (EARTH, "b", 50, 4)], [30, 30, -30]),
    "a cut wire": ([(EARTH, "a", 20, 12), ("a", "b", 30), ("c", EARTH, 70)], [0, 0, 0]),
    "a loop that never touches earth": ([("a", "b", 5, 3), ("b", "a", 25)], [100, 100]),
    "a gap that holds": ([(EARTH, "a", 100, 600), ("a", EARTH, 200), ("a", EARTH, 1, 0, 401)], [2000, 2000, 0]),
    "a gap that flashes, and spares the next": (
        [(EARTH, "a", 90, -2000), ("a", EARTH, 20, 0, 100), ("a", "b", 10), ("b", EARTH, 10), ("b", EARTH, 1, 0, 150)],
        [-20000, -10000, -10000, -10000, 0],
    ),
    "a balanced bridge": (
        [(EARTH, "t", 10, 7), ("t", "l", 30), ("l", EARTH, 60), ("t", "r", 60), ("r", EARTH, 120), ("l", "r", 5)],
        [100, 66.7, 66.7, 33.3, 33.3, 0],
    ),
}

nodes = st.sampled_from([EARTH, *"abcdef"])
branch = st.builds(Branch, nodes, nodes, st.floats(1, 500), st.sampled_from([0, 0, 1.5, -12, 24]), st.just(0))
networks = st.lists(branch, min_size=1, max_size=14)


@pytest.mark.parametrize("name", HAND_WORKED)
def test_hand_worked_networks(name):
    branches, milliamps = HAND_WORKED[name]
    assert solve([Branch(*each) for each in branches]) == milliamps


@given(networks)
def test_what_flows_into_a_node_flows_out(branches):
    net = Counter()
    for each, milliamps in zip(branches, solve(branches), strict=True):
        net[each.a] -= milliamps
        net[each.b] += milliamps
    assert all(abs(total) <= 0.05 * len(branches) + 1e-6 for total in net.values())


@given(networks)
def test_the_voltages_round_every_loop_sum_to_nothing(branches):
    """That is so exactly when some potential at each node explains every drop."""
    names = sorted({node for each in branches for node in each[:2]})
    joins = np.array([[(each.a == name) - (each.b == name) for name in names] for each in branches], float)
    drops = np.array([ma * each.ohms / 1000 - each.volts for each, ma in zip(branches, solve(branches), strict=True)])
    unexplained = drops - joins @ np.linalg.lstsq(joins, drops, rcond=None)[0]
    assert np.linalg.norm(unexplained) <= np.linalg.norm([each.ohms * 0.05 / 1000 for each in branches]) + 1e-6


@given(networks, st.lists(st.lists(st.booleans(), min_size=5, max_size=5), min_size=1, max_size=8))
def test_a_network_solved_change_by_change_equals_one_solved_whole(branches, settings):
    def switched(n, each):
        return Part(str(n), "contact", each.a, each.b, (str(n % 5),), lambda on: each[2:] if on else None)

    network = Network([switched(n, each) for n, each in enumerate(branches)], {str(n): n for n in range(5)})
    for setting in settings:
        closed = [n for n in range(len(branches)) if setting[n % 5]]
        whole = dict(zip(closed, solve([branches[n] for n in closed]), strict=True))
        assert list(network.flow(setting)) == pytest.approx([whole.get(n) for n in range(len(branches))], abs=0.11)
