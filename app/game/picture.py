"""How things stand after so many records: the events that still hold, and the latest history.

A live snapshot, a delayed one and a moment of a replay are all this same fold over the log. What is kept of each type
of event is declared in `app.protocol.events`. `add` has the few ways in which an event ceases to hold early.
"""

from collections import deque
from collections.abc import Iterable
from operator import itemgetter
from typing import Any, TypeVar

from app.protocol.declaring import Holds, Kept
from app.protocol.events import EVENTS, AdviceEvent, ClockEvent, Event, SeatEvent, SettingsEvent, post_of, values_of
from app.protocol.fields import FAULT_FIELDS, Due
from app.protocol.options import Options

REGISTER_LENGTH = 80
"""For each post."""

Held = TypeVar("Held", bound=Event)

_NAMES = {declared.shape: name for name, declared in EVENTS.items()}
_HOLDS = {name: declared.kept for name, declared in EVENTS.items() if isinstance(declared.kept, Holds)}
_IN_LOG_ONLY = {name for name, declared in EVENTS.items() if declared.kept is Kept.IN_LOG_ONLY}
_STOPPED = ClockEvent(type="clock", running=False, speed=1, pace=1, started=False)


def free_seat(post: str) -> SeatEvent:
    return SeatEvent(type="seat", post=post, name=None, holder=None, present=False, ready=False, hand=False, coach=True)


class Picture:
    """A simulation's recording had no room. For it, `settings`, `clock` and `seat` give those of a new one."""

    def __init__(self, saved: dict[str, Any] | None = None) -> None:
        self.seq = self.t = self.w = 0
        self.held: dict[tuple[object, ...], Any] = {}
        """Events, each under its type and the values that it holds by. `get` and `every` give them their types."""
        self.registers: dict[str | None, deque[Event]] = {}
        if saved:
            self.fold(saved["events"] + saved["register"])
            self.seq, self.t, self.w = saved["seq"], saved["t"], saved["w"]

    def fold(self, records: Iterable[Event]) -> None:
        for record in records:
            self.add(record)

    def add(self, record: Event) -> None:
        self.seq, self.t, self.w = record["seq"], record["t"], record["w"]
        if holds := _HOLDS.get(record["type"]):
            key = (record["type"], *values_of(record, holds.by))
            if record["type"] == "train" and record["state"] == "gone":
                self.held.pop(key, None)
            elif not (record["type"] == "fault" and record["kind"] == "surge"):
                self.held[key] = record
        elif record["type"] == "repair":
            self.held.pop(("fault", *values_of(record, FAULT_FIELDS)), None)
        elif record["type"] == "branched":
            self.held = {key: event for key, event in self.held.items() if _HOLDS[event["type"]].through_takeover}
        elif record["type"] not in _IN_LOG_ONLY:
            post = post_of(record)
            if post not in self.registers:
                self.registers[post] = deque(maxlen=REGISTER_LENGTH)
            self.registers[post].append(record)

    def get(self, shape: type[Held], *by: object) -> Held | None:
        """The event of this type that holds. `by` are the values of the fields that it is declared to hold by."""
        return self.held.get((_NAMES[shape], *by))

    def every(self, shape: type[Held]) -> list[Held]:
        name = _NAMES[shape]
        return [event for key, event in self.held.items() if key[0] == name]

    @property
    def settings(self) -> SettingsEvent:
        return self.held.get(("settings",)) or Options().as_event()

    @property
    def clock(self) -> ClockEvent:
        return self.held.get(("clock",)) or _STOPPED

    def seat(self, post: str) -> SeatEvent:
        return self.held.get(("seat", post)) or free_seat(post)

    def due(self, post: str) -> list[Due]:
        """What the coach last said was due at a post."""
        advice = self.get(AdviceEvent, post)
        return advice["due"] if advice else []

    def save(self) -> dict[str, Any]:
        history = (event for register in self.registers.values() for event in register)
        return {
            "seq": self.seq,
            "t": self.t,
            "w": self.w,
            "events": sorted(self.held.values(), key=itemgetter("seq")),
            "register": sorted(history, key=itemgetter("seq")),
        }
