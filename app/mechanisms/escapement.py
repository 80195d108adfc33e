"""The hand inductor, and the escapement that its alternating current steps."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.circuit.parts import Value
from app.mechanisms.works import Works

HALF_WAVE_MS = 42
"""About 12 Hz, at two turns of the crank a second."""


def alternate(works: Works, phase: str, reversals: int, first: int = 1) -> Iterator[None]:
    """Crank an inductor by hand. The `first` half-wave reverses nothing, so there is one more than `reversals`."""
    for wave in range(reversals + 1):
        works[phase] = -first if wave % 2 else first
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


def pole_at(tooth: Value) -> int:
    """The pole on which an anchor lies. Its two pallets take turns to hold the rack, so the tooth tells which."""
    return -1 if int(tooth) % 2 else 1


@dataclass(frozen=True)
class Escapement:
    """A magnetised anchor over a toothed rack. `anchor` is 1 or -1, and `rack` counts from 0 to `teeth`.

    The anchor stays where it was thrown. Any current that throws it to the other pole lets one tooth pass, so
    pulses of one sign pass one at most. The rack climbs while `lifted` is true, and otherwise sinks. Against its
    stop it cannot make way for the other pallet, and so holds the anchor.
    """

    coil: str
    anchor: str
    rack: str
    lifted: str | None
    pick_ma: float
    teeth: int
    voice: str | None = "tick"

    def __call__(self, works: Works) -> None:
        tooth = int(works[self.rack])
        onward = tooth + (1 if self.lifted and works[self.lifted] else -1)
        if works.ma(self.coil) * pole_at(onward) >= self.pick_ma and 0 <= onward <= self.teeth:
            works[self.rack] = onward
            if self.voice:
                works.sound(self.voice)
        works[self.anchor] = pole_at(works[self.rack])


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
