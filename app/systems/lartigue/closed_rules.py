"""The working of the electro-semaphores where the large arms rest at stop: double line and single."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.rulebook import Cue, Desk, Duty, Rule
from app.systems.lartigue.rulebook import ANNOUNCED, COVER, RELEASED, SemaphoreRules, told_empty
from app.words import phrase

TURN_S = 20
"""On a single line, how long the keeper who sent the last train leaves the section to his neighbour."""

ASK = Rule(
    "lartigue.ask_section",
    "Ask for the section to {post}: press “Demande”.",
    "If it is free, the small arm at {post} falls, and its return current drops your large arm.",
    sends=True,
)
CLOSE = Rule(
    "lartigue.close",
    "Put the large arm for {post} back: hold or turn crank no. 1 until it latches.",
    "It has fallen though you have no train to send. The line must rest closed.",
)
GRANTED = phrase("lartigue.granted", "The section is yours")
DESPATCHED = phrase("lartigue.left", "The train has left")
AWAIT_ENGINE = phrase("lartigue.await_engine", "The arm for {post} is down. Cover once the engine has passed it.")
AWAIT_LOOP = phrase("lartigue.await_loop", "Do not release {post} yet: your loop has no room for another train.")


class ClosedRules(SemaphoreRules):
    """`out` is also asked, once he has pressed the key, and unblocked, after a train has left by written order."""

    news = MappingProxyType(
        {
            ("small_arm", "out"): ANNOUNCED,
            ("cover", "free"): GRANTED,
            ("despatched", "train"): DESPATCHED,
            ("going", "clear"): RELEASED,
        }
    )

    def may_ask(self, desk: Desk) -> bool:
        return told_empty(desk) or (desk.shown["going"] == "clear" and desk.notes["out"] != "unblocked")

    def ask(self, desk: Desk, *, ready: bool) -> Duty:
        return (ASK.must if ready else ASK.may)("ask", out="asked")

    def sending(self, desk: Desk) -> Iterator[Duty]:
        out = desk.notes["out"]
        if desk.shown["cover"] == "latched":
            if desk.going and self.may_ask(desk):
                yield self.ask(desk, ready=desk.going.ready)
        elif out == "gone":
            yield COVER.must("cover")
        elif out != "asked" or not desk.going:
            yield CLOSE.must("cover")

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        notes = desk.notes
        match cue:
            case Cue("left"):
                notes["out"] = "gone" if desk.shown["cover"] == "free" else "unblocked"
            case Cue("shown", "cover", "latched"):
                notes["out"] = "idle"
            case Cue("shown", "going", "clear") if notes["out"] == "unblocked":
                notes["out"] = "idle"

    def awaiting(self, desk: Desk) -> str | None:
        return AWAIT_ENGINE if desk.going and desk.shown["cover"] == "free" else super().awaiting(desk)

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        """To ask for a section that is taken does nothing."""
        return control == "ask" and desk.going is not None


class SingleRules(ClosedRules):
    """Nobody is asked for consent, so the keepers avoid a deadlock by when they release and when they ask.

    A station is locked up only if both its loops are full and another train waits in the section behind each.
    So a keeper with a train in a loop does not give the section behind it back, unless he has a train to send
    into it. Then he takes it at once, while his neighbour, who sent the last train, waits his turn.
    """

    notes = MappingProxyType({**ClosedRules.notes, "last_sent": False})

    def may_ask(self, desk: Desk) -> bool:
        return desk.shown["small_arm"] == "upright" and super().may_ask(desk)

    def ask(self, desk: Desk, *, ready: bool) -> Duty:
        if not desk.station_free:
            return super().ask(desk, ready=True)
        if ready and desk.notes["last_sent"]:
            return ASK.must("ask", after_s=TURN_S, out="asked")
        return super().ask(desk, ready=ready)

    def may_release(self, desk: Desk) -> bool:
        return (desk.station_free or desk.going is not None) and super().may_release(desk)

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        notes = desk.notes
        if cue.kind in ("left", "arrived"):
            notes["last_sent"] = cue.kind == "left"
        if cue.kind == "arrived" and notes["out"] == "unblocked":
            notes["out"] = "idle"
        elif cue[:2] == ("message", "yes") and told_empty(desk) and desk.shown["small_arm"] == "out":
            notes["line"] = "empty"  # on a single line his yes speaks for both directions

    def awaiting(self, desk: Desk) -> str | None:
        holding = desk.notes["line"] == "empty" and not desk.station_free
        return AWAIT_LOOP if holding else super().awaiting(desk)
