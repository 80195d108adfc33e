"""Armatures: the iron that a coil moves."""

from collections.abc import Mapping
from dataclasses import dataclass

from app.circuit.parts import Value
from app.mechanisms.works import Works

DROP_AWAY = 0.5
"""The air gap is smaller once an armature is up, so it holds on this share of its pick-up current."""


def attracted(milliamps: float, pick_ma: float, already: Value) -> bool:
    return abs(milliamps) >= pick_ma * (DROP_AWAY if already else 1)


@dataclass(frozen=True)
class Neutral:
    """Soft iron: `position` is True while enough current of either sign flows."""

    coil: str
    position: str
    pick_ma: float

    def __call__(self, works: Works) -> None:
        works[self.position] = attracted(works.ma(self.coil), self.pick_ma, works[self.position])


@dataclass(frozen=True)
class Polarised:
    """A magnetised tongue. It heeds the sign, and stays where it was thrown unless it has a `rest`."""

    coil: str
    position: str
    pick_ma: float
    positive: Value
    negative: Value
    rest: Value | None = None

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        side = self.positive if milliamps > 0 else self.negative
        if attracted(milliamps, self.pick_ma, works[self.position] == side):
            works[self.position] = side
        elif self.rest is not None:
            works[self.position] = self.rest


@dataclass(frozen=True)
class Bell:
    """A single-stroke bell. Its hammer, `position`, must fall back before it can strike again."""

    coil: str
    position: str
    pick_ma: float
    voice: str = "bell"

    def __call__(self, works: Works) -> None:
        up = attracted(works.ma(self.coil), self.pick_ma, works[self.position])
        if up and not works[self.position]:
            works.strike(self.voice)
        works[self.position] = up


@dataclass(frozen=True)
class Link:
    """A rod: `follower` takes the place that `places` gives for `leader`, or else `otherwise`."""

    leader: str
    follower: str
    places: Mapping[Value, Value]
    otherwise: Value

    def __call__(self, works: Works) -> None:
        works[self.follower] = self.places.get(works[self.leader], self.otherwise)
