"""What can happen next, in a trial."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.railway import orders
from app.railway.faults import possible
from app.scenario.model import Fault, Scenario
from app.study.prover.machine import Act, Machine
from app.study.prover.trains import NOT_OUT, Stride, Way, pairs
from app.words import BadInput

Keepers = Literal["book", "one-slip", "any"]
WEAK_PERCENT = (50, 0)
NOTHING = -1


@dataclass(frozen=True)
class Trial:
    keepers: Keepers = "book"
    fault: str | None = None
    free: tuple[str, ...] = ()
    """Controls that the first post's keeper works whenever the locks allow, beside following the rules."""
    excused: tuple[str, ...] = ()
    """Rules that the first post's keeper may put off for as long as he likes."""
    only: tuple[str, ...] = ()
    """If not empty, the slips that are tried: rules to leave out, and controls to add."""
    slips: int = 1


class State(NamedTuple):
    indoors: int
    pair: int
    first: int
    second: int
    slips: int = 0
    failed: bool = False
    forgotten: int = NOTHING
    """The duty that a keeper believes he has done, for as long as it stands."""


HAZARD = State(NOTHING, NOTHING, NOTHING, NOTHING)


class Move(NamedTuple):
    kind: Literal["drive", "work", "slip", "fault"]
    what: int
    """The train, 0 or 1, or else the number of the machine's cause."""


class _Due(NamedTuple):
    """The numbers of the acts that the rules call for."""

    now: list[int]
    in_time: list[int]
    allowed: list[int]


def fault_kinds(scenario: Scenario) -> list[str]:
    return list(dict.fromkeys(fault.kind for fault in possible(scenario)))


def _faults(scenario: Scenario, kind: str | None) -> Iterator[Fault]:
    if kind and kind not in (kinds := fault_kinds(scenario)):
        raise BadInput(f"{scenario.system} has no fault {kind[:30]!r} to search. Choose from: {', '.join(kinds)}.")
    for fault in possible(scenario):
        if fault.kind == kind == "battery":
            yield from (fault.model_copy(update={"value": percent}) for percent in WEAK_PERCENT)
        elif fault.kind == kind:
            yield fault


