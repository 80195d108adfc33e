"""Where the parts of a railway write down what happens, and when they next want attention."""

import hashlib
from collections.abc import Sequence
from typing import Any

from app.mechanisms.fitting import Spot
from app.railway.timers import Timer

Event = dict[str, Any]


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

    def add(self, type_: str, /, **fields: object) -> None:
        self.events.append({"type": type_, "t": self.now_ms, **fields})

    def at(self, spot: Spot, type_: str, /, neighbour: str = "toward", **fields: object) -> None:
        """An event at an instrument. `neighbour` names the field for the post that it faces."""
        ids = self.ids
        self.events.append(
            {"type": type_, "t": self.now_ms, "post": ids[spot.post], neighbour: ids[spot.toward], **fields}
        )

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
