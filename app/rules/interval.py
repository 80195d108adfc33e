"""Working by time interval, as before the block: no post knows anything of the next."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting, work_home, work_starter
from app.words import phrase

INTERVAL_S = 180

FOLLOW = Rule(
    "interval.follow",
    "Pull the starter lever towards {post}.",
    "Three minutes have passed, and the rule takes it that the train ahead is well away.",
    sends=True,
    strict=True,
)
WAITING = phrase("interval.waiting", "The next train may follow three minutes after the last.")


class TimeInterval(Rulebook):
    notes = MappingProxyType({"recent": False})

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if desk.site.sends:
            yield from work_starter(desk, granted=not desk.notes["recent"])
            if desk.notes["recent"] and desk.shown["starter"] == "stop":
                yield FOLLOW.must("starter", "clear", after_s=INTERVAL_S, recent=False)
        if "home" in desk.shown:
            yield from work_home(desk, announced=False)

    def note(self, desk: Desk, cue: Cue) -> None:
        if cue.kind == "left":
            desk.notes["recent"] = True

    def awaiting(self, desk: Desk) -> str | None:
        if starting(desk):
            return AWAIT_PASSING
        return WAITING if desk.notes["recent"] else None
