"""What can happen next, in a trial."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.railway import orders
from app.scenario.model import Scenario
from app.study.prover.failures import NOTHING, PULSES, Failures, Trouble
from app.study.prover.machine import Act, Machine
from app.study.prover.trains import NOT_OUT, Places, Stride, Way, workings

Keepers = Literal["book", "one-slip", "any"]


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
    pulses: int | None = PULSES
    """The most that a storm has. None is any number, all in one section."""
    trains: int = 2

    @property
    def is_ruled(self) -> bool:
        return self.keepers != "any"


class State(NamedTuple):
    indoors: int
    working: int
    places: Places
    slips: int = 0
    trouble: Trouble = Trouble()
    forgotten: tuple[int, ...] = ()
    """The duties that keepers believe they have done, for as long as they stand."""
    twin: int = NOTHING
    """In a search for a false clear: how sound apparatus would stand."""
    false_sign: int = NOTHING
    """In that search: the instrument that has just shown one."""


HAZARD = State(NOTHING, NOTHING, ())


class Move(NamedTuple):
    kind: Literal["drive", "work", "slip", "fault"]
    what: int
    """The train, counted from 0, or else the number of the machine's cause."""


class _Due(NamedTuple):
    """The numbers of the acts that the rules call for."""

    now: list[int]
    in_time: list[int]
    allowed: list[int]


