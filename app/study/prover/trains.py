"""The one simplification: a train is how many of its itinerary's marks it has met."""

from itertools import groupby
from typing import NamedTuple

from app.mechanisms.fitting import Spot
from app.railway.itinerary import PLATFORM_M, SIGNALS, Itinerary, Mark, itinerary
from app.railway.window import Passing
from app.scenario.model import Scenario
from app.scenario.timetable import KINDS
from app.study.drill import OVERRUN_M

KIND = "passenger"
NOT_OUT = -1


class Stride(NamedTuple):
    """From one place where a train may stand to the next."""

    marks: tuple[Mark, ...]
    signal: Mark | None
    enters: Spot | None
    """The instrument whose section it enters."""
    admitted: Spot | None
    """The instrument whose home signal's place it passes."""


class Way:
    """A train's run, as the places at which it may stand. It is at place 0 when it comes out."""

    def __init__(self, scenario: Scenario, origin: int, goal: int) -> None:
        self.itinerary: Itinerary = itinerary(
            scenario.plant, origin, goal, KINDS[KIND].length_m, scenario.apparatus.arrival_m
        )
        self.strides: list[Stride] = []
        self.steps = [0]
        for _, together in groupby(self.itinerary.marks, key=lambda mark: mark.along_m):
            marks = tuple(together)
            signal = next((mark for mark in marks if mark.kind in SIGNALS), None)
            spots = {mark.kind: mark.spot for mark in marks}
            self.strides.append(Stride(marks, signal, spots.get("leave"), spots.get("admit")))
            self.steps.append(self.steps[-1] + len(marks))
        self.end = len(self.strides)
        self.sections = [self.itinerary.sections(step) for step in self.steps]
        self.places_m = [self.itinerary.start_m, *map(self._standing_m, range(1, self.end))]
        self.places_m.append(self.itinerary.places_m[goal] + OVERRUN_M)
        self.out_of_sight = next(
            n for n, step in enumerate(self.steps) if self.itinerary.passed(step, "recede", origin)
        )

    def _standing_m(self, place: int) -> int:
        """A round figure just past the marks that it has met, and short of the next."""
        met_m, ahead = self.strides[place - 1].marks[0].along_m, self.strides[place]
        limit_m = ahead.marks[0].along_m - (PLATFORM_M if ahead.signal else 0)
        return next((past for unit in (50, 10, 5) if (past := (met_m // unit + 1) * unit) < limit_m), met_m)

    def home_behind(self, place: int, spot: Spot) -> Mark | None:
        """An instrument's home signal, if a train at this place is sure to be wholly past it."""
        return self.itinerary.home_behind(spot, self.strides[place - 1].marks[0].along_m)

    def passing(self, place: int, *, waiting: bool) -> Passing:
        return Passing(self.itinerary, self.steps[place], KIND, True, waiting)


class Pair(NamedTuple):
    first: Way
    second: Way

    @property
    def opposing(self) -> bool:
        return self.first.itinerary.direction != self.second.itinerary.direction

    def has_room(self, first: int, second: int) -> bool:
        """Whether the second train can be at this place, behind the first."""
        if self.opposing or first == self.first.end:
            return True
        if second == 0:
            return first >= self.first.out_of_sight
        return self.second.places_m[second] < self.first.places_m[first] - self.first.itinerary.length_m


def pairs(scenario: Scenario) -> list[Pair]:
    last = len(scenario.posts) - 1
    down = Way(scenario, 0, last)
    following = Pair(down, down)
    return [following, Pair(down, Way(scenario, last, 0))] if scenario.apparatus.track == "single" else [following]
