"""Comparing a railway with a log: what happened, what the instruments show, and where the trains are."""

from collections import Counter
from collections.abc import Iterable

from app.circuit.parts import Value
from app.mechanisms.fitting import Spot
from app.protocol.events import EVENTS, Event, ShownEvent, TrainEvent, values_of
from app.protocol.fields import FAULT_FIELDS
from app.railway import motion
from app.railway.railway import Railway
from app.scenario.model import Fault

NEAR_ENOUGH_M = 25

MILESTONES = ("left", "arrived", "called")
STORY = {name: declared.compared for name, declared in EVENTS.items() if declared.compared}
"""The events that the future depends on, and their fields that matter. Currents, sounds and wording may differ."""


def gist(event: Event) -> tuple[object, ...]:
    return (event["type"], *values_of(event, STORY[event["type"]]))


def story(events: Iterable[Event]) -> list[tuple[object, ...]]:
    return [(event["t"], *gist(event)) for event in events if event["type"] in STORY]


class Comparison:
    """It is given the log's records and the railway's own events, and says where the two now stand apart."""

    def __init__(self, railway: Railway, held: Iterable[Event]) -> None:
        self.railway = railway
        self.faults: list[Fault] = []
        """Those that stand, by the log."""
        self._shown: dict[tuple[Spot, str], Value] = {}
        self._moved: dict[tuple[Spot, str], None] = {}
        self._trains: dict[str, TrainEvent] = {}
        self._milestones: Counter[tuple[object, ...]] = Counter()
        """How many more times the log has each than the railway."""
        self.add_logged(held)

    def add_logged(self, records: Iterable[Event]) -> None:
        for record in records:
            if record["type"] == "shown":
                self._shown[self._indication(record)] = record["value"]
            elif record["type"] == "train" and record["state"] == "gone":
                self._trains.pop(record["id"], None)
            elif record["type"] == "train":
                self._trains[record["id"]] = record
            elif record["type"] in ("fault", "repair") and record["kind"] != "surge":
                fault = Fault.model_validate({field: record.get(field) for field in FAULT_FIELDS})
                self.faults = [each for each in self.faults if each != fault]
                if record["type"] == "fault":
                    self.faults.append(fault)
            self._note(record, 1)

    def add_made(self, events: Iterable[Event]) -> None:
        for event in events:
            self._note(event, -1)

    def _note(self, event: Event, count: int) -> None:
        if event["type"] == "shown":
            self._moved[self._indication(event)] = None
        elif event["type"] in MILESTONES:
            self._milestones[milestone := gist(event)] += count
            if not self._milestones[milestone]:
                del self._milestones[milestone]

    def _indication(self, event: ShownEvent) -> tuple[Spot, str]:
        return self.railway.scenario.spot(event["post"], event["toward"]), event["indication"]

    def wrong_indications(self) -> list[tuple[Spot, str, Value]]:
        """Of those that have moved since the last call, each that differs from the log, with the log's value.

        An indication that only the log has, or only today's instrument, cannot be wrong.
        """
        moved, self._moved = self._moved, {}
        wrong = []
        for spot, name in moved:
            shown, logged = self.railway.block.desks[spot].shown, self._shown.get((spot, name))
            if logged is not None and shown.get(name, logged) != logged:
                wrong.append((spot, name, logged))
        return wrong

    def stray_train(self) -> str | None:
        """A train that is not where the log has it, or has not passed the same posts."""
        if self._milestones:
            _, first_train, _ = next(iter(self._milestones))
            return str(first_train)
        now_ms, trains = self.railway.now_ms, {train.id: train for train in self.railway.traffic.trains.values()}
        for train_id in {**self._trains, **trains}:
            train, logged = trains.get(train_id), self._trains.get(train_id)
            if not (train and logged) or train.journey.wrecked != (logged["state"] == "wrecked"):
                return train_id
            logged_m = motion.state_at([motion.Leg(*leg) for leg in logged["legs"]], now_ms).along_m
            apart_m = abs(train.itinerary.direction * train.now(now_ms).along_m - logged_m)
            if apart_m > NEAR_ENOUGH_M and not train.journey.wrecked:
                return train_id
        return None
