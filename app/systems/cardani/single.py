"""Cardani's working on a single line.

The signals are those of the double line. What is added is who may have the section. The first to offer gets it,
whatever the timetable says, but only if his train's road in the next loop is empty. No train then ever waits on
the single line, and the foremost train in each direction can always go on, so the line cannot jam.
"""

from collections.abc import Iterator

from app.mechanisms.fitting import FORE
from app.rules.rulebook import Cue, Desk, Duty
from app.rules.signals import train_ready
from app.systems.cardani.rulebook import BREAK_SEAL, CardaniRules, block_due
from app.words import phrase

DRAW_UP_S = 90
"""Time enough for a train that has entered the loop to reach the treadle at its far end."""

AWAIT_CROSSING = phrase("cardani.await_crossing", "The single line belongs to the train from {post}. Yours must wait.")


def _has_rod(desk: Desk) -> bool:
    return desk.site.options["guard"] == "rod"


class SingleLineRules(CardaniRules):
    def may_offer(self, desk: Desk) -> bool:
        at_rest = (desk.notes["asked"], desk.notes["line"], desk.shown["crank"]) == ("no", "empty", "normale")
        return at_rest and not desk.coming and not desk.book.get("promised")

    def may_accept(self, desk: Desk) -> bool:
        out = desk.notes["out"]
        # When two offers cross, the train that runs in the order of the posts goes first.
        claimed = out in ("answered", "granted", "gone") or (out == "offered" and desk.site.spot.side == FORE)
        claimed = claimed or desk.book.get("enquiry") == "yes"
        return super().may_accept(desk) and desk.station_free and not claimed

    def may_start(self, desk: Desk) -> bool:
        """The rod leaves the lever free at Consenso, so he must himself keep it back for an opposing train."""
        opposed = desk.shown["crank"] != "normale" or block_due(desk)
        return super().may_start(desk) and not (_has_rod(desk) and opposed)

    def may_block(self, desk: Desk) -> bool:
        return not (_has_rod(desk) and desk.shown["starter"] == "clear")

    def latch_stuck(self, desk: Desk) -> Iterator[Duty]:
        if desk.station_free:
            yield from super().latch_stuck(desk)
        elif desk.site.has_other:
            yield BREAK_SEAL.must("seal", after_s=DRAW_UP_S)

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        notes = desk.notes
        match cue:
            case Cue("shown", "crank", "consenso" | "blocato") | Cue("empty") if notes["out"] != "gone":
                notes["out"] = "idle"  # he has given the line away, and his own offer with it
            case Cue("message", "yes") if desk.book["enquiry"] == "yes":
                notes.update(line="empty", asked="no")

    def awaiting(self, desk: Desk) -> str | None:
        if train_ready(desk) and desk.notes["line"] == "blocked":
            return AWAIT_CROSSING
        return super().awaiting(desk)
