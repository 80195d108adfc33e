"""Indicators that show something only while a current flows, and fall back by their own weight."""

from dataclasses import dataclass

from app.circuit.parts import Value
from app.mechanisms.works import Works

FLAG_STIRS = 0.08
"""The share of its working current that draws a flag far enough to be noticed."""

ARM_HOLDS = 0.8
"""A miniature arm is heavily weighted, so it needs most of its working current even to stay clear."""


@dataclass(frozen=True)
class Needle:
    """A magnet hung in a coil. It touches no pole, so it needs as much current to stay over as to go over.

    While the position `reversed_by` is True its poles have changed places, and it leans the wrong way.
    """

    coil: str
    position: str
    working_ma: float
    positive: Value
    negative: Value
    rest: Value
    reversed_by: str | None = None

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        if self.reversed_by and works[self.reversed_by]:
            milliamps = -milliamps
        side = self.positive if milliamps > 0 else self.negative
        works[self.position] = side if abs(milliamps) >= self.working_ma else self.rest


@dataclass(frozen=True)
class Flag:
    """Two curved magnets whose axle climbs an inclined plane, so that they go as far as the current is strong.

    `position` is the legend that can be read. `lean` is the side towards which the flag has moved at all.
    """

    coil: str
    position: str
    lean: str
    working_ma: float

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        share = abs(milliamps) / self.working_ma
        side = "normal" if share < FLAG_STIRS else "clear" if milliamps > 0 else "train"
        works[self.lean] = side
        works[self.position] = "between" if FLAG_STIRS <= share < 1 else side


@dataclass(frozen=True)
class MiniatureArm:
    """A soft iron armature that holds a small arm at clear, on a current of either sign."""

    coil: str
    position: str
    working_ma: float

    def __call__(self, works: Works) -> None:
        was = works[self.position]
        needed_ma = self.working_ma * (ARM_HOLDS if was == "clear" else 1)
        works[self.position] = "clear" if abs(works.ma(self.coil)) >= needed_ma else "blocked"
        if works[self.position] != was:
            works.sound("clack")
