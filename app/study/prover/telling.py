"""A path of the search, written as a drill."""

from collections.abc import Iterator
from itertools import pairwise

from app.mechanisms.fitting import Spot
from app.scenario.model import Fault, Scenario
from app.study.drill import place_name, run_drill
from app.study.prover.false_clears import FalseClears
from app.study.prover.machine import Act, Repair
from app.study.prover.moves import Moves, State
from app.study.prover.search import Path
from app.study.prover.trains import NOT_OUT, Way
from app.words import say


def instrument(scenario: Scenario, spot: Spot) -> str:
    return ":".join(scenario.ids_of(spot))


def statement(scenario: Scenario, act: Act) -> str:
    return " ".join(filter(None, (instrument(scenario, act.spot), act.control, act.value)))


def fault_statement(fault: Fault) -> str:
    if fault.kind == "surge":
        return f"surge {fault.post}:{fault.toward} {fault.value}"
    if fault.kind == "battery":
        return f"fault {fault.post} battery {fault.value}"
    return f"fault {fault.post}{'-' if fault.kind in ('break', 'earth', 'cross') else ':'}{fault.toward} {fault.kind}"


def _act(scenario: Scenario, act: Act, *, slip: bool) -> str:
    if act.omitted and act.duty:
        step = say(f"{act.duty.rule.key}.step", post=scenario.ids[act.spot.toward], code=act.value)
        return f"# The slip: {scenario.ids[act.spot.post]} leaves out “{step}”"
    return statement(scenario, act) + "  # The slip: no rule calls for this." * slip


def _placing(scenario: Scenario, train: int, way: Way) -> str:
    return f"train {train + 1} {scenario.ids[way.itinerary.origin]} {scenario.ids[way.itinerary.goal]}"


def _lines(moves: Moves, path: Path) -> Iterator[str]:
    scenario, start = moves.scenario, path[0][0] if path else moves.starts()[0]
    ways = moves.workings[start.working].ways
    yield f"line {scenario.system} {' '.join(scenario.ids)}"
    yield from (_placing(scenario, train, ways[train]) for train, place in enumerate(start.places) if place != NOT_OUT)
    for state, (kind, what) in path:
        if kind == "drive":
            way, place = ways[what], state.places[what]
            goal = place_name(scenario, way.itinerary.direction * way.places_m[place + 1])
            yield _placing(scenario, what, way) if place == NOT_OUT else f"drive {what + 1} to {goal}"
        elif isinstance(cause := moves.machine.causes.items[what], Fault):
            yield fault_statement(cause)
        elif isinstance(cause, Repair):
            yield "repair"
        else:
            assert isinstance(cause, Act)
            yield _act(scenario, cause, slip=kind == "slip")


def as_drill(moves: Moves, path: Path, ending: str) -> str:
    """A train's strides are joined into one drive, unless the full simulation then takes another course."""
    lines = [*_lines(moves, path), ending]
    joined = [line for line, later in pairwise(lines) if not (line.startswith("drive") and line[:8] == later[:8])]
    text = "\n".join([*joined, ending, ""])
    return "\n".join([*lines, ""]) if run_drill(text) else text


def false_clear(moves: FalseClears, end: State) -> str:
    """The ending of a drill that shows one."""
    sign = moves.signs[end.false_sign]
    where = f"{instrument(moves.scenario, sign.spot)} {sign.name}"
    if not moves.shows_clear(end, sign):
        return f"# The false clear: {where} showed clear while that lasted, as sound apparatus would not."
    value = moves.machine.position(end.indoors, sign.spot, sign.name)
    comment = f"# The false clear: {where} says that the section is free, as sound apparatus would not."
    return f"{comment}\nexpect {where} = {value}"
