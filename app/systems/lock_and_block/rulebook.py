"""The working of a block that rests closed and frees the starter once for each train.

No bell table of Sykes's or Hodgson's is at hand, so the beats are chosen here. One stroke is left without any
force, because that is what a storm rings.
"""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, SAY_AGAIN, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting, train_ready, work_home, work_starter
from app.words import phrase

OFFERED, ACCEPTED, ENTERING, AGAIN = "3", "1-2", "2", "4"
OFFER_AGAIN_S = 60

OFFER = Rule(
    "lock.offer",
    "Offer the train to {post}: beat {code}.",
    "Your starter stays dead until {post} sends the current that frees it.",
)
ACCEPT = Rule(
    "lock.accept",
    "Tell {post} that you accept the train: beat {code}.",
    "A storm can work his instrument too. The code tells him that it was you.",
)
DEPARTURE = Rule(
    "lock.departure",
    "Tell {post} that the train has left: beat {code}.",
    "{post} cannot see your train, and must know that it is in the section.",
)
BREAK_SEAL = Rule(
    "lock.break_seal",
    "Break the seal and free your instrument for {post}.",
    "You know that the section is empty, but the treadle has not lifted the latch.",
)
COMMON_CODES = (
    Code("1", phrase("lock.attention", "Attention")),
    Code(ENTERING, phrase("lock.entering", "The train has left")),
    Code(AGAIN, SAY_AGAIN),
)
CODES = (
    Code(OFFERED, phrase("lock.offered", "Will you take a train?")),
    Code(ACCEPTED, phrase("lock.accepted", "Train accepted")),
    *COMMON_CODES,
)
AWAIT_ACCEPTANCE = phrase("lock.await_acceptance", "{post} will answer when the section is empty.")
AWAIT_TREADLE = phrase("lock.await_treadle", "{post} can send no other train until this one works your treadle.")
AWAIT_TRAIN = phrase("lock.await_train", "Watch for the train from {post}.")


class LockAndBlock(Rulebook):
    """The keeper's memory:

    out    idle, offered, granted, gone: his own train
    asked  the neighbour's offer is unanswered
    line   empty, released, given, entered: the section from the neighbour
    """

    notes = MappingProxyType({"out": "idle", "asked": False, "line": "empty"})
    again = AGAIN

    release: Duty
    """The action that frees the neighbour's starter."""

    def latched(self, desk: Desk) -> bool:
        """Whether that action is locked until a train has worked the treadle."""
        raise NotImplementedError

    def codes(self, site: Site) -> Sequence[Code]:
        return CODES

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from self.receiving(desk)
        out = desk.notes["out"]
        yield from work_starter(desk, granted=out == "granted")
        if out == "gone":
            yield DEPARTURE.must("ring", ENTERING, out="idle")
        elif out != "granted" and train_ready(desk):
            yield OFFER.must("ring", OFFERED, after_s=OFFER_AGAIN_S if out == "offered" else 0, out="offered")
        elif out != "granted" and desk.going:
            yield OFFER.may("ring", OFFERED, out="offered")

    def receiving(self, desk: Desk) -> Iterator[Duty]:
        line, asked = desk.notes["line"], desk.notes["asked"]
        yield from work_home(desk, announced=line in ("given", "entered"))
        if desk.coming or not desk.station_free:
            return
        if line == "released" and asked:
            yield ACCEPT.must("ring", ACCEPTED, asked=False, line="given")
        elif line == "empty" and self.latched(desk):
            yield BREAK_SEAL.must("seal", after_s=REPEAT_S)
        elif line == "empty" and asked and desk.shown["home"] == "stop":
            yield self.release

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("heard", _, str(beats)):
                self._hear(desk, beats)
            case Cue("slip", "ring", beats) if beats == OFFERED and notes["out"] == "idle":
                notes["out"] = "offered"
            case Cue("slip", control, value) if notes["line"] == "empty" and self.release.matches(control, str(value)):
                notes["line"] = "released"
            case Cue("shown", "going", "blocked") if notes["out"] == "granted":
                notes["out"] = "idle"
            case Cue("left"):
                notes["out"] = "gone"
            case Cue("arrived") | Cue("empty"):
                notes["line"] = "empty"

    def _hear(self, desk: Desk, beats: str) -> None:
        notes = desk.notes
        if beats == OFFERED:
            notes["asked"] = True
        elif beats == ACCEPTED and notes["out"] == "offered" and desk.shown["going"] == "clear":
            notes["out"] = "granted"
        elif beats == ENTERING:
            notes.update(asked=False, line="entered")

    def awaiting(self, desk: Desk) -> str | None:
        if desk.notes["out"] == "offered":
            return AWAIT_ACCEPTANCE
        if starting(desk):
            return AWAIT_PASSING
        if not desk.station_free and self.latched(desk):
            return AWAIT_TREADLE
        return AWAIT_TRAIN if desk.notes["line"] in ("given", "entered") else None
