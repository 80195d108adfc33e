"""How things stand after so many records: the events that still hold, and the latest history.

A live snapshot, a delayed one and a moment of a replay are all this same fold over the log.
"""

from collections import deque
from collections.abc import Iterable
from typing import Any

from app.railway.journal import Event

REGISTER_LENGTH = 80
"""For each post."""

FREE_SEAT = {"name": None, "holder": None, "present": False, "ready": False, "hand": False, "coach": True}

_FAULT = ("kind", "post", "toward", "train", "value")
HELD: dict[str, tuple[str, ...]] = {
    "shown": ("post", "toward", "indication"),
    "current": ("post", "from"),
    "train": ("id",),
    "fault": _FAULT,
    **dict.fromkeys(("advice", "card", "seat", "step", "answered"), ("post",)),
    **dict.fromkeys(("clock", "settings", "notice", "finished", "sequel"), ()),
}
"""For each type of event that holds until the next like it, the fields that say which are alike."""

PASSING = frozenset({"bell", "sound", "input"})


class Picture:
    def __init__(self, saved: dict[str, Any] | None = None) -> None:
        self.seq = self.t = self.w = 0
        self.held: dict[tuple[object, ...], Event] = {}
        self.registers: dict[str | None, deque[Event]] = {}
        if saved:
            self.fold(saved["events"] + saved["register"])
            self.seq, self.t, self.w = saved["seq"], saved["t"], saved["w"]

    def fold(self, records: Iterable[Event]) -> None:
        for record in records:
            self.add(record)

    def add(self, record: Event) -> None:
        self.seq, self.t, self.w = record["seq"], record["t"], record["w"]
        type_ = record["type"]
        if (fields := HELD.get(type_)) is not None:
            key = (type_, *[record[field] for field in fields])
            if record.get("state") == "gone":
                self.held.pop(key, None)
            elif record.get("kind") != "surge":
                self.held[key] = record
        elif type_ == "repair":
            self.held.pop(("fault", *[record[field] for field in _FAULT]), None)
        elif type_ == "branched":
            self.held = {
                key: event
                for key, event in self.held.items()
                if key[0] in ("shown", "current", "train", "fault", "step")
            }
        elif type_ not in PASSING:
            post = record.get("post")
            if post not in self.registers:
                self.registers[post] = deque(maxlen=REGISTER_LENGTH)
            self.registers[post].append(record)

    def get(self, *key: object) -> Event:
        """The event that holds, or an empty one."""
        return self.held.get(key, {})

    def every(self, type_: str) -> list[Event]:
        return [event for key, event in self.held.items() if key[0] == type_]

    def save(self) -> dict[str, Any]:
        history = (event for register in self.registers.values() for event in register)
        return {
            "seq": self.seq,
            "t": self.t,
            "w": self.w,
            "events": sorted(self.held.values(), key=_seq),
            "register": sorted(history, key=_seq),
        }


def _seq(event: Event) -> int:
    return int(event["seq"])
