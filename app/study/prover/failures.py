"""The faults that a trial tries: how they come, and how they go."""

from collections.abc import Iterator
from typing import NamedTuple

from app.railway.faults import possible
from app.scenario.model import Fault, Scenario
from app.study.prover.machine import Machine, Repair
from app.words import BadInput

WEAK_PERCENT = (75, 50, 25, 0)
PULSES = 4
NOTHING = -1


class Trouble(NamedTuple):
    """How far the faults have got."""

    repair: int = NOTHING
    """The cause that would mend the fault that stands, if one does."""
    pulses: int = 0
    place: int = NOTHING
    """The post whose batteries fail, or the section of a storm with no end. Keeping to one bounds the search."""


def fault_kinds(scenario: Scenario) -> list[str]:
    return list(dict.fromkeys(fault.kind for fault in possible(scenario)))


def is_applicable(scenario: Scenario, kind: str | None) -> bool:
    """False if there is no battery to weaken, or no second wire to touch."""
    if kind not in ("battery", "cross"):
        return True
    plant = scenario.plant
    return any(plant.networks_reading[slot] for name, slot in plant.slots.items() if name.split(".")[1:] == [kind])


def _faults_of_kind(scenario: Scenario, kind: str | None) -> Iterator[Fault]:
    if kind and kind not in (kinds := fault_kinds(scenario)):
        raise BadInput(f"{scenario.system} has no fault {kind[:30]!r} to search. Choose from: {', '.join(kinds)}.")
    for fault in possible(scenario) if is_applicable(scenario, kind) else ():
        if fault.kind == kind == "battery":
            yield from (fault.model_copy(update={"value": percent}) for percent in WEAK_PERCENT)
        elif fault.kind == kind and fault.value != "lightning":  # It jumps the plate, and reaches no coil.
            yield fault


class Failures:
    def __init__(self, machine: Machine, kind: str | None, most_pulses: int | None) -> None:
        """With no `most_pulses` a storm has any number, but keeps to one section."""
        scenario, number = machine.scenario, machine.causes.of
        faults = list(_faults_of_kind(scenario, kind))
        self._most_pulses = most_pulses
        self._faults = [(fault, number(fault), number(Repair(fault)), self._place(scenario, fault)) for fault in faults]

    def _place(self, scenario: Scenario, fault: Fault) -> int:
        if fault.kind == "battery":
            return scenario.post(fault.post)
        if fault.kind == "surge" and self._most_pulses is None:
            return scenario.spot(fault.post, fault.toward).section
        return NOTHING

    def after(self, trouble: Trouble) -> Iterator[tuple[int, Trouble]]:
        """Each cause that may come next, with the trouble that it leaves."""
        if trouble.repair != NOTHING:
            yield trouble.repair, Trouble(place=trouble.place)
            return
        for fault, cause, repair, place in self._faults:
            if trouble.place not in (NOTHING, place):
                continue
            if fault.kind != "surge":
                yield cause, Trouble(repair, place=place)
            elif self._most_pulses is None:
                yield cause, Trouble(place=place)
            elif trouble.pulses < self._most_pulses:
                yield cause, Trouble(pulses=trouble.pulses + 1)
