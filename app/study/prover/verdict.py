"""A trial's verdict, with its assumptions."""

import string
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from app.scenario.model import Post, Scenario
from app.study.drill import SECTION_KM
from app.study.prover import telling
from app.study.prover.failures import is_applicable
from app.study.prover.false_clears import FalseClears, HiddenFalseClears, signs
from app.study.prover.machine import Act, Machine
from app.study.prover.moves import Moves, Trial
from app.study.prover.search import MOST_STATES, Search
from app.systems.system import System
from app.words import phrase

ALWAYS = (
    phrase(
        "proof.line",
        "{trains} trains run over the shortest line that shows the whole cycle: one behind the other, and on a single "
        "line also against each other. When wires touch, one more runs on the other track. The hazard is a train "
        "entering a section that holds another.",
    ),
    phrase(
        "proof.section",
        "A train has left a section when its tail is past the far post, or inside a home signal at stop. A train "
        "that follows it past that signal is a hazard too. On a single line the section ends at the home signal.",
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
            "In a slip a keeper leaves out a duty and believes it done, or works any control or beats any code of the "
            "table unbidden. A starter so pulled is left for the train. Breaking a seal is no slip.",
        ),
    ),
    "any": (phrase("proof.any", "Keepers do whatever the locks allow, but break no seal."),),
}
FAULTS = phrase(
    "proof.fault",
    "Faults of one kind come and go, one at a time, at any place and moment. Batteries weaken at one post only, to "
    "three quarters, a half, a quarter or nothing.",
)
STORM = phrase(
    "proof.storm",
    "A storm is up to {pulses} pulses of either sign, at any places and moments. No train moves during a pulse.",
)
FALSE_CLEAR = phrase(
    "proof.false_clear",
    "A false clear is the sender’s instrument showing clear where sound apparatus would not. Where no lever works the "
    "starter, its arm is judged instead, and is false if it is clear behind a train. Home signals are not compared. "
    "A false clear is fleeting if it lasts only for a pulse. It is hidden if until then no keeper has seen or heard "
    "anything that sound working never brings him. An answer that fails to come is not counted as a warning.",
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
    """Phrase keys. Their blanks are the trial's `trains` and `pulses`."""
    applicable: bool
    """False if the system has nothing that the fault could touch. The verdict is then that of a sound line."""


@dataclass(frozen=True)
class FalseClear:
    outcome: Literal["never", "fleeting", "noticed", "hidden", "unknown"]
    """The worst that can happen. `fleeting` lasts only for a pulse, and `unknown` means that a search met its limit."""
    drill: str | None


@dataclass(frozen=True)
class Deadlock:
    possible: bool | None
    """None if the search met its limit."""
    drill: str | None


def proof_line(system: System) -> Scenario:
    names = string.ascii_uppercase[: system.proof_posts]
    posts = [Post(id=name, name=name, km=n * SECTION_KM) for n, name in enumerate(names)]
    return Scenario(id="proof", title="Proof", system=system.id, posts=posts)


@lru_cache(maxsize=2)
def _machine(system: System, *, ruled: bool) -> Machine:
    """The searches of one system share whatever any of them has worked out."""
    return Machine(proof_line(system), ruled=ruled)


def prove(
    system: System, trial: Trial, most_states: int = MOST_STATES, progress: Callable[[int], object] | None = None
) -> Verdict:
    moves = Moves(_machine(system, ruled=trial.is_ruled), trial)
    search = Search(
        moves, whole=trial.keepers == "one-slip" and trial.slips == 1, most_states=most_states, progress=progress
    )
    acts = (moves.machine.causes.items[move.what] for move in search.fatal_slips())
    slips = {
        Slip(telling.instrument(moves.scenario, act.spot), act.control, act.value, act.duty and act.duty.rule.key)
        for act in acts
        if isinstance(act, Act)
    }
    hazard, assumptions = search.found, [*ALWAYS, *BY_KEEPERS[trial.keepers]]
    if trial.fault:
        assumptions.append(STORM if trial.fault == "surge" else FAULTS)
    return Verdict(
        "unsafe" if hazard else "safe" if search.complete else "unknown",
        search.states,
        hazard and telling.as_drill(moves, search.path_to(hazard), "expect hazards >= 1"),
        search.complete,
        search.disturbed,
        sorted(slips, key=lambda slip: (slip.instrument, slip.control, slip.value or "", slip.omitted_rule or "")),
        assumptions,
        is_applicable(moves.scenario, trial.fault),
    )


def false_clear(system: System, trial: Trial, most_states: int = MOST_STATES) -> FalseClear | None:
    """Whether the trial's fault can show one to keepers who go by the book. None if there is nothing to ask."""
    machine = _machine(system, ruled=True)
    if not (trial.fault and is_applicable(machine.scenario, trial.fault) and signs(machine.scenario)):
        return None
    twin, by_the_book = _machine(system, ruled=False), replace(trial, keepers="book")
    found = _worse(FalseClear("never", None), FalseClears(machine, twin, by_the_book, fleeting=True), most_states)
    if found.outcome == "fleeting":
        found = _worse(found, FalseClears(machine, twin, by_the_book), most_states)
    if found.outcome == "noticed":
        found = _worse(found, HiddenFalseClears(machine, twin, by_the_book), most_states)
    return found


def _worse(known: FalseClear, moves: FalseClears, most_states: int) -> FalseClear:
    """What these moves can show, or else what is `known` already."""
    search = Search(moves, whole=False, most_states=most_states)
    if not (end := search.found):
        return known if search.complete else replace(known, outcome="unknown")
    drill = telling.as_drill(moves, search.path_to(end), telling.false_clear(moves, end))
    if isinstance(moves, HiddenFalseClears):
        return FalseClear("hidden", drill)
    return FalseClear("noticed" if moves.shows_clear(end, moves.signs[end.false_sign]) else "fleeting", drill)


def deadlock(system: System, most_states: int = MOST_STATES) -> Deadlock:
    """Whether fault-free working by the book can leave a train standing for good."""
    moves = Moves(_machine(system, ruled=True), Trial())
    search = Search(moves, whole=True, most_states=most_states)
    if not search.complete:
        return Deadlock(None, None)
    stuck = search.deadlock()
    ending = "# From here the rules never bring both trains through."
    return Deadlock(bool(stuck), stuck and telling.as_drill(moves, search.path_to(stuck), ending))
