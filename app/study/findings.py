"""What the prover has found of every system, as `lineclear compare` last wrote it."""

import json
import string
from functools import cache
from pathlib import Path
from typing import Any

from app.study.claims import Claim
from app.systems.system import System

FILE = Path(__file__).with_name("findings.json")


@cache
def table() -> dict[str, Any]:
    return json.loads(FILE.read_text(encoding="utf-8")) if FILE.exists() else {}


def first_line(system: System, posts: int) -> str:
    posts = min(max(posts, system.posts[0]), system.posts[-1])
    return f"line {system.id} {' '.join(string.ascii_uppercase[:posts])}"


def counterexample(system_id: str, trial: str) -> str | None:
    found: str | None = table().get(system_id, {}).get("trials", {}).get(trial, {}).get("drill")
    return found


def par(system_id: str) -> int | None:
    """The fewest controls that must be worked to get two trains into one section."""
    drill = counterexample(system_id, "any")
    return None if drill is None else sum(":" in line.partition(" ")[0] for line in drill.splitlines())


def outcome(claim: Claim) -> tuple[str, list[str]]:
    """`holds`, `fails` or `unknown`, and the trials that found a hazard."""
    verdicts = {name: table()[claim.system]["trials"][name]["verdict"] for name in claim.trials}
    unsafe = [name for name, verdict in verdicts.items() if verdict == "unsafe"]
    return "fails" if unsafe else "unknown" if "unknown" in verdicts.values() else "holds", unsafe
