"""The Métro's working. The block needs no hand but the terminus's; a stationmaster acts when it goes wrong."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.doubt import NOTES, assured, make_sure, note_doubt
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.words import phrase

HELD_S = 30

ACCEPT = Rule(
    "hall.accept",
    "Press the key, to admit the train from {post}.",
    "Bell G says that a train has left {post}, or that the wire has failed. Your platform is free.",
)
FREE = Rule(
    "hall.free",
    "Press the key, to free the starter at {post}.",
    "The train has left your platform. No signal lies beyond the terminus, so your key stands in for one.",
)
RESET = Rule(
    "hall.reset",
    "Break the seal and lift the flap.",
    "A train has passed a red signal, with leave or without. Until the flap is up it cannot warn you again.",
)
ENQUIRE = Rule(
    "hall.enquire",
    "Ask {post} whether the last train has arrived.",
    "The starter stays at stop. A train in the tunnel and a broken circuit look the same from here.",
)
DISTRUST = Rule(
    "hall.distrust",
    "Give the driver a written caution for the tunnel to {post}.",
    "The lamp is white, but you have no word that the last train is out of the tunnel.",
)
RESTORE = Rule(
    "hall.restore",
    "Press the key, to restore the starter at {post}.",
    "You have just told {post} that the tunnel is empty. At any other time this key is dangerous.",
)
WARN = Rule(
    "hall.warn",
    "Give the driver a written caution for the tunnel to {post}.",
    "The starter is green, and he may soon pass it unasked. Make sure that he goes slowly enough to stop.",
)
AWAIT_TRAIN = phrase("hall.await_train", "The trains work the signals. See that your starter goes to stop behind each.")
AWAIT_DEAD = phrase(
    "hall.await_dead", "The telephone to {post} is dead too. Something in the tunnel has cut the wires."
)
AWAIT_HOME = phrase(
    "hall.await_home", "A train is held at your home signal. If your platform is free, you may call it in."
)
AWAIT_PLATFORM = phrase("hall.await_platform", "Let the bell ring until the train has left your platform.")
AWAIT_WHITE = phrase("hall.await_white", "The starter turns white when the train ahead has left {post}.")
AWAIT_BLOCK = phrase(
    "hall.await_block", "{post} says that the tunnel is empty. If the lamp stays red, you may authorise the driver."
)


class HallRules(Rulebook):
    """`warned`: the next driver has his caution."""

    notes = MappingProxyType({**NOTES, "warned": False, "restore": False})

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if desk.shown.get("overrun") == "ringing":
            yield RESET.must("seal")
        if desk.station_free and (rule := self._answer_to_bell(desk)):
            yield rule.must("key")
        if desk.book and desk.going and desk.going.where == "inside":
            yield from self._despatch(desk)

    def _answer_to_bell(self, desk: Desk) -> Rule | None:
        if desk.shown.get("G") == "ringing":
            return ACCEPT
        return FREE if desk.shown.get("G1") == "ringing" else None

    def _despatch(self, desk: Desk) -> Iterator[Duty]:
        if desk.shown["starter_arm"] == "stop":
            if desk.going and desk.going.waiting and not desk.notes["asked"]:
                yield ENQUIRE.must("telephone", "ask", after_s=HELD_S, asked=True)
        elif desk.notes["doubt"] and not desk.notes["warned"]:
            yield from make_sure(desk)
            yield DISTRUST.must("caution", after_s=HELD_S // 3, warned=True)

    def note(self, desk: Desk, cue: Cue) -> None:
        note_doubt(desk, cue, Cue("shown", "starter_arm", "stop"))
        if cue.kind == "left" or (cue.kind == "slip" and cue.name == "caution"):
            desk.notes["warned"] = cue.kind == "slip"

    def awaiting(self, desk: Desk) -> str | None:
        if desk.shown.get("alarm") == "ringing":
            return AWAIT_PLATFORM
        if desk.coming and desk.coming.waiting:
            return AWAIT_HOME
        if desk.going and desk.going.waiting and desk.going.where == "inside":
            if desk.book.get("enquiry") == "dead":
                return AWAIT_DEAD
            return AWAIT_BLOCK if assured(desk) else AWAIT_WHITE
        return AWAIT_TRAIN if desk.site.sends else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        # While both bells are silent, the relay that the key would lift is up already.
        return control == "key" and not self._answer_to_bell(desk)


class HandKeyRules(HallRules):
    """1900: a stationmaster who has vouched for the tunnel lifts a fallen VR with his key."""

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from super().duties(desk)
        if desk.notes["restore"] and desk.station_free and not desk.coming:
            yield RESTORE.must("key", restore=False)

    def _answer_to_bell(self, desk: Desk) -> Rule | None:
        return FREE if desk.shown.get("alarm") == "ringing" else None

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        if cue.kind in ("empty", "admitted") or (cue.kind == "shown" and cue.name == "VR"):
            desk.notes["restore"] = cue.kind == "empty" and desk.shown.get("VR") == "down"

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        return control == "key" and desk.shown["VR"] == "up"


class PermissiveRules(HandKeyRules):
    """Nobody can hold a train at green, so the stationmaster asks at once, and warns its driver."""

    def _despatch(self, desk: Desk) -> Iterator[Duty]:
        if desk.shown["starter_arm"] == "clear":
            yield from super()._despatch(desk)
        elif not assured(desk):
            if not desk.notes["warned"]:
                yield WARN.must("caution", warned=True)
            if not desk.notes["asked"]:
                yield ENQUIRE.must("telephone", "ask", asked=True)
