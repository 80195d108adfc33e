"""Faults. Each is a change to a circuit, a mechanism or a train; what comes of it is left to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from app.circuit.parts import SURGES
from app.mechanisms.plant import WIRE_FAULTS
from app.protocol.events import FaultEvent, RepairEvent
from app.protocol.fields import FaultFields
from app.railway.block import Block
from app.railway.journal import draw
from app.scenario.model import TRAIN_FAULTS, Fault, PlannedFault, Scenario, TrainFault
from app.scenario.timetable import clock_text
from app.words import phrase

COMMON = {
    "break": phrase("fault.break", "Line wires cut"),
    "earth": phrase("fault.earth", "Line wires leak to earth"),
    "cross": phrase("fault.cross", "Line wires touch"),
    "surge": phrase("fault.surge", "Storm current"),
    "battery": phrase("fault.battery", "Weak batteries"),
    "mishear": phrase("fault.mishear", "Next answer to an enquiry misheard"),
    "failure": phrase("fault.failure", "Train fails"),
    "driver": phrase("fault.driver", "Driver misses a signal"),
    "lamp": phrase("fault.lamp", "Tail lamp missing"),
}


@dataclass
class Troubles:
    """The saved state."""

    standing: list[Fault] = field(default_factory=list)


class Faults:
    def __init__(self, scenario: Scenario, block: Block) -> None:
        self.scenario, self.block = scenario, block
        self.state = Troubles()

    def on_train(self, train_id: str, kind: TrainFault) -> Fault | None:
        return next((each for each in self.state.standing if each.train == train_id and each.kind == kind), None)

    def set(self, fault: Fault) -> None:
        if fault in self.state.standing:
            return
        self.block.journal.add(FaultEvent(type="fault", **_fields(fault)))
        if fault.kind == "surge":
            storm = self.scenario.spot(fault.post, fault.toward).prefix + "storm"
            self.block.force(storm, SURGES[str(fault.value)], 0)
        else:
            self.state.standing.append(fault)
            self._apply(fault)

    def repair(self, fault: Fault) -> None:
        if fault in self.state.standing:
            self.state.standing.remove(fault)
            self.block.journal.add(RepairEvent(type="repair", **_fields(fault)))
            self._apply(fault)

    def _apply(self, changed: Fault) -> None:
        """Two faults may bear on one part, which is sound only when both are mended."""
        if name := self._position(changed):
            left = [fault for fault in self.state.standing if self._position(fault) == name]
            if changed.kind == "battery":
                self.block.force(name, left[-1].value or 0 if left else 100)
            else:
                self.block.force(name, bool(left))

    def _position(self, fault: Fault) -> str | None:
        if fault.kind in (*TRAIN_FAULTS, "mishear"):
            return None
        if fault.kind == "battery":
            return f"{self.scenario.post(fault.post)}.battery"
        spot = self.scenario.spot(fault.post, fault.toward)
        if fault.kind in WIRE_FAULTS:
            return f"section{spot.section}.{fault.kind}"
        return f"{spot.prefix}fault.{fault.kind}"


def _fields(fault: Fault) -> FaultFields:
    return FaultFields(kind=fault.kind, post=fault.post, toward=fault.toward, train=fault.train, value=fault.value)


def possible(scenario: Scenario) -> list[Fault]:
    """Every fault that the apparatus of a line can suffer."""
    faults = [Fault(kind="battery", post=post, value=30) for post in scenario.ids]
    for spot, fitting in scenario.plant.fittings.items():
        post, toward = scenario.ids_of(spot)
        kinds = (*(WIRE_FAULTS if spot.side > 0 else ()), *fitting.faults)
        faults += [Fault(kind=kind, post=post, toward=toward) for kind in kinds]
        faults.append(Fault(kind="surge", post=post, toward=toward, value="positive"))
        faults.append(Fault(kind="surge", post=post, toward=toward, value="negative"))
        # No coil burns out here, so where there is no plate to jump, lightning is only another positive surge.
        if any(part.kind == "gap" for part in fitting.parts):
            faults.append(Fault(kind="surge", post=post, toward=toward, value="lightning"))
    return faults


def fault_label(scenario: Scenario, fault: Mapping[str, Any]) -> str:
    """The phrase key that names a fault."""
    own = (fitting.faults for fitting in scenario.plant.fittings.values())
    return next((labels[fault["kind"]] for labels in (COMMON, *own) if fault["kind"] in labels), str(fault["kind"]))


def drawn(scenario: Scenario, seed: int) -> list[PlannedFault]:
    """The scenario's random faults for this seed. They fall in the middle of the timetable."""
    wanted = scenario.random_faults
    if not wanted.count:
        return []
    on_trains = [Fault(kind=kind, train=train.id) for kind in TRAIN_FAULTS for train in scenario.trains]
    choice = [fault for fault in (*possible(scenario), *on_trains) if fault.kind in (wanted.kinds or [fault.kind])]
    kinds = sorted({fault.kind for fault in choice})
    span_ms = max(scenario.end_ms - scenario.start_ms, 60_000)
    planned = []
    for n in range(wanted.count if kinds else 0):
        kind = kinds[draw(len(kinds), seed, "kind", n)]
        alike = [fault for fault in choice if fault.kind == kind]
        fault = alike[draw(len(alike), seed, "place", n)]
        when: dict[str, object] = {
            "at": clock_text(scenario.start_ms + span_ms // 5 + draw(span_ms * 3 // 5, seed, "time", n))
        }
        if fault.train:
            origin = next(train.calls[0].post for train in scenario.trains if train.id == fault.train)
            when = {"on_train": fault.train, "on_post": origin, "after_s": 30}
        for_s = 60 + draw(wanted.longest_s - 59, seed, "length", n)
        planned.append(PlannedFault.model_validate({**fault.model_dump(), **when, "for_s": for_s}))
    return planned
