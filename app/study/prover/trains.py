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

Places = tuple[int, ...]
"""The place of each train of a working."""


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


class Working(NamedTuple):
    """The trains of one search, counted from 0. Those that run the same way come in the order in which they leave."""

    ways: tuple[Way, ...]
    single: bool

    @property
    def start(self) -> Places:
        """The first train is out, and on a single line so is one that opposes it."""
        against = (self.single and way.itinerary.direction < 0 for way in self.ways[1:])
        return (0, *(0 if opposes else NOT_OUT for opposes in against))

    def has_room(self, train: int, places: Places) -> bool:
        """Whether a train can be at its place, behind the one that it follows."""
        way, ahead = self.ways[train], self.ways[train - 1]
        if train == 0 or way is not ahead or places[train - 1] == ahead.end:
            return True
        if places[train] == 0:
            return places[train - 1] >= ahead.out_of_sight
        return way.places_m[places[train]] < ahead.places_m[places[train - 1]] - ahead.itinerary.length_m

    def trains_in(self, places: Places, entry: Spot) -> list[int]:
        """Those in a section, on the track that leads away from this instrument."""
        return [
            train
            for train, (way, place) in enumerate(zip(self.ways, places, strict=True))
            if place != NOT_OUT
            and entry.section in way.sections[place]
            and (self.single or way.itinerary.direction == entry.side)
        ]


def workings(scenario: Scenario, trains: int, *, both_tracks: bool) -> list[Working]:
    """So many trains follow each other. On a single line the last may oppose the rest instead.

    With `both_tracks`, a double line has one more, which runs the other way.
    """
    last, track = len(scenario.posts) - 1, scenario.apparatus.track
    following = (Way(scenario, 0, last),) * trains
    if track == "single":
        return [Working(following, single=True), Working((*following[1:], Way(scenario, last, 0)), single=True)]
    other_track = (Way(scenario, last, 0),) if both_tracks and track == "double" else ()
    return [Working(following + other_track, single=False)]
