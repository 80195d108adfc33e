"""The two locks: one on the starter lever, which the post ahead lifts, and one on his key, which the train lifts."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.circuit.parts import LECLANCHE, Value, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import attracted
from app.mechanisms.fitting import TREADLE_BEYOND_M, Fitting
from app.mechanisms.hands import GOING, SEAL, press
from app.mechanisms.signals import LEVERS, arm
from app.mechanisms.works import Works
from app.words import phrase

LOCK_OHMS, LOCK_MA = 100, 35
LOCAL_OHMS, LOCAL_MA = 25, 60

LEVER_LOCKED = phrase("lock.lever_locked", "The starter lever is locked until the post ahead frees it.")


@dataclass(frozen=True)
class Catch:
    """Holds `position` until a current in `coil` lets it drop to `dropped`. Only a hand can set it again.

    With a `sign`, a permanent magnet does the holding: a current of the other sign only tightens its grip.
    """

    coil: str
    position: str
    pick_ma: float
    dropped: Value
    sign: int = 0

    def __call__(self, works: Works) -> None:
        milliamps = works.ma(self.coil)
        if milliamps * self.sign >= 0 and attracted(milliamps, self.pick_ma, False):
            works[self.position] = self.dropped


def locked_starter(f: Fitting, rest: str) -> None:
    """A starter that locks itself when put back, and the key `freeing` that unlocks the neighbour's.

    Each track has its own wire, open at the key. A storm that is positive at one post is negative at the other,
    so on a shared wire it would free one starter or the other whatever its sign.
    """
    f.show("going", rest, GOING)
    f.show("starter", "stop", LEVERS["starter"])
    f.position("freeing")

    f.line("going_line", "coming_line")
    f.line("coming_line", "going_line")
    f.coil("lock", "going_line", EARTH, LOCK_OHMS)
    f.battery("battery", "zinc", EARTH, cells_for(LOCK_MA, LOCK_OHMS + f.site.wire_ohms, LECLANCHE), LECLANCHE)
    f.contact("freeing", "zinc", "coming_line", {"freeing": True})

    f.add(Catch("lock", "going", LOCK_MA, "clear", sign=-1))
    arm(f, "starter", {"starter": "clear"})
    f.control("starter", LEVERS["starter"], _throw_lever, ("clear", "stop"), lock=_lever_lock)


def treadle_release(f: Fitting, position: str, free: str, battery: str) -> None:
    """The treadle past the post, fed from the node `battery`, and the sealed key. Either drops `position`."""
    f.treadle("treadle", "coming", TREADLE_BEYOND_M)
    f.contact("treadle", battery, "rail", {"treadle": True})
    f.coil("catch", "rail", EARTH, LOCAL_OHMS)
    f.add(Catch("catch", position, LOCAL_MA, free))

    def by_hand(works: Works, _: str | None) -> Iterator[None]:
        works[position] = free
        yield

    f.control("seal", SEAL, by_hand)


send_release = press("freeing")


def _throw_lever(works: Works, value: str | None) -> Iterator[None]:
    if (works["starter"], value) == ("clear", "stop"):
        works["going"] = "blocked"
    works["starter"] = str(value)
    yield


def _lever_lock(works: Works, value: str | None) -> str | None:
    return LEVER_LOCKED if value == "clear" and works["going"] != "clear" else None
