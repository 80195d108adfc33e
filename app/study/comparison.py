"""Every trial of every system: what `lineclear compare` writes into the findings."""

from dataclasses import asdict
from typing import Any, get_args

from app.study.claims import CLAIMS, LONG_STORMS, OWN_TRIALS, THREE_TRAINS
from app.study.findings import MORE_SLIPS, STUCK_ARM
from app.study.prover.failures import fault_kinds
from app.study.prover.moves import Keepers, Trial
from app.study.prover.verdict import Verdict, deadlock, false_clear, proof_line, prove
from app.systems.system import System

KEPT = ("verdict", "states", "drill", "disturbed", "fatal_slips")
MOST_SLIPS = 3


def fault_trials(system: System) -> dict[str, Trial]:
    """Their keepers go by the book."""
    of_each_kind = {kind: Trial(fault=kind) for kind in fault_kinds(proof_line(system))}
    return of_each_kind | LONG_STORMS


def trials(system: System) -> dict[str, Trial]:
    found = {keepers: Trial(keepers) for keepers in get_args(Keepers)}
    found |= {THREE_TRAINS: Trial(trains=3)} | fault_trials(system)
    for claim in CLAIMS:
        found |= claim.trials if claim.system == system.id else {}
    return found | OWN_TRIALS.get(system.id, {})


def row(system: System) -> dict[str, Any]:
    verdicts = {name: prove(system, trial) for name, trial in trials(system).items()}
    fewest_slips, further = _fewest_slips(system, verdicts)
    if further:
        verdicts[MORE_SLIPS] = further
    asked = {name: false_clear(system, trial) for name, trial in fault_trials(system).items() if name != STUCK_ARM}
    return {
        "deadlock": asdict(deadlock(system)),
        "trials": {name: _kept(verdict) for name, verdict in verdicts.items()},
        "fewest_slips": fewest_slips,
        "false_clears": {name: asdict(found) for name, found in asked.items() if found},
    }


def _fewest_slips(system: System, verdicts: dict[str, Verdict]) -> tuple[int | None, Verdict | None]:
    """How many are fatal, or None if `MOST_SLIPS` are too few; and the last further search that it took to tell."""
    for slips, name in ((0, "book"), (0, THREE_TRAINS), (1, "one-slip")):
        if verdicts[name].drill:
            return slips, None
    if not verdicts["any"].drill:
        return None, None
    for slips in range(2, MOST_SLIPS + 1):
        if (further := prove(system, Trial("one-slip", slips=slips))).drill:
            return slips, further
    return None, further


def _kept(verdict: Verdict) -> dict[str, Any]:
    fields = asdict(verdict)
    return {name: fields[name] for name in KEPT if fields[name]} | {"applicable": verdict.applicable}
