"""A railway's state as plain JSON data, and back.

What is saved outlives the code that saved it, so it never points into a list that code computes. Posts, trains and
signals go by their ids, positions by their names, and a train's progress by its place on the line. Any change to
this shape needs a new version, and a step in `app/game/upgrade.py`.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, cast

from pydantic import TypeAdapter

from app.circuit.parts import Value
from app.railway import motion, timers
from app.railway.block import Beating
from app.railway.faults import Troubles
from app.railway.keepers import Keeper, Staff
from app.railway.marker import MarkerState
from app.railway.railway import Railway
from app.railway.traffic import Movements
from app.railway.train import Journey, Train
from app.scenario.model import Fault, PlannedFault, Scenario, TrainFault


class _Timer(NamedTuple):
    kind: str
    subject: str
    at_ms: int


@dataclass
class _Desk:
    post: str
    toward: str
    notes: dict[str, Value]
    book: dict[str, Value]


@dataclass
class _Code:
    """A code that is still being beaten. Each of its `bells` is a post, a neighbour and a time."""

    post: str
    toward: str
    times: list[int]
    bells: list[tuple[str, str, int]]


@dataclass
class _Driving:
    """The fields of a train's `Journey` that are saved just as they are."""

    legs: list[motion.Leg]
    aim: tuple[float, float]
    call: int
    leaves_ms: int | None
    ready: bool
    held_since_ms: int
    whistle_ms: int
    halt_ms: int
    caution_m: float
    warned_m: float
    follows_to_home: bool
    wrecked: bool


@dataclass
class _Train(_Driving):
    passed_m: float
    """It has met every mark up to here, and none beyond."""
    held_at: str | None
    authority: list[tuple[str, str]]
    """The post and the kind of each signal that it may pass at stop."""


@dataclass
class _Saved:
    seed: int
    now_ms: int
    over: bool
    timers: list[_Timer]
    positions: dict[str, Value]
    desks: list[_Desk]
    codes: list[_Code]
    keepers: dict[str, Keeper]
    pace: float
    trains: dict[str, _Train]
    not_yet_due: list[str]
    in_yard: list[str]
    standing_faults: list[Fault]
    drawn_faults: list[PlannedFault]
    """They are drawn from the faults that the apparatus can suffer, which a later release may add to."""
    finished: int
    arrived: int
    hazards: int
    collisions: int
    breaches: int
    charged_ms: dict[str, int]


SHAPE = TypeAdapter(_Saved)


def save(railway: Railway) -> dict[str, Any]:
    ids, block, traffic = railway.scenario.ids, railway.block, railway.traffic
    movements, marks = traffic.state, railway.marker.state
    named = railway.scenario.ids_of

    saved = _Saved(
        seed=railway.seed,
        now_ms=railway.now_ms,
        over=railway.over,
        timers=_save_timers(railway),
        positions=block.apparatus.save(),
        desks=[_Desk(*named(spot), desk.notes, desk.book) for spot, desk in block.desks.items()],
        codes=[
            _Code(*named(spot), beating.times, [(*named(bell), at_ms) for bell, at_ms in beating.bells])
            for spot, beating in block.beating.items()
        ],
        keepers=dict(zip(ids, railway.keepers.state.keepers, strict=True)),
        pace=railway.keepers.state.pace,
        trains={train.id: _save_train(train, ids) for train in traffic.trains.values()},
        not_yet_due=[traffic.services[number].id for _, number in traffic.due[movements.booked :]],
        in_yard=[traffic.services[number].id for number in movements.in_yard],
        standing_faults=railway.faults.state.standing,
        drawn_faults=railway.drawn,
        finished=movements.finished,
        arrived=movements.arrived,
        hazards=movements.hazards,
        collisions=movements.collisions,
        breaches=marks.breaches,
        charged_ms={ids[post]: at_ms for post, at_ms in marks.charged_ms.items()},
    )
    data: dict[str, Any] = SHAPE.dump_python(saved, mode="json")
    return data


def load(scenario: Scenario, data: dict[str, Any]) -> Railway:
    """Whatever a later release has added to an apparatus or a rulebook starts from its place of rest."""
    saved = SHAPE.validate_python(data)
    railway = Railway(scenario, saved.seed, drawn_faults=saved.drawn_faults)
    railway.journal.now_ms, railway.journal.events, railway.over = saved.now_ms, [], saved.over
    _load_block(railway, saved)
    _load_timers(railway, saved.timers)
    _load_traffic(railway, saved)
    railway.faults.state = Troubles(saved.standing_faults)
    railway.keepers.state = Staff([saved.keepers[post] for post in scenario.ids], saved.pace)
    railway.marker.state = MarkerState(
        saved.breaches, {scenario.post(post): ms for post, ms in saved.charged_ms.items()}
    )
    for post in range(len(scenario.posts)):
        railway.keepers.review(post, railway.traffic.in_sight(post))
    return railway


def _load_block(railway: Railway, saved: _Saved) -> None:
    block, spot_of = railway.block, railway.scenario.spot
    block.apparatus.load(saved.positions)
    for kept in saved.desks:
        spot = spot_of(kept.post, kept.toward)
        desk = block.desks[spot]
        desk.shown = block.apparatus.shown(spot)
        desk.notes.update(kept.notes)
        desk.book.update(kept.book)
    for code in saved.codes:
        spot = spot_of(code.post, code.toward)
        bells = [(spot_of(post, toward), at_ms) for post, toward, at_ms in code.bells]
        block.beating[spot] = Beating(spot, code.times, bells)


