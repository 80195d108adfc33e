"""What the prover has found of every system, as `lineclear compare` last wrote it."""

import json
import string
from functools import cache
from pathlib import Path
from typing import Any, Literal

from app.study.claims import THREE_TRAINS, Claim
from app.systems.system import System

FILE = Path(__file__).with_name("findings.json")
STUCK_ARM = "arm"
MORE_SLIPS = "more-slips"
FALSE_CLEAR = "false-clear-"
"""Before a trial's name, it names the drill that shows that trial's false clear."""

Grade = Literal["inapplicable", "safe", "blind", "truthful", "fleeting", "noticed", "hidden", "unsafe", "unknown"]


@cache
def table() -> dict[str, Any]:
    return json.loads(FILE.read_text(encoding="utf-8")) if FILE.exists() else {}


def first_line(system: System, posts: int) -> str:
    posts = min(max(posts, system.posts[0]), system.posts[-1])
    return f"line {system.id} {' '.join(string.ascii_uppercase[:posts])}"


def counterexample(system_id: str, trial: str) -> str | None:
    part = "false_clears" if trial.startswith(FALSE_CLEAR) else "trials"
    found: str | None = table().get(system_id, {}).get(part, {}).get(trial.removeprefix(FALSE_CLEAR), {}).get("drill")
    return found


def grades(system_id: str, trial: str) -> list[Grade]:
    """What a fault can do, worst first. It is `safe` only with no hazard and no false clear.

    A system is `blind` if it has no hazard, and no indicator that could be false. Where the rules themselves allow a
    hazard, that is not laid to the fault, which is `truthful` if it shows no false clear.
    """
    row = table()[system_id]
    if trial not in row["trials"] or not row["trials"][trial]["applicable"]:
        return ["inapplicable"]
    verdict, false_clear = row["trials"][trial]["verdict"], row["false_clears"].get(trial, {}).get("outcome")
    if counterexample(system_id, "book"):
        return ["truthful" if false_clear in ("never", None) else false_clear]
    if found := list(dict.fromkeys(each for each in (verdict, false_clear) if each not in ("safe", "never", None))):
        return found
    return ["safe" if false_clear else "blind"]


def pulses(system_id: str, trial: str) -> int:
    """How many a storm needs for a counterexample, at the fewest."""
    return sum(line.startswith("surge") for line in (counterexample(system_id, trial) or "").splitlines())


def slips_trial(system_id: str) -> str | None:
    """The trial that reaches a hazard with the fewest slips."""
    trials = ("book", THREE_TRAINS, "one-slip", MORE_SLIPS)
    return next((trial for trial in trials if counterexample(system_id, trial)), None)


def fatal_slips(system_id: str) -> list[dict[str, Any]]:
    """Those that are fatal alone. Part of a crank's turn is left out where the whole turn is fatal too."""
    slips = table()[system_id]["trials"]["one-slip"].get("fatal_slips", [])
    return [slip for slip in slips if not (str(slip["value"]).isdigit() and {**slip, "value": None} in slips)]


def par(system_id: str) -> int | None:
    """The fewest controls that must be worked to get two trains into one section."""
    drill = counterexample(system_id, "any")
    return None if drill is None else sum(":" in line.partition(" ")[0] for line in drill.splitlines())


def outcome(claim: Claim) -> tuple[str, list[str]]:
    """`holds`, `fails` or `unknown`, and for each trial that disproves the claim the name of its counterexample."""
    against, unknown = [], False
    for name in claim.trials:
        verdict = table()[claim.system]["trials"][name]["verdict"]
        unknown |= "unknown" in grades(claim.system, name)
        if verdict == "unsafe":
            against.append(name)
        elif claim.denies_false_clears and counterexample(claim.system, FALSE_CLEAR + name):
            against.append(FALSE_CLEAR + name)
    return "fails" if against else "unknown" if unknown else "holds", against
