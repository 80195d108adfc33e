"""A train's way along the line, as the order in which it meets things. The prover uses the same list.

Places are measured along the direction of travel, and say where the head is: a mark for the tail lies one
train's length further on.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from app.mechanisms.fitting import Spot, Traffic
from app.mechanisms.plant import Plant

PLATFORM_M = 50
"""A train stands this far short of the post, whether it calls there or is held by the starter."""
EARSHOT_M = 1200
RECEDE_M = 550
CLEAR_M = 25

MarkKind = Literal[
    "starter",  # The head reaches this piece of lineside gear.
    "home",
    "distant",
    "detonators",
    "treadle",
    "release",  # The tail comes off a treadle.
    "approach",  # The keeper first hears the train.
    "admit",  # The head passes the home signal's place.
    "leave",  # The head passes the post.
    "vacate",  # The tail is out of the section in rear, whatever the home signal shows.
    "arrive",  # The keeper may count the train as arrived.
    "clear",  # The tail is clear of the post.
    "recede",  # The train is out of the keeper's sight.
    "end",  # The journey is over.
]
SIGNALS: tuple[MarkKind, ...] = ("starter", "home")


class Mark(NamedTuple):
    """A place at which something happens to a train."""

    along_m: int
    kind: MarkKind
    spot: Spot
    position: str = ""
    """Lineside gear: its moving part."""
    hold_ms: int = 0

    @property
    def full_position(self) -> str:
        """The name by which the whole line knows `position`."""
        return self.spot.prefix + self.position


class Itinerary:
    def __init__(self, plant: Plant, origin: int, goal: int, length_m: int, arrival_m: int) -> None:
        self.origin, self.goal, self.length_m = origin, goal, length_m
        self.direction: Literal[1, -1] = 1 if goal > origin else -1
        self.posts = range(origin, goal + self.direction, self.direction)
        self._plant, self._arrival_m = plant, arrival_m
        site = plant.fittings[Spot(origin, self.direction)].site
        self.places_m = [self.direction * place for place in site.places_m]
        self.start_m = self.places_m[origin] - PLATFORM_M
        marks = (mark for post in self.posts for mark in self._marks(post) if mark.along_m > self.start_m)
        self.marks = sorted(marks, key=lambda mark: mark.along_m)
        self.marks.append(self.marks[-1]._replace(kind="end"))
        self._steps: dict[tuple[str, int], int] = {
            (mark.kind, mark.spot.post): step for step, mark in enumerate(self.marks)
        }

    def _marks(self, post: int) -> Iterator[Mark]:
        at_m, length_m = self.places_m[post], self.length_m
        entry, way_out = Spot(post, -self.direction), Spot(post, self.direction)
        if post != self.origin:
            site = self._plant.fittings[entry].site
            # On a single line the section ends at the home signal, for beyond it lies the crossing loop.
            loop_m = site.home_m if site.track == "single" else 0
            yield Mark(at_m - min(EARSHOT_M, site.length_m - 1), "approach", entry)
            yield from self._gear(entry, "coming")
            yield Mark(at_m - site.home_m, "admit", entry)
            yield Mark(at_m - loop_m + length_m, "vacate", entry)
            yield Mark(at_m + (-loop_m if loop_m else self._arrival_m) + length_m, "arrive", entry)
        if post != self.goal:
            yield from self._gear(way_out, "going")
            yield Mark(at_m, "leave", way_out)
        yield Mark(at_m + CLEAR_M + length_m, "clear", entry)
        yield Mark(at_m + RECEDE_M + length_m, "recede", entry)

    def _gear(self, spot: Spot, traffic: Traffic) -> Iterator[Mark]:
        for gear in self._plant.fittings[spot].lineside:
            if gear.traffic == traffic:
                at_m = self.places_m[spot.post] + gear.offset_m
                yield Mark(at_m, gear.kind, spot, gear.position)
                if gear.kind == "treadle":
                    yield Mark(at_m + self.length_m, "release", spot, gear.position, gear.hold_ms)

    def passed(self, step: int, kind: MarkKind, post: int) -> bool:
        """Whether a train that is `step` marks along has met this one. What lies behind its start counts as met."""
        return self._steps.get((kind, post), -1) < step

    def step_of(self, kind: str, post: int) -> int | None:
        """Find a mark that a snapshot names. None if this release has no such mark."""
        return self._steps.get((kind, post))

    def posts_near(self, step: int) -> list[int]:
        """The posts whose keepers can see or hear the train."""
        approached = (post for post in self.posts if self.passed(step, "approach", post))
        return [post for post in approached if not self.passed(step, "recede", post)]

    def home_behind(self, spot: Spot, along_m: float) -> Mark | None:
        """An instrument's home signal, if the whole train has passed it when the head is here."""
        homes = (mark for mark in self.marks if mark.kind == "home" and mark.spot == spot)
        return next((home for home in homes if home.along_m <= along_m - self.length_m), None)

    def sections(self, step: int) -> list[int]:
        """The sections that the train is in, unless it has a home signal at stop behind it."""
        return [
            Spot(post, self.direction).section
            for post in self.posts[:-1]
            if self.passed(step, "leave", post) and not self.passed(step, "vacate", post + self.direction)
        ]


@lru_cache(maxsize=1024)
def itinerary(plant: Plant, origin: int, goal: int, length_m: int, arrival_m: int) -> Itinerary:
    return Itinerary(plant, origin, goal, length_m, arrival_m)
