"""A trial's verdict, with its assumptions."""

import string
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from app.scenario.model import Post, Scenario
from app.study.drill import SECTION_KM
from app.study.prover import telling
from app.study.prover.machine import Act
from app.study.prover.moves import HAZARD, Moves, Trial
from app.study.prover.search import MOST_STATES, Search
from app.systems.system import System
from app.words import phrase

ALWAYS = (
    phrase(
        "proof.line",
        "Two trains run over the shortest line that shows the whole cycle: one behind the other, and on a single "
        "line also against each other. The hazard is a train entering a section that holds another.",
    ),
    phrase(
        "proof.trains",
        "A train is the order in which it meets signals and treadles. It may wait anywhere for any time. It obeys "
        "the arm, and passes one at stop only under a permissive block.",
    ),
    phrase("proof.second", "A following train reaches the first post only when the first is out of sight from there."),
    phrase(
        "proof.no_orders",
        "There is no telephone and there are no written orders. Bells are heard as they are beaten. A crank is "
        "turned all the way or half of it. Counters and tapes are not told apart.",
    ),
)
PROMPT = phrase(
    "proof.prompt",
    "Keepers take their duties in any order, and do what is due at once before a train moves further. What the "
    "rules merely allow they may do at any moment.",
)
BY_KEEPERS = {
    "book": (PROMPT,),
    "one-slip": (
        PROMPT,
        phrase(
            "proof.slip",
            "Once, one keeper leaves out a duty and believes it done, or works any control or beats any code of the "
            "table unbidden. Breaking a seal is no slip.",
        ),
    ),
    "any": (phrase("proof.any", "Keepers do whatever the locks allow, but break no seal."),),
}
ONE_FAULT = phrase(
    "proof.fault",
    "One fault comes at any place and moment, and stays. A storm current is one pulse of either sign. Weak "
    "batteries fall to a half, or to nothing.",
)


@dataclass(frozen=True)
class Slip:
    instrument: str
    control: str
    value: str | None
    omitted_rule: str | None
    """None if the action is an added one."""


@dataclass(frozen=True)
class Verdict:
    verdict: Literal["safe", "unsafe", "unknown"]
    states: int
    drill: str | None
    complete: bool
    """False if the search met its limit. Then a drill may not be the shortest, nor the slips all."""
    disturbed: bool
    fatal_slips: list[Slip]
    assumptions: list[str]
    """Phrase keys."""


@dataclass(frozen=True)
class Deadlock:
    possible: bool | None
    """None if the search met its limit."""
    drill: str | None


def proof_line(system: System) -> Scenario:
    names = string.ascii_uppercase[: system.proof_posts]
    posts = [Post(id=name, name=name, km=n * SECTION_KM) for n, name in enumerate(names)]
    return Scenario(id="proof", title="Proof", system=system.id, posts=posts)


def prove(
    system: System, trial: Trial, most_states: int = MOST_STATES, progress: Callable[[int], object] | None = None
) -> Verdict:
    moves = Moves(proof_line(system), trial)
    search = Search(
        moves, whole=trial.keepers == "one-slip" and trial.slips == 1, most_states=most_states, progress=progress
    )
    acts = (moves.machine.causes.items[move.what] for move in search.fatal_slips())
    slips = {
        Slip(telling.instrument(moves.scenario, act), act.control, act.value, act.duty and act.duty.rule.key)
        for act in acts
        if isinstance(act, Act)
    }
    return Verdict(
        "unsafe" if search.unsafe else "safe" if search.complete else "unknown",
        search.states,
        telling.as_drill(moves, search.path_to(HAZARD), "expect hazards >= 1") if search.unsafe else None,
        search.complete,
        search.disturbed,
        sorted(slips, key=lambda slip: (slip.instrument, slip.control, slip.value or "", slip.omitted_rule or "")),
        [*ALWAYS, *BY_KEEPERS[trial.keepers], *([ONE_FAULT] if trial.fault else [])],
    )


def deadlock(system: System, most_states: int = MOST_STATES) -> Deadlock:
    """Whether fault-free working by the book can leave a train standing for good."""
    moves = Moves(proof_line(system), Trial())
    search = Search(moves, whole=True, most_states=most_states)
    if not search.complete:
        return Deadlock(None, None)
    stuck = search.deadlock()
    ending = "# From here the rules never bring both trains through."
    return Deadlock(bool(stuck), stuck and telling.as_drill(moves, search.path_to(stuck), ending))
