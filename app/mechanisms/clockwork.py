"""Neumann's signal clockwork: a weight moves the arm, and currents only let it go."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.mechanisms.works import Works

TEETH = 16
HALF_WAVES = 20
HALF_WAVE_MS = 60
FULLY_WOUND = 60
"""Movements of the arm in one fall of the weight: a day's trains."""


@dataclass(frozen=True)
class Fork:
    """A magnetised fork with stepped prongs. A pin falls one `tooth` each time that the fork is thrown over.

    The fork stays where the last current threw it, and the pin where it fell. So pulses of alternating sign add up,
    whatever sends them and however far apart they come.
    """

    coil: str
    tongue: str
    tooth: str
    pick_ma: float

    def swing(self, works: Works) -> bool:
        """Follow the current, with or without the pin, and return whether that threw the fork over."""
        milliamps, was = works.ma(self.coil), works[self.tongue]
        if abs(milliamps) >= self.pick_ma:
            works[self.tongue] = 1 if milliamps > 0 else -1
        return works[self.tongue] != was

    def lets_go(self, works: Works) -> bool:
        """Swing with the pin resting on the prongs, and return whether it has fallen off the last tooth."""
        if self.swing(works):
            works[self.tooth] = min(int(works[self.tooth]) + 1, TEETH)
        return works[self.tooth] == TEETH

    def lift_pin(self, works: Works) -> None:
        works[self.tooth] = 0


@dataclass(frozen=True)
class Clockwork:
    """Turns `wheel` between clear and stop. Its two detents take turns to hold it, for their cams lie 180° apart.

    At clear, `pin` rests on the high pallet of the plain armature `magnet`, slips to the low one when that is
    attracted, and falls between the two when it is let go. At stop, only `fork` holds it. On the way to stop the
    works turn an inductor, whose sign is `phase`. The arm is driven by a crank, so a stuck arm stalls them.
    """

    magnet: str
    fork: Fork
    phase: str | None
    stuck: str | None

    def __call__(self, works: Works) -> None:
        at_clear = works["wheel"] == "clear"
        if at_clear:
            self.fork.swing(works)
        free = self._pin_fallen(works) if at_clear else self.fork.lets_go(works)
        if not (free and works["weight"]) or (self.stuck and works[self.stuck]):
            return
        if not works["turn"]:
            works.sound("clockwork")
        if at_clear and self._generating(works):
            return
        works["wheel"], works["pin"] = "stop" if at_clear else "clear", "high"
        works["weight"] = int(works["weight"]) - 1
        self.fork.lift_pin(works)

    def _pin_fallen(self, works: Works) -> bool:
        if works["pin"] == ("high" if works[self.magnet] else "low"):
            works["pin"] = "low" if works[self.magnet] else "fallen"
        return works["pin"] == "fallen"

    def _generating(self, works: Works) -> bool:
        if self.phase is None:
            return False
        turn = (int(works["turn"]) + 1) % (HALF_WAVES + 1)
        works["turn"] = turn
        works[self.phase] = (1 if turn % 2 else -1) if turn else 0
        works.linger(HALF_WAVE_MS)
        return turn > 0


def wind(works: Works, turns: str | None) -> Iterator[None]:
    """One turn of the handle raises the weight by one movement of the arm."""
    works["weight"] = min(FULLY_WOUND, int(works["weight"]) + int(turns or FULLY_WOUND))
    yield