class _Names(NamedTuple):
    """What a snapshot calls the things that timers know by number."""

    trains: list[str]
    posts: list[str]
    planned: list[str]


def _names(railway: Railway) -> _Names:
    scenario = railway.scenario
    trains = [service.id for service in railway.traffic.services]
    planned = planned_names(len(scenario.faults), len(railway.drawn), len(scenario.slips))
    return _Names(trains, scenario.ids, planned)


def planned_names(faults: int, drawn: int, slips: int) -> list[str]:
    """What a snapshot calls each entry of `Railway.planned`."""
    counts = {"fault": faults, "drawn": drawn, "slip": slips}
    return [f"{kind} {n}" for kind, count in counts.items() for n in range(1, count + 1)]


def _save_timers(railway: Railway) -> list[_Timer]:
    names = _names(railway)
    return [_Timer(timer.kind, _subject(names, timer), at_ms) for timer, at_ms in railway.journal.agenda.items()]


def _subject(names: _Names, timer: timers.Timer) -> str:
    """The name of what a timer is about."""
    match timer:
        case timers.DriverLooks() | timers.WreckIsCleared():
            return names.trains[timer.train]
        case timers.KeeperLooks():
            return names.posts[timer.post]
        case timers.MishapStrikes() | timers.PlannedFaultMends():
            return names.planned[timer.number]
        case timers.TreadleRises():
            return timer.position
        case timers.TrainIsCured():
            return f"{timer.fault}:{timer.train_id}"
        case timers.YardLooks() | timers.RunEnds():
            return ""


def _load_timers(railway: Railway, saved: list[_Timer]) -> None:
    # A treadle that a later release has taken out need not rise again.
    positions = railway.block.apparatus.plant.slots
    kept = [timer for timer in saved if timer.kind != "treadle" or timer.subject in positions]
    names = _names(railway)
    railway.journal.agenda = {_timer(names, kind, subject): at_ms for kind, subject, at_ms in kept}


def _timer(names: _Names, kind: str, subject: str) -> timers.Timer:
    """The timer that was saved under these names."""
    match kind:
        case "train":
            return timers.DriverLooks(names.trains.index(subject))
        case "wreck":
            return timers.WreckIsCleared(names.trains.index(subject))
        case "keeper":
            return timers.KeeperLooks(names.posts.index(subject))
        case "planned":
            return timers.MishapStrikes(names.planned.index(subject))
        case "mend":
            return timers.PlannedFaultMends(names.planned.index(subject))
        case "treadle":
            return timers.TreadleRises(subject)
        case "cure":
            fault, _, train_id = subject.partition(":")
            return timers.TrainIsCured(cast(TrainFault, fault), train_id)
        case "yard":
            return timers.YardLooks()
        case "close":
            return timers.RunEnds()
    raise ValueError(f"There is no timer of the kind {kind!r}.")


def _driving(source: Journey | _Train) -> dict[str, Any]:
    return {field.name: getattr(source, field.name) for field in fields(_Driving)}


def _save_train(train: Train, ids: list[str]) -> _Train:
    journey, marks = train.journey, train.itinerary.marks
    return _Train(
        **_driving(journey),
        passed_m=marks[journey.step - 1].along_m if journey.step else train.itinerary.start_m,
        held_at=None if journey.held_at is None else ids[journey.held_at],
        authority=[(ids[marks[step].spot.post], marks[step].kind) for step in journey.authority],
    )


def _load_traffic(railway: Railway, saved: _Saved) -> None:
    traffic = railway.traffic
    numbers = {service.id: number for number, service in enumerate(traffic.services)}
    to_come = {numbers[train] for train in saved.not_yet_due}
    traffic.due.sort(key=lambda due: due[1] in to_come)
    traffic.load(
        Movements(
            booked=len(traffic.due) - len(to_come),
            in_yard=[numbers[train] for train in saved.in_yard],
            journeys=[Journey(numbers[train], **_driving(kept)) for train, kept in saved.trains.items()],
            finished=saved.finished,
            arrived=saved.arrived,
            hazards=saved.hazards,
            collisions=saved.collisions,
        )
    )
    for train in traffic.trains.values():
        _put_on_itinerary(railway, train, saved.trains[train.id])
        _look_out_for_next_mark(railway, train)


def _put_on_itinerary(railway: Railway, train: Train, kept: _Train) -> None:
    """Find the train's place among the marks as they are today."""
    scenario, journey, way = railway.scenario, train.journey, train.itinerary
    journey.step = bisect_right(way.marks, kept.passed_m, key=lambda mark: mark.along_m)
    journey.near, journey.sections = way.posts_near(journey.step), way.sections(journey.step)
    journey.held_at = None if kept.held_at is None else scenario.post(kept.held_at)
    signals = (way.step_of(kind, scenario.post(post)) for post, kind in kept.authority)
    journey.authority = [step for step in signals if step is not None]


def _look_out_for_next_mark(railway: Railway, train: Train) -> None:
    """A mark that is new since the save may come before the driver had meant to look again."""
    journey, timer = train.journey, timers.DriverLooks(train.journey.number)
    for mark in [] if journey.wrecked else train.itinerary.marks[journey.step : journey.step + 1]:
        reached_ms = motion.time_at(journey.legs, mark.along_m)
        if reached_ms < railway.journal.agenda.get(timer, math.inf):
            railway.journal.wake(timer, math.ceil(reached_ms))
