"""Regnault's working: departure, the receipt, the train, arrival."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting, train_ready, work_home, work_starter
from app.words import phrase

DEPART = Rule(
    "regnault.depart",
    "Announce the train to {post}: press “Départ”.",
    "Your needle is upright, so the section is empty. It will lean only when the needle at {post} has.",
)
ARRIVE = Rule(
    "regnault.arrive",
    "Tell {post} that the section is empty: press “Arrivée”.",
    "Only you can set the two needles upright, and until you do he can send no other train.",
)
CODES = (Code("1", phrase("regnault.announced", "A train is announced")),)
AWAIT_UPRIGHT = phrase("regnault.await_upright", "The train must wait until {post} sets your needle upright.")
NO_RECEIPT = phrase("regnault.no_receipt", "Your needle has not leaned, so {post} may not know of the train. Hold it.")
AWAIT_TRAIN = phrase("regnault.await_train", "Watch for the train from {post}.")


class RegnaultRules(Rulebook):
    """`out` is idle, asked, granted, or unannounced for a train that left with the needle upright."""

    notes = MappingProxyType({"out": "idle", "arrived": False})

    def codes(self, site: Site) -> Sequence[Code]:
        return CODES

    def duties(self, desk: Desk) -> Iterator[Duty]:
        out = desk.notes["out"]
        yield from work_starter(desk, granted=out == "granted")
        yield from work_home(desk, announced=desk.shown["coming"] == "blocked" and not desk.notes["arrived"])
        if desk.notes["arrived"]:
            yield ARRIVE.must("arrive", arrived=False)
        if desk.shown["going"] == "blocked":
            return
        if out == "unannounced":
            yield DEPART.must("depart")
        elif train_ready(desk):
            yield DEPART.must("depart", after_s=REPEAT_S if out == "asked" else 0, out="asked")
        elif desk.going:
            yield DEPART.may("depart", out="asked")

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("slip", "depart") if desk.shown["going"] == "clear" and notes["out"] == "idle":
                notes["out"] = "asked"
            case Cue("shown", "going", needle):
                notes["out"] = "granted" if (notes["out"], needle) == ("asked", "blocked") else "idle"
            case Cue("left"):
                notes["out"] = "unannounced" if desk.shown["going"] == "clear" else "idle"
            case Cue("shown", "coming", "blocked"):
                notes["arrived"] = False
            case Cue("arrived") | Cue("empty"):
                notes["arrived"] = True

    def awaiting(self, desk: Desk) -> str | None:
        if starting(desk):
            return AWAIT_PASSING
        if desk.notes["out"] == "asked":
            return NO_RECEIPT
        if train_ready(desk) and desk.notes["out"] == "idle":
            return AWAIT_UPRIGHT
        return AWAIT_TRAIN if desk.shown["coming"] == "blocked" else None
