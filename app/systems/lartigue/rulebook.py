"""The working of the electro-semaphores where the line is normally open, and what all three forms share."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import ClassVar

from app.circuit.parts import Value
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.words import phrase

COVER = Rule(
    "lartigue.cover_train",
    "Cover the train: hold or turn crank no. 1 for {post} until it latches.",
    "Your large arm goes to stop behind the train, and the same turn tells {post} that it is coming.",
)
RELEASE = Rule(
    "lartigue.release_rear",
    "Release {post}: hold or turn crank no. 2 until it latches.",
    "The section from {post} is empty. Raising your small arm gives it back to him.",
)
BREAK_SEAL = Rule(
    "lartigue.break_seal",
    "Break the seal and drop the small arm for {post} by hand.",
    "A pulse was lost, so {post} is held at stop. With the small arm out you can release him.",
)

CHIME = phrase("lartigue.chime", "Look at the arms and windows")
ANNOUNCED = phrase("lartigue.announced", "A train is announced")
RELEASED = phrase("lartigue.released", "Released: the section is clear")
COVER_RECEIPT = phrase("lartigue.cover_receipt", "Receipt: his small arm has fallen")
RELEASE_RECEIPT = phrase("lartigue.release_receipt", "Receipt: his large arm has fallen")
AWAIT_TRAIN = phrase("lartigue.await_train", "The small arm is out. Watch for the train from {post}.")
AWAIT_RELEASE = phrase("lartigue.await_release", "Your arm stays at stop until {post} releases you.")
NO_RECEIPT = phrase("lartigue.no_receipt", "No receipt has come: {post} may not know of your train.")


def told_empty(desk: Desk) -> bool:
    """The neighbour has said that the last train sent to him has arrived."""
    return desk.book.get("enquiry") == "yes"


class SemaphoreRules(Rulebook):
    """The keeper's memory:

    out    idle, or gone once a train has left and is not yet covered
    line   the section from the neighbour: unknown; empty, and to be released; stray, after a train that was
           not announced; lost, when he knows that a pulse went astray; sealed, as he drops the arm by hand
    doubt  the neighbour has enquired, and the small arm has not moved since
    """

    notes = MappingProxyType({"out": "idle", "line": "unknown", "doubt": False})

    news: ClassVar[Mapping[tuple[str, Value], str]]
    """What a stroke means, by the indication that moves with it. No duty depends on it, so it goes in the book."""

    def sending(self, desk: Desk) -> Iterator[Duty]:
        raise NotImplementedError

    def may_release(self, desk: Desk) -> bool:
        """Cover first: the train must be protected here before its protection in rear is taken away."""
        other = desk.other
        return not (other and other.notes["out"] == "gone" and other.shown["cover"] == "free")

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from self.sending(desk)
        if desk.notes["line"] == "lost":
            yield BREAK_SEAL.must("seal", line="sealed")
        elif desk.notes["line"] == "empty" and desk.shown["small_arm"] == "out" and self.may_release(desk):
            yield RELEASE.must("release")

    def note(self, desk: Desk, cue: Cue) -> None:
        notes, announced = desk.notes, desk.shown["small_arm"] == "out"
        if desk.book and (cue.kind == "heard" or (cue.kind == "shown" and cue[1:] in self.news)):
            desk.book["news"] = self.news.get(cue[1:], CHIME)
        match cue:
            case Cue("shown", "small_arm"):
                notes.update(line="empty" if notes["line"] == "sealed" else "unknown", doubt=False)
            case Cue("arrived"):
                notes["line"] = "empty" if announced else "stray"
            case Cue("message", "ask"):
                notes["doubt"] = True
            case Cue("empty") if notes["doubt"] and announced:
                notes["line"] = "empty"
            case Cue("empty") if notes["doubt"] and self.pulse_lost(desk):
                notes["line"] = "lost"

    def pulse_lost(self, desk: Desk) -> bool:
        """Whether the neighbour may be latched at stop, though the small arm here is upright."""
        return False

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        return str(desk.book.get("news", CHIME))

    def awaiting(self, desk: Desk) -> str | None:
        if desk.shown["small_arm"] == "out" and desk.notes["line"] != "empty":
            return AWAIT_TRAIN
        return AWAIT_RELEASE if desk.shown["going"] == "blocked" and desk.shown["cover"] == "latched" else None


class OpenRules(SemaphoreRules):
    news = MappingProxyType(
        {
            ("small_arm", "out"): ANNOUNCED,
            ("going", "blocked"): COVER_RECEIPT,
            ("cover", "free"): RELEASED,
            ("coming", "clear"): RELEASE_RECEIPT,
        }
    )

    def sending(self, desk: Desk) -> Iterator[Duty]:
        # For a train sent past the arm at stop he owes a turn, which he makes as soon as the arm falls.
        if desk.notes["out"] == "gone" and desk.shown["cover"] == "free":
            yield COVER.must("cover")

    def pulse_lost(self, desk: Desk) -> bool:
        return desk.notes["line"] == "stray" or desk.shown["coming"] == "blocked"

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        if cue.kind == "left":
            desk.notes["out"] = "gone"
        elif cue == Cue("shown", "cover", "latched") or (cue.kind == "message" and told_empty(desk)):
            desk.notes["out"] = "idle"

    def awaiting(self, desk: Desk) -> str | None:
        unanswered = desk.shown["cover"] == "latched" and desk.shown["going"] == "clear"
        return NO_RECEIPT if unanswered else super().awaiting(desk)
