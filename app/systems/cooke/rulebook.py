"""Cooke's single line. The station towards which a train is to run pegs the needle for it.

Two rules settle who goes first. A handle is pegged only while the needle is upright, so of two keepers who
have offered each other a train, the one who pegs first has given way. And a train is accepted only into an
empty loop, so that it can always leave the section, and no ring of trains can wait for one another.
"""

from types import MappingProxyType

from app.rules.rulebook import Cue, Desk, Rule
from app.systems.clark.cycle import Beats, Cycle
from app.words import phrase

ACCEPT = Rule(
    "cooke.accept",
    "Peg the handle at TRAIN, for the train from {post}.",
    "The single line and your loop are empty. At every station the needle will lean the way the train runs.",
)
UNPEG = Rule(
    "cooke.unpeg",
    "Put the handle for {post} back to NO TRAIN.",
    "No train from {post} is on the single line, so it may be given to one from either end.",
)
AWAIT_CROSSING = phrase("cooke.await_crossing", "Your train must wait in the loop for the one from {post}.")
AWAIT_ROOM = phrase("cooke.await_room", "{post} has a train for you. Accept it when your loop and the line are empty.")


class CookeRules(Cycle):
    down = up = Beats("2", "", "3")
    pegs = MappingProxyType({"empty": "normal", "accepted": "train", "entered": "train"})
    pegging = MappingProxyType({"train": ACCEPT, "normal": UNPEG})
    patience_s = 60

    def granted(self, desk: Desk) -> bool:
        return desk.notes["out"] == "asked" and desk.shown["needle1"] == "outward" and self._none_coming(desk)

    def may_offer(self, desk: Desk) -> bool:
        return desk.shown["needle1"] != "inward" and self._none_coming(desk)

    def may_accept(self, desk: Desk) -> bool:
        # An upright needle may be a broken wire, so the keeper also asks himself whether he has sent a train.
        sending = desk.notes["out"] == "sent" or desk.shown["starter"] == "clear" or desk.book.get("enquiry") == "yes"
        return desk.station_free and desk.shown["needle1"] == "normal" and not sending

    @staticmethod
    def _none_coming(desk: Desk) -> bool:
        return desk.shown["peg"] == "normal" and desk.notes["line"] in ("empty", "asked") and not desk.coming

    def note(self, desk: Desk, cue: Cue) -> None:
        """A yes by the speaking telegraph gives the line to the keeper who asked."""
        super().note(desk, cue)
        notes = desk.notes
        if cue.kind == "empty":
            notes.update(out="idle", line="accepted" if desk.shown["peg"] == "train" else "asked")
        elif cue[:2] == ("message", "yes") and notes["line"] != "left":
            notes["line"] = "empty"
        elif cue.kind == "arrived" and notes["out"] == "sent":
            notes["out"] = "idle"  # his own train must be out of the way, or this one could not have come

    def awaiting(self, desk: Desk) -> str | None:
        if desk.going and desk.going.ready and desk.notes["line"] in ("accepted", "entered"):
            return AWAIT_CROSSING
        return super().awaiting(desk) or (AWAIT_ROOM if desk.notes["line"] == "asked" else None)
