"""Where the parts of a railway write down what happens, and when they next want attention."""

import hashlib
from collections.abc import Sequence
from typing import cast

from app.mechanisms.fitting import Spot
from app.protocol.events import Event
from app.protocol.fields import AtInstrument, FromNeighbour
from app.railway.timers import Timer


class Journal:
    def __init__(self, ids: Sequence[str], now_ms: int = 0) -> None:
        self.ids, self.now_ms = ids, now_ms
        self.events: list[Event] = []
        self.agenda: dict[Timer, int] = {}
        """When each timer fires. Of two set for the same moment, the one set first fires first."""
        self.stirred: set[int] = set()
        """The posts whose keepers must look at their rulebooks again."""
        self.signalled: set[int] = set()
        """The posts at which drivers have something new to see."""

    def add(self, event: Event) -> None:
        """Write an event down as happening now. Its `t` comes second, as the digests of pinned runs have it."""
        self.events.append(cast(Event, {"type": event["type"], "t": self.now_ms, **event}))

    def at(self, spot: Spot) -> AtInstrument:
        """The fields that place an event at an instrument."""
        return {"post": self.ids[spot.post], "toward": self.ids[spot.toward]}

    def from_neighbour(self, spot: Spot) -> FromNeighbour:
        """The same, for what comes in from the post that it faces."""
        return {"post": self.ids[spot.post], "from": self.ids[spot.toward]}

    def wake(self, timer: Timer, at_ms: int | None) -> None:
        """Set a timer, or with None cancel it."""
        if at_ms is None:
            self.agenda.pop(timer, None)
        else:
            self.agenda[timer] = max(at_ms, self.now_ms)

    def take(self) -> list[Event]:
        events, self.events = self.events, []
        return events


def draw(below: int, *reasons: object) -> int:
    """A number that looks random, yet depends on its reasons alone: a seed, and what it is wanted for."""
    return int.from_bytes(hashlib.blake2b(repr(reasons).encode(), digest_size=8).digest()) % below
