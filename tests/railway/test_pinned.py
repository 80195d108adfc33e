import pytest

from app.railway.simulate import simulate
from app.scenarios import bundled, find_scenario
from tests.railway.pinned import read_pins

ADVICE = "If that is meant, run `python -m tests.railway.pinned`, and say why in the commit."


def test_every_bundled_scenario_is_pinned():
    assert sorted(read_pins()) == sorted(scenario.id for scenario in bundled()), ADVICE


@pytest.mark.parametrize("name", read_pins())
def test_a_run_is_as_it_was_pinned(name):
    assert simulate(find_scenario(name)) == read_pins()[name], f"The run has changed. {ADVICE}"
