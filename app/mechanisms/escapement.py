"""The hand inductor, and the escapement that only its alternating current can step."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.mechanisms.works import Works

HALF_WAVE_MS = 42
"""About 12 Hz, at two turns of the crank a second."""


def alternate(works: Works, phase: str, reversals: int) -> Iterator[None]:
    """Crank an inductor by hand. The first half-wave reverses nothing, so there is one more than `reversals`."""
    for wave in range(reversals + 1):
        works[phase] = -1 if wave % 2 else 1
        yield
        works.linger(HALF_WAVE_MS)
    works[phase] = 0
    yield


def rectify(works: Works, phase: str, pulses: int) -> Iterator[None]:
    """Crank through the half-insulated part of the axle, which passes every other half-wave."""
    for _ in range(pulses):
        for sign in (1, 0):
            works[phase] = sign
            yield
            works.linger(HALF_WAVE_MS)


@dataclass(frozen=True)
class Escapement:
    """A magnetised anchor over a toothed rack. `anchor` is 1, -1, or 0 with no current; `rack` counts to `teeth`.

    A tooth passes only when the anchor is thrown straight from one pole to the other, so neither a storm nor
    a run of pulses of one sign can move the rack. It climbs while `lifted` is true, and otherwise sinks.
    """

    coil: str
    anchor: str
    rack: str
    lifted: str
    pick_ma: float
    teeth: int
    voice: str = "tick"

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        side = 0 if abs(milliamps) < self.pick_ma else 1 if milliamps > 0 else -1
        if side and works[self.anchor] == -side:
            tooth = int(works[self.rack]) + (1 if works[self.lifted] else -1)
            works[self.rack] = min(max(tooth, 0), self.teeth)
            works.sound(self.voice)
        works[self.anchor] = side


@dataclass(frozen=True)
class Alarm:
    """A bell whose spring is too stiff for alternating current. `swing` adds up the pulses of one sign.

    The hammer strikes at the second such pulse, or at once under a current many times too strong.
    """

    coil: str
    live: str
    swing: str
    pick_ma: float

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        side = 0 if abs(milliamps) < self.pick_ma else 1 if milliamps > 0 else -1
        if side and not works[self.live]:
            struck = works[self.swing] == side or abs(milliamps) >= 8 * self.pick_ma
            works[self.swing] = 0 if struck else side
            if struck:
                works.strike()
        elif side and side != works[self.live]:
            works[self.swing] = 0
        works[self.live] = side
