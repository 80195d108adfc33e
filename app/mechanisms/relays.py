"""Relays, drop flaps and the pedals that work them."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.mechanisms.armatures import attracted
from app.mechanisms.works import Works
from app.words import phrase

phrase("value.up", "up")
phrase("value.down", "down")
phrase("value.ringing", "ringing")
phrase("value.silent", "silent")

PASSING, RETURNING = ("first", "second"), ("third", "fourth")
"""The parts of a pedal's stroke, down and back, in which a passing contact can close."""
STROKE = ("rest", *PASSING, "down", *RETURNING)


def _pull_ma(works: Works, windings: tuple[str, ...]) -> float:
    return max(abs(works.ma(winding)) for winding in windings)


@dataclass(frozen=True)
class Relay:
    """Unpolarised. It is `up` while any of its windings carries enough current, and `down` by its own weight."""

    windings: tuple[str, ...]
    position: str
    pick_ma: float

    def __call__(self, works: Works) -> None:
        up = attracted(_pull_ma(works, self.windings), self.pick_ma, works[self.position] == "up")
        works[self.position] = "up" if up else "down"


@dataclass(frozen=True)
class Drop:
    """A flap that falls as its `armature` is drawn in, and keeps a bell `ringing` until a hand latches it again."""

    windings: tuple[str, ...]
    armature: str
    position: str
    pick_ma: float

    def __call__(self, works: Works) -> None:
        drawn = attracted(_pull_ma(works, self.windings), self.pick_ma, works[self.armature])
        if drawn and not works[self.armature]:
            works[self.position] = "ringing"
        works[self.armature] = drawn

    def lift(self, works: Works, _: str | None) -> Iterator[None]:
        works[self.position] = "silent"
        yield


@dataclass(frozen=True)
class Pedal:
    """The lever of a rail contact. The first wheel takes it down, and it ends its `STROKE` behind the last."""

    treadle: str
    position: str

    def __call__(self, works: Works) -> None:
        place = str(works[self.position])
        if place != ("down" if works[self.treadle] else "rest"):
            works[self.position] = STROKE[(STROKE.index(place) + 1) % len(STROKE)]
