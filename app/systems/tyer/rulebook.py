"""Tyer's working, after Tobler: one stroke, "train on line", the train, "line clear"."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, SAY_AGAIN, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, AWAIT_TAIL, starting, train_ready, work_home, work_starter
from app.words import phrase

ANNOUNCE = Rule(
    "tyer.announce",
    "Give {post} one stroke on the bell.",
    "A train is ready and the black needle shows line clear. {post} must block the line for it first.",
)
BLOCK = Rule(
    "tyer.block",
    "Press “Train on line” for {post}.",
    "{post} has a train for you. Turning his needle is your permission, and keeps any other train out.",
)
FREE = Rule(
    "tyer.free",
    "Press “Line clear” for {post}.",
    "The section from {post} is empty, so he may offer you another train.",
)
CODES = (Code("1", phrase("tyer.train", "A train is ready")), Code("4", SAY_AGAIN))
AWAIT_BLOCK = phrase("tyer.await_block", "Wait for {post} to turn your black needle to “Train on line”.")
AWAIT_FREE = phrase("tyer.await_free", "The train must wait until {post} gives “Line clear”.")
AWAIT_TRAIN = phrase("tyer.await_train", "Watch for the train from {post}, and for its tail lamp.")


class TyerRules(Rulebook):
    """`out` is idle, asked or granted; `line` is what is known of the section from the neighbour."""

    notes = MappingProxyType({"out": "idle", "line": "empty"})
    again = "4"

    def codes(self, site: Site) -> Sequence[Code]:
        return CODES

    def duties(self, desk: Desk) -> Iterator[Duty]:
        out, line = desk.notes["out"], desk.notes["line"]
        yield from work_starter(desk, granted=out == "granted")
        yield from work_home(desk, announced=line == "taken")
        if line == "asked":
            yield BLOCK.must("key", "blocked", line="taken")
        elif line == "taken" and desk.shown["coming"] == "clear":
            yield BLOCK.must("key", "blocked")
        elif line == "left" or (line == "empty" and desk.shown["coming"] == "blocked"):
            yield FREE.must("key", "clear", line="empty")
        if desk.going and desk.shown["going"] == "clear" and out != "granted":
            if train_ready(desk):
                yield ANNOUNCE.must("ring", "1", after_s=REPEAT_S if out == "asked" else 0, out="asked")
            else:
                yield ANNOUNCE.may("ring", "1", out="asked")

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("heard", _, "1") if desk.shown["coming"] == "clear":
                notes["line"] = "asked"
            case Cue("slip", "ring", "1") if desk.shown["going"] == "clear":
                notes["out"] = "asked"
            case Cue("shown", "going", "blocked") if notes["out"] == "asked":
                notes["out"] = "granted"
            case Cue("shown", "going", "clear") | Cue("left"):
                notes["out"] = "idle"
            case Cue("arrived") | Cue("empty"):
                notes["line"] = "left"

    def awaiting(self, desk: Desk) -> str | None:
        if starting(desk):
            return AWAIT_PASSING
        if desk.notes["out"] == "asked":
            return AWAIT_BLOCK
        if train_ready(desk) and desk.notes["out"] == "idle":
            return AWAIT_FREE
        if desk.notes["line"] != "taken":
            return None
        return AWAIT_TRAIN if desk.station_free else AWAIT_TAIL
