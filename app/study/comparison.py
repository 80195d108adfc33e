"""Every trial of every system: what `lineclear compare` writes into the findings."""

from dataclasses import asdict
from typing import Any, get_args

from app.study.claims import CLAIMS
from app.study.prover.moves import Keepers, Trial, fault_kinds
from app.study.prover.verdict import deadlock, proof_line, prove
from app.systems.system import System

KEPT = ("verdict", "states", "drill", "disturbed", "fatal_slips")


def trials(system: System) -> dict[str, Trial]:
    """A fault's trial has keepers who go by the book."""
    found = {keepers: Trial(keepers) for keepers in get_args(Keepers)}
    found |= {kind: Trial(fault=kind) for kind in fault_kinds(proof_line(system))}
    return found | {
        name: trial for claim in CLAIMS if claim.system == system.id for name, trial in claim.trials.items()
    }


def row(system: System) -> dict[str, Any]:
    verdicts = {name: asdict(prove(system, trial)) for name, trial in trials(system).items()}
    kept = {name: {field: verdict[field] for field in KEPT if verdict[field]} for name, verdict in verdicts.items()}
    return {"deadlock": asdict(deadlock(system)), "trials": kept}
