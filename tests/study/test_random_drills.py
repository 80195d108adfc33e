"""The prover against the full simulation: where it says safe, no random drill reaches a hazard."""

import os

import pytest

from app.study import comparison, findings
from app.study.prover.moves import Trial
from app.systems import REGISTRY
from tests.support.wanderer import Wanderer

SEEDS = range(int(os.environ.get("DRILL_SEEDS", "4")))


@pytest.mark.slow
@pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
def test_no_random_drill_reaches_a_hazard_where_the_prover_says_safe(system):
    row = findings.table()[system.id]["trials"]
    for name, trial in comparison.trials(system).items():
        if row[name]["verdict"] == "safe" and row[name]["applicable"]:
            for seed in SEEDS:
                wanderer = Wanderer(system, trial, seed)
                assert not wanderer.reaches_a_hazard(), "\n".join([f"# {name}, seed {seed}", *wanderer.lines])


@pytest.mark.parametrize(
    ("system", "trial"),
    [
        ("hall", Trial(fault="earth")),
        ("tyer", Trial("one-slip")),
        ("rodary", Trial(fault="surge")),
        ("lartigue-closed", Trial(fault="cross")),
        ("hodgson", Trial("any")),
    ],
)
def test_random_drills_do_find_a_hazard_where_there_is_one(system, trial):
    assert any(Wanderer(REGISTRY[system], trial, seed).reaches_a_hazard() for seed in range(200))