def _controls(scenario: Scenario, *, whole_codes: bool) -> Iterator[Act]:
    for spot, fitting in scenario.plant.fittings.items():
        for name, control in fitting.controls.items():
            values: list[str | None] = [*control.values] or [None]
            if name == "ring":
                table = scenario.rulebook.codes(fitting.site) if whole_codes else ()
                values = [*dict.fromkeys(["1", *(code.beats for code in table)])]
            elif control.most:
                values.append(str((control.whole or control.most) // 2))
            yield from (Act(spot, name, value) for value in values if name != "seal")


class Moves:
    def __init__(self, machine: Machine, trial: Trial) -> None:
        scenario, ruled = machine.scenario, trial.is_ruled
        self.machine, self.scenario, self.trial = machine, scenario, trial
        # Touching wires lead one track's currents into the instruments of the other.
        self.workings = workings(scenario, trial.trains, both_tracks=trial.fault == "cross")
        number, acts = machine.causes.of, list(_controls(scenario, whole_codes=ruled))
        self._free = [number(act) for act in acts if not ruled or (act.spot.post == 0 and act.control in trial.free)]
        self._added = [(number(act), act) for act in acts if not trial.only or act.control in trial.only]
        self._failures = Failures(machine, trial.fault, trial.pulses)
        self._strides = [
            [[number(stride.marks) for stride in way.strides] for way in working.ways] for working in self.workings
        ]
        self._views: dict[tuple[int, Places, tuple[bool, ...]], int] = {}
        self._due: dict[tuple[int, int], _Due] = {}
        self._restless: dict[State, bool] = {}

    def starts(self) -> list[State]:
        return [State(self.machine.at_rest, n, working.start) for n, working in enumerate(self.workings)]

    def is_sought(self, state: State) -> bool:
        return state == HAZARD

    def is_over(self, state: State) -> bool:
        return state.places == tuple(way.end for way in self.workings[state.working].ways)

    def after(self, state: State) -> Iterator[tuple[Move, State]]:
        view = self.view(state)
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
        for cause, trouble in self._failures.after(state.trouble):
            if after_ := self._worked(state, view, cause):
                yield Move("fault", cause), after_._replace(trouble=trouble)

    def cause_of(self, state: State, move: Move) -> int | None:
        """None if a train only comes out."""
        if move.kind != "drive":
            return move.what
        place = state.places[move.what]
        return None if place == NOT_OUT else self._strides[state.working][move.what][place]

    def _caused(self, state: State, view: int, cause: int) -> State:
        """The state with the apparatus and the notes as a cause leaves them. What is locked changes nothing."""
        indoors = self.machine.after(state.indoors, view, cause)
        return state if indoors is None or indoors == state.indoors else state._replace(indoors=indoors)

    def _held(self, indoors: int, way: Way, place: int) -> bool:
        signal = way.strides[place].signal if 0 <= place < way.end else None
        return signal is not None and not self.machine.is_clear(indoors, signal)

    def view(self, state: State) -> int:
        trains = list(zip(self.workings[state.working].ways, state.places, strict=True))
        held = tuple([self._held(state.indoors, way, place) for way, place in trains])
        if (view := self._views.get(key := (state.working, state.places, held))) is None:
            seen = [way.passing(place, waiting=held[n]) for n, (way, place) in enumerate(trains) if place != NOT_OUT]
            view = self._views[key] = self.machine.view(seen)
        return view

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
        after = self._caused(state, view, cause)
        return None if after == state else self._remind(after)

    def _remind(self, state: State) -> State:
        if not state.forgotten:
            return state
        due = self._duties(state.indoors, self.view(state)).now
        return state._replace(forgotten=tuple(cause for cause in state.forgotten if cause in due))

    def _pressing(self, state: State, view: int) -> list[tuple[int, State]]:
        causes = (cause for cause in self._duties(state.indoors, view).now if cause not in state.forgotten)
        return [(cause, after) for cause in causes if (after := self._worked(state, view, cause))]

    def _goes_round(self, state: State) -> bool:
        """Keepers who answer each other for ever, as a fault may make them, must not keep the trains from moving."""
        trail: list[State] = []
        here = state
        while here not in self._restless and here not in trail and (pressing := self._pressing(here, self.view(here))):
            trail.append(here)
            here = pressing[0][1]
        circle = trail[trail.index(here) :] if here in trail else []
        self._restless.update((each, each in circle) for each in trail)
        return self._restless[state]

    def _drives(self, state: State, view: int) -> Iterator[tuple[Move, State]]:
        working, places = self.workings[state.working], state.places
        for train, (way, place) in enumerate(zip(working.ways, places, strict=True)):
            held = self._held(state.indoors, way, place) and self.scenario.apparatus.permissive_s is None
            if place == way.end or held:
                continue
            move, moved = Move("drive", train), (*places[:train], place + 1, *places[train + 1 :])
            if place != NOT_OUT and self._endangers(state, train, way.strides[place]):
                yield move, HAZARD
            elif working.has_room(train, moved):
                cause = self.cause_of(state, move)
                after = state if cause is None else self._caused(state, view, cause)
                yield move, self._remind(after._replace(places=moved))

    def _endangers(self, state: State, train: int, stride: Stride) -> bool:
        """Whether a train's stride is the hazard."""
        working = self.workings[state.working]
        if stride.enters:
            for other in working.trains_in(state.places, stride.enters):
                home = working.ways[other].home_behind(state.places[other], stride.enters.facing)
                if home is None or self.machine.is_clear(state.indoors, home):
                    return True
        inside = working.trains_in(state.places, stride.admitted.facing) if stride.admitted else []
        return any(other < train for other in inside)

    def _slips(self, state: State, view: int, due: _Due, pressing: list[int]) -> Iterator[tuple[Move, State]]:
        causes, only = self.machine.causes, self.trial.only
        for cause in pressing:
            act = causes.items[cause]
            if isinstance(act, Act) and act.duty and (not only or act.duty.rule.key in only):
                omission = causes.of(act._replace(omitted=True))
                after = self._caused(state, view, omission)._replace(forgotten=tuple(sorted([*state.forgotten, cause])))
                yield Move("slip", omission), self._remind(after)
        called_for = {act[:3] for group in due for cause in group if isinstance(act := causes.items[cause], Act)}
        for cause, act in self._added:
            if act[:3] not in called_for and (after_ := self._worked(state, view, cause)):
                yield Move("slip", cause), self._left_so(after_, act)

    def _left_so(self, state: State, act: Act) -> State:
        """A keeper who pulls his starter unbidden means the train to go, and does not put it straight back."""
        if (act.control, act.value) != ("starter", "clear"):
            return state
        due = ((cause, self.machine.causes.items[cause]) for cause in self._duties(state.indoors, self.view(state)).now)
        undoing = (cause for cause, duty in due if isinstance(duty, Act) and duty[:2] == act[:2])
        return state._replace(forgotten=tuple(sorted({*state.forgotten, *undoing})))