def _controls(scenario: Scenario, *, whole_codes: bool) -> Iterator[Act]:
    for spot, fitting in scenario.plant.fittings.items():
        for name, control in fitting.controls.items():
            values: list[str | None] = [*control.values] or [None]
            if name == "ring":
                table = scenario.rulebook.codes(fitting.site) if whole_codes else ()
                values = [*dict.fromkeys(["1", *(code.beats for code in table)])]
            elif control.most:
                values.append(str(control.most // 2))
            yield from (Act(spot, name, value) for value in values if name != "seal")


class Moves:
    def __init__(self, scenario: Scenario, trial: Trial) -> None:
        ruled = trial.keepers != "any"
        self.scenario, self.trial, self.pairs = scenario, trial, pairs(scenario)
        self.machine = machine = Machine(scenario, ruled=ruled)
        number, acts = machine.causes.of, list(_controls(scenario, whole_codes=ruled))
        self._free = [number(act) for act in acts if not ruled or (act.spot.post == 0 and act.control in trial.free)]
        self._added = [(number(act), act) for act in acts if not trial.only or act.control in trial.only]
        self._faults = [number(fault) for fault in _faults(scenario, trial.fault)]
        self._strides = [[[number(stride.marks) for stride in way.strides] for way in pair] for pair in self.pairs]
        self._views: dict[tuple[int, int, int, bool, bool], int] = {}
        self._due: dict[tuple[int, int], _Due] = {}
        self._restless: dict[State, bool] = {}

    def starts(self) -> list[State]:
        return [State(self.machine.at_rest, n, 0, 0 if pair.opposing else NOT_OUT) for n, pair in enumerate(self.pairs)]

    def is_over(self, state: State) -> bool:
        first, second = self.pairs[state.pair]
        return (state.first, state.second) == (first.end, second.end)

    def after(self, state: State) -> Iterator[tuple[Move, State]]:
        view = self._view(state)
        due = self._duties(state.indoors, view)
        pressing = self._pressing(state, view)
        for cause, after in pressing:
            yield Move("work", cause), after
        time_passes = not pressing or self._goes_round(state)
        for cause in (*self._free, *due.allowed, *(due.in_time if time_passes else ())):
            if after_ := self._worked(state, view, cause):
                yield Move("work", cause), after_
        if time_passes:
            yield from self._drives(state, view)
        if self.trial.keepers == "one-slip" and state.slips < self.trial.slips:
            yield from self._slips(state._replace(slips=state.slips + 1), view, due, [cause for cause, _ in pressing])
        for cause in () if state.failed else self._faults:
            if after_ := self._worked(state._replace(failed=True), view, cause):
                yield Move("fault", cause), after_

    def _held(self, indoors: int, pair: int, train: int, place: int) -> bool:
        way = self.pairs[pair][train]
        signal = way.strides[place].signal if 0 <= place < way.end else None
        return signal is not None and not self.machine.is_clear(indoors, signal)

    def _view(self, state: State) -> int:
        indoors, pair, first, second = state[:4]
        key = (pair, first, second, self._held(indoors, pair, 0, first), self._held(indoors, pair, 1, second))
        if key not in self._views:
            trains = zip(self.pairs[pair], (first, second), key[3:], strict=True)
            seen = [way.passing(place, waiting=held) for way, place, held in trains if place != NOT_OUT]
            self._views[key] = self.machine.view(seen)
        return self._views[key]

    def _duties(self, indoors: int, view: int) -> _Due:
        if (due := self._due.get((indoors, view))) is None:
            due = self._due[indoors, view] = _Due([], [], [])
            for act in self.machine.duties(indoors, view):
                if act.duty and act.control not in orders.CONTROLS:
                    optional = act.duty.optional or (act.spot.post == 0 and act.duty.rule.key in self.trial.excused)
                    group = due.allowed if optional else due.in_time if act.duty.after_s else due.now
                    group.append(self.machine.causes.of(act))
        return due

    def _worked(self, state: State, view: int, cause: int) -> State | None:
        """None if it is locked, or changes nothing."""
        indoors = self.machine.after(state.indoors, view, cause)
        return None if indoors is None or indoors == state.indoors else self._remind(state._replace(indoors=indoors))

    def _remind(self, state: State) -> State:
        stands = state.forgotten == NOTHING or state.forgotten in self._duties(state.indoors, self._view(state)).now
        return state if stands else state._replace(forgotten=NOTHING)

    def _pressing(self, state: State, view: int) -> list[tuple[int, State]]:
        causes = (cause for cause in self._duties(state.indoors, view).now if cause != state.forgotten)
        return [(cause, after) for cause in causes if (after := self._worked(state, view, cause))]

    def _goes_round(self, state: State) -> bool:
        """Keepers who answer each other for ever, as a fault may make them, must not keep the trains from moving."""
        trail: list[State] = []
        here = state
        while here not in self._restless and here not in trail and (pressing := self._pressing(here, self._view(here))):
            trail.append(here)
            here = pressing[0][1]
        circle = trail[trail.index(here) :] if here in trail else []
        self._restless.update((each, each in circle) for each in trail)
        return self._restless[state]

    def _drives(self, state: State, view: int) -> Iterator[tuple[Move, State]]:
        pair, places = self.pairs[state.pair], (state.first, state.second)
        for train, (way, place) in enumerate(zip(pair, places, strict=True)):
            held = self._held(state.indoors, state.pair, train, place) and self.scenario.apparatus.permissive_s is None
            if place == way.end or held:
                continue
            other, indoors = places[1 - train], state.indoors
            if place != NOT_OUT:
                if other != NOT_OUT and self._endangers(indoors, way.strides[place], pair[1 - train], other):
                    yield Move("drive", train), HAZARD
                    continue
                indoors = self.machine.after(indoors, view, self._strides[state.pair][train][place]) or 0
            if train == 0:
                yield Move("drive", 0), self._remind(state._replace(indoors=indoors, first=place + 1))
            elif pair.has_room(other, place + 1):
                yield Move("drive", 1), self._remind(state._replace(indoors=indoors, second=place + 1))

    def _endangers(self, indoors: int, stride: Stride, other: Way, place: int) -> bool:
        """Whether a stride is the hazard, with the other train at this place."""
        if stride.enters and stride.enters.section in other.sections[place]:
            home = other.home_behind(place, stride.enters.facing)
            return home is None or self.machine.is_clear(indoors, home)
        return stride.admitted is not None and stride.admitted.section in other.sections[place]

    def _slips(self, state: State, view: int, due: _Due, pressing: list[int]) -> Iterator[tuple[Move, State]]:
        causes, only = self.machine.causes, self.trial.only
        for cause in pressing:
            act = causes.items[cause]
            if isinstance(act, Act) and act.duty and (not only or act.duty.rule.key in only):
                omission = causes.of(act._replace(omitted=True))
                indoors = self.machine.after(state.indoors, view, omission) or 0
                yield Move("slip", omission), self._remind(state._replace(indoors=indoors, forgotten=cause))
        called_for = {act[:3] for group in due for cause in group if isinstance(act := causes.items[cause], Act)}
        for cause, act in self._added:
            if act[:3] not in called_for and (after := self._worked(state, view, cause)):
                yield Move("slip", cause), after
