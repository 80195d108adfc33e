"""The game's own `Block`, put into any state and stepped. Whatever has been worked out once is remembered."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from app.circuit.parts import Value
from app.mechanisms.apparatus import Apparatus, Effect
from app.mechanisms.fitting import Spot
from app.mechanisms.plant import Plant
from app.mechanisms.works import Locked
from app.protocol.events import Event
from app.railway.block import Block
from app.railway.faults import Faults
from app.railway.itinerary import Mark
from app.railway.journal import Journal
from app.railway.window import Passing, look_out
from app.rules import codes
from app.rules.rulebook import Duty, Seen
from app.scenario.model import Fault, Scenario

Item = TypeVar("Item", bound=Hashable)
Sight = tuple[Seen | None, Seen | None, bool, bool]


class Numbering(Generic[Item]):
    """Small numbers for large things, so that states are quick to compare."""

    def __init__(self) -> None:
        self.items: list[Item] = []
        self._numbers: dict[Item, int] = {}

    def of(self, item: Item) -> int:
        number = self._numbers.setdefault(item, len(self.items))
        if number == len(self.items):
            self.items.append(item)
        return number


class _Recalling(Apparatus):
    """It stands at a numbered arrangement of its parts, and solves each movement from there only once."""

    def __init__(self, plant: Plant) -> None:
        super().__init__(plant)
        self.arrangements: Numbering[tuple[Value, ...]] = Numbering()
        fittings = plant.fittings.values()
        counted = (plant.slots[fitting.full(name)] for fitting in fittings for name in fitting.tallies)
        self._tallies = {slot: self.values[slot] for slot in counted}
        self._known: dict[Hashable, tuple[int, list[Effect]] | str] = {}
        self.number = self._number()

    def _number(self) -> int:
        for slot, value in self._tallies.items():
            self.values[slot] = value
        return self.arrangements.of(tuple(self.values))

    def stand_at(self, number: int) -> None:
        self.number, self.values = number, list(self.arrangements.items[number])

    def operate(self, spot: Spot, control: str, value: str | None, at_ms: int = 0) -> list[Effect]:
        return self._recall((spot, control, value), lambda: Apparatus.operate(self, spot, control, value))

    def force(self, name: str, values: tuple[Value, ...], at_ms: int = 0) -> list[Effect]:
        return self._recall((name, values), lambda: Apparatus.force(self, name, values))

    def _recall(self, movement: Hashable, move: Callable[[], list[Effect]]) -> list[Effect]:
        if (known := self._known.get(key := (self.number, movement))) is None:
            self.restore(self.values)
            try:
                effects = [effect for effect in move() if effect.kind in ("stroke", "shown")]
                known = (self._number(), effects)
            except Locked as locked:
                known = locked.reason
            self._known[key] = known
        if isinstance(known, str):
            raise Locked(known)
        self.stand_at(known[0])
        return known[1]


class Stir(NamedTuple):
    """An indication that has moved, or with the name `bell` a code that was heard."""

    post: str
    toward: str
    name: str
    value: Value


class _Unwritten(Journal):
    """A search keeps no log, but only what the keepers saw and heard of the last movement."""

    def __init__(self, ids: list[str]) -> None:
        super().__init__(ids)
        self.stirs: list[Stir] = []

    def add(self, event: Event) -> None:
        if event["type"] == "shown":
            self.stirs.append(Stir(event["post"], event["toward"], event["indication"], event["value"]))
        elif event["type"] == "heard":
            self.stirs.append(Stir(event["post"], event["from"], "bell", event["code"]))


class Act(NamedTuple):
    """A control worked: for a duty, or with none unbidden. If `omitted`, the keeper only believes it done."""

    spot: Spot
    control: str
    value: str | None
    duty: Duty | None = None
    omitted: bool = False


@dataclass(frozen=True)
class Repair:
    fault: Fault


Cause = Act | Fault | Repair | tuple[Mark, ...]
Indoors = tuple[int, tuple[int, ...]]
"""The numbers of the apparatus's arrangement, and of each desk's notes."""


class Machine:
    def __init__(self, scenario: Scenario, *, ruled: bool) -> None:
        """Unless the keepers are `ruled`, what they see and remember is not kept."""
        self.scenario = scenario
        self.apparatus = _Recalling(scenario.plant)
        self._journal = _Unwritten(scenario.ids)
        self.block = Block(self.apparatus, scenario.rulebook, self._journal, books=False)
        self.faults = Faults(scenario, self.block)
        self.desks = list(self.block.desks.values()) if ruled else []
        self.causes: Numbering[Cause] = Numbering()
        self.indoors: Numbering[Indoors] = Numbering()
        self._notes: Numbering[tuple[tuple[str, Value], ...]] = Numbering()
        self._views: Numbering[tuple[Sight, ...]] = Numbering()
        self._shown: dict[int, list[dict[str, Value]]] = {}
        self._after: dict[tuple[int, int, int], int | None] = {}
        self._stirs: dict[tuple[int, int, int], tuple[Stir, ...]] = {}
        self.at_rest = self._save()

    def view(self, trains: list[Passing]) -> int:
        """The number of what all the keepers see from their windows."""
        for desk in self.desks:
            look_out(desk, trains)
        sights = ((desk.going, desk.coming, desk.station_free, desk.admitted_in_sight) for desk in self.desks)
        return self._views.of(tuple(sights))

    def position(self, indoors: int, spot: Spot, name: str) -> Value:
        values = self.apparatus.arrangements.items[self.indoors.items[indoors][0]]
        return values[self.apparatus.plant.local_slots[spot][name]]

    def is_clear(self, indoors: int, signal: Mark) -> bool:
        return self.position(indoors, signal.spot, signal.position) == "clear"

    def known_at(self, indoors: int, view: int, post: int) -> Hashable:
        """All that one keeper sees and remembers."""
        arrangement, notes = self.indoors.items[indoors]
        desks = zip(self.desks, self._shown_in(arrangement), notes, self._views.items[view], strict=True)
        return tuple(
            (tuple(shown.values()), noted, sight) for desk, shown, noted, sight in desks if desk.site.spot.post == post
        )

    def duties(self, indoors: int, view: int) -> list[Act]:
        self._load(indoors, view)
        spots = (desk.site.spot for desk in self.desks)
        return [Act(spot, duty.control, duty.value, duty) for spot in spots for duty in self.block.duties(spot)]

    def after(self, indoors: int, view: int, cause: int) -> int | None:
        """None if a lock prevents it."""
        key = (indoors, view, cause)
        if key not in self._after:
            self._load(indoors, view)
            try:
                self._happen(self.causes.items[cause])
                self._after[key], self._stirs[key] = self._save(), tuple(self._journal.stirs)
            except Locked:
                self._after[key] = None
        return self._after[key]

    def stirs(self, indoors: int, view: int, cause: int) -> tuple[Stir, ...]:
        """What the keepers see and hear of a cause, even for a moment."""
        return () if self.after(indoors, view, cause) is None else self._stirs[indoors, view, cause]

    def _happen(self, cause: Cause) -> None:
        block = self.block
        block.deeds.clear()
        self._journal.stirs.clear()
        if isinstance(cause, Fault):
            self.faults.state.standing.clear()
            self.faults.set(cause)
        elif isinstance(cause, Repair):
            self.faults.state.standing[:] = [cause.fault]
            self.faults.repair(cause.fault)
        elif not isinstance(cause, Act):
            for mark in cause:
                block.meet(mark, "")
        elif cause.omitted and cause.duty:
            block.take_as_done(cause.spot, cause.duty)
        elif cause.control == "ring":
            block.ring(cause.spot, codes.rhythm(cause.value or "1"), cause.duty)
        else:
            block.work(block.deed(cause.spot, cause.control, cause.value, cause.duty), 0)

    def _shown_in(self, arrangement: int) -> list[dict[str, Value]]:
        if arrangement not in self._shown:
            self.apparatus.stand_at(arrangement)
            self._shown[arrangement] = [self.apparatus.shown(desk.site.spot) for desk in self.desks]
        return self._shown[arrangement]

    def _load(self, indoors: int, view: int) -> None:
        arrangement, notes = self.indoors.items[indoors]
        self.apparatus.stand_at(arrangement)
        loaded = zip(self.desks, self._shown_in(arrangement), notes, self._views.items[view], strict=True)
        for desk, shown, noted, sight in loaded:
            desk.shown, desk.notes = shown.copy(), dict(self._notes.items[noted])
            desk.going, desk.coming, desk.station_free, desk.admitted_in_sight = sight

    def _save(self) -> int:
        notes = tuple([self._notes.of(tuple(desk.notes.items())) for desk in self.desks])
        return self.indoors.of((self.apparatus.number, notes))
