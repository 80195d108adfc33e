"""The marker compares each action with the rulebook.

The rulebook goes by what the keeper himself can see and hear, so a neighbour's slip or a hidden fault can
never count against him, and any order that it allows is right.
"""

from dataclasses import dataclass, field

from app.mechanisms.fitting import Spot
from app.protocol.events import BreachEvent, DelayEvent
from app.protocol.fields import Action
from app.railway.block import Deed
from app.railway.keepers import Keepers, name
from app.railway.traffic import Traffic
from app.rules import emergency
from app.rules.rulebook import Duty
from app.words import phrase

GRACE_MS = 10_000
OVERDUE_MS = 60_000

UNCALLED = phrase("breach.uncalled", "Did what no rule called for")
WRONG_CODE = phrase("breach.wrong_code", "Beat the wrong code")
TOO_SOON = phrase("breach.too_soon", "Acted before the interval had run")
LEFT_UNDONE = phrase("breach.left_undone", "Left a duty undone")
UNSAFE = phrase("breach.unsafe", "Let a train go without authority")


@dataclass
class MarkerState:
    """The saved state."""

    breaches: int = 0
    charged_ms: dict[int, int] = field(default_factory=dict)
    """By post: delay up to this time has been counted."""


class Marker:
    def __init__(self, keepers: Keepers, traffic: Traffic) -> None:
        self.keepers, self.traffic, self.journal = keepers, traffic, keepers.journal
        self.state = MarkerState()

    def mark(self, deed: Deed) -> None:
        spot, control, value, duty, standing, harmless = deed
        if duty:
            if standing and duty.rule.strict and self.keepers.due_ms(spot, duty) > self.journal.now_ms:
                self.breach(spot, TOO_SOON, duty, control, value)
            self._charge_delay(spot, duty)
        elif not (harmless or self._always_open(deed)):
            due = [each for each in standing if not each.optional and not each.after_s]
            alike = next((each for each in due if each.control == control), None)
            if control == "authorise" or (control, value) in (("starter", "clear"), ("telephone", "yes")):
                kind = UNSAFE
            else:
                kind = WRONG_CODE if alike and control == "ring" else UNCALLED
            self.breach(spot, kind, alike or next(iter(due), None), control, value)

    def _always_open(self, deed: Deed) -> bool:
        """To ask, to refuse, or to warn a driver endangers nobody."""
        again = deed.control == "ring" and deed.value == self.keepers.block.rulebook.again
        return again or deed.control == "caution" or (deed.control == "telephone" and deed.value != "yes")

    def breach(
        self, spot: Spot, kind: str, due: Duty | None, control: str | None = None, value: str | None = None
    ) -> None:
        self.state.breaches += 1
        breach = BreachEvent(
            type="breach",
            **self.journal.at(spot),
            kind=kind,
            rule=due.rule.key if due else None,
            due=Action(control=due.control, value=due.value) if due else None,
            done=Action(control=control, value=value) if control else None,
        )
        self.journal.add(breach)

    def overdue(self, post: int) -> int | None:
        """Mark down whatever a person has left too long, and return when next to look."""
        keepers, now_ms = self.keepers, self.journal.now_ms
        keeper = keepers.state.keepers[post]
        moments = []
        for spot, duty in keepers.standing[post]:
            key, due_ms = name(spot, duty), keepers.due_ms(spot, duty)
            moments.append(due_ms)
            # A repeat or an enquiry is patience, not duty; and what he has tried in vain is not his fault.
            if duty.after_s or key in keeper.tried_ms or key in keeper.forgotten:
                continue
            late_ms = due_ms + round(OVERDUE_MS * keepers.stretch(post))
            moments.append(late_ms)
            if late_ms <= now_ms:
                keeper.forgotten.append(key)
                self.breach(spot, LEFT_UNDONE, duty)
        return min((moment for moment in moments if moment > now_ms), default=None)

    def after_hazard(self, spot: Spot) -> None:
        """A person gets real time for a duty, which a train can beat. A signal left unworked is then a breach."""
        keepers = self.keepers
        keeper = keepers.state.keepers[spot.post]
        for at, duty in keepers.standing[spot.post] if keeper.person else ():
            key = name(at, duty)
            excused = duty.after_s or key in keeper.tried_ms or key in keeper.forgotten
            in_time = self.journal.now_ms < keepers.due_ms(at, duty) + GRACE_MS
            if at == spot and duty.control not in ("ring", "telephone") and not (excused or in_time):
                keeper.forgotten.append(key)
                self.breach(spot, LEFT_UNDONE, duty)

    def _charge_delay(self, spot: Spot, duty: Duty) -> None:
        """Time for which a train stood, here or at this neighbour's starter, while the duty was waiting."""
        keepers = self.keepers
        if not keepers.state.keepers[spot.post].person or duty.optional or duty.rule in emergency.RULES:
            return
        held = [
            train.journey.held_since_ms
            for train in self.traffic.trains.values()
            if train.journey.held_at == spot.post
            or (train.journey.held_at == spot.toward and train.itinerary.direction == -spot.side)
        ]
        from_ms = max(
            min(held, default=self.journal.now_ms),
            keepers.due_ms(spot, duty) + round(GRACE_MS * keepers.stretch(spot.post)),
            self.state.charged_ms.get(spot.post, 0),
        )
        if (seconds := (self.journal.now_ms - from_ms) // 1000) > 0:
            self.state.charged_ms[spot.post] = self.journal.now_ms
            self.journal.add(DelayEvent(type="delay", **self.journal.at(spot), seconds=seconds, rule=duty.rule.key))
