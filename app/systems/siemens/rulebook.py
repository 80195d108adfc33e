"""The working of the Siemens block, after Tobler. The alarm codes and the bridge's rules are reconstructed."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import starting
from app.systems.siemens import bridge, columns
from app.systems.siemens.wiring import bridge_allows_trains, by_bridge, is_cabin, is_office
from app.words import phrase

RING_ON = Rule(
    "siemens.ring_on",
    "Ring the train on to {post}: press the alarm key once.",
    "The alarm runs ahead of the train, so that {post} is ready for it in good time.",
)
ASK_ENTRY = Rule(
    "siemens.ask_entry",
    "Ring the train on to the station at {post}: press the alarm key once.",
    "Your arm is the station’s entry signal. It stays locked until the stationmaster frees it.",
)
WIND_CLEAR = Rule(
    "siemens.wind_clear",
    "Wind the arm towards {post} to clear.",
    "The window is white, so the last train has left the section.",
    sends=True,
)
WIND_STOP = Rule(
    "siemens.wind_stop",
    "Wind the arm towards {post} back to stop.",
    "The arm must protect the train, and the block key will not go down until it does.",
)
BLOCK = Rule(
    "siemens.block",
    "Block: hold down the “Strecke” key for {post} until the crank stops.",
    "The train has passed. One current turns your window red, locks your arm, and frees any post in rear.",
)
ADMIT = Rule(
    "siemens.admit",
    "Let the train in: hold down the “Einfahrt” key for {post} until the crank stops.",
    "A train is rung on and your line is free. Your current turns your window white and unlocks the cabin’s arm.",
)
BREAK_SEAL = Rule(
    "siemens.break_seal",
    "Break the seal and turn the window for {post} white by hand.",
    "{post} says that the section is empty, but no current has come to free you.",
)

TRAIN_COMING = Code("1", phrase("siemens.train_coming", "A train is coming"))
AWAIT_ENTRY = phrase("siemens.await_entry", "Wait for the stationmaster at {post} to turn your window white.")
AWAIT_RELEASE = phrase("siemens.await_release", "Your window turns white when {post} blocks behind the train.")
AWAIT_ENGINE = phrase("siemens.await_engine", "Leave the arm at clear until the engine has passed it.")
AWAIT_TAIL = phrase("siemens.await_tail", "Let the whole train pass before you block.")
AWAIT_TRAIN = phrase("siemens.await_train", "Watch for the train from {post}.")


class SiemensRules(Rulebook):
    """The keeper's memory:

    train     none, rung, passing, gone: the train that he is sending, until he has blocked behind it
    asked     the office: the entry cabin has rung
    expected  the office: he has freed the cabin, and the train is not yet in
    boats     at a swing bridge: they are waiting to pass
    rung_out  the office: he has sounded the bell columns for his next train
    """

    notes = MappingProxyType({"train": "none", "asked": False, "expected": False, "boats": False, "rung_out": False})

    def codes(self, site: Site) -> Sequence[Code]:
        return (TRAIN_COMING, bridge.BOATS) if by_bridge(site) else (TRAIN_COMING,)

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        if heard and columns.fitted(desk.site) and beats == str(columns.BLOWS):
            return columns.PEAL
        return super().meaning(desk, beats, heard=heard)

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if is_office(desk.site) and columns.fitted(desk.site) and self._may_send(desk):
            yield from columns.duties(desk)
        yield from self._sending(desk)
        if is_office(desk.site) and self._may_admit(desk):
            yield ADMIT.must("block_coming")
        if by_bridge(desk.site):
            yield from bridge.duties(desk)

    def _may_admit(self, desk: Desk) -> bool:
        wanted = desk.notes["asked"] and not desk.notes["expected"] and desk.shown["coming"] != "clear"
        return bool(wanted) and desk.station_free and _bridge_ready(desk)

    def _may_send(self, desk: Desk) -> bool:
        return desk.shown["going"] == "clear" and desk.notes["train"] in ("none", "rung") and _bridge_ready(desk)

    def _sending(self, desk: Desk) -> Iterator[Duty]:
        train, shown, free = desk.notes["train"], desk.shown, self._may_send(desk)
        if shown["starter"] == "clear":
            if not free:
                yield WIND_STOP.must("starter", "stop")
        elif train == "gone":
            yield BLOCK.must("block_going" if is_office(desk.site) else "block")
        if not desk.going or train in ("passing", "gone"):
            return
        ring = ASK_ENTRY if is_cabin(desk.site) else RING_ON
        if not desk.going.ready:
            yield ring.may("ring", "1", train="rung")
        elif train == "none" and (free or is_cabin(desk.site)):
            yield ring.must("ring", "1", train="rung")
        elif is_cabin(desk.site) and shown["going"] != "clear":
            yield ring.must("ring", "1", after_s=2 * REPEAT_S)
        if free and shown["starter"] == "stop":
            yield (WIND_CLEAR.must if desk.going.ready else WIND_CLEAR.may)("starter", "clear")
        held = shown["going"] != "clear" or bridge.holds_cabin(desk)
        if held and desk.book.get("enquiry") == "yes":
            yield BREAK_SEAL.must("seal", after_s=REPEAT_S)

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("left") if desk.shown["going"] == "blocked":
                notes["train"] = "none"  # it went by written order, and there is nothing to crank
            case Cue("left"):
                notes["train"] = "passing" if desk.other else "gone"
            case Cue("arrived"):
                notes["expected"] = False
                if desk.other and desk.other.notes["train"] == "passing":
                    desk.other.notes["train"] = "gone"
            case Cue("empty") if desk.shown.get("coming") != "clear":
                notes["expected"] = False
            case Cue("shown", "going", "blocked") if notes["train"] != "rung":
                notes["train"] = "none"
            case Cue("shown", "coming", "clear"):
                notes.update(asked=False, expected=True)
            case Cue("heard", _, "1") if is_office(desk.site):
                notes["asked"] = desk.shown["coming"] != "clear"
        if by_bridge(desk.site):
            bridge.note(desk, cue)
        columns.note(desk, cue)

    def awaiting(self, desk: Desk) -> str | None:
        if desk.notes["train"] == "passing":
            return AWAIT_TAIL
        if starting(desk):
            return AWAIT_ENGINE
        if by_bridge(desk.site) and not _bridge_ready(desk):
            return bridge.AWAIT_BOATS
        if desk.going and desk.shown["going"] != "clear":
            return AWAIT_ENTRY if is_cabin(desk.site) else AWAIT_RELEASE
        return AWAIT_TRAIN if desk.notes["expected"] and desk.station_free else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        if control == "block" and is_office(desk.site):
            return any(duty.rule in (BLOCK, ADMIT) for duty in self.duties(desk))
        if (control, value) == ("bridge", "open"):
            # A train may fall due between the boats being let through and the hand reaching the gear.
            return desk.shown["going"] == "clear" and desk.notes["train"] == "none"
        # The alarm is there so that a keeper can clear before he sees the train.
        early = control == "starter" and self._may_send(desk)
        again = (control, value) in (("ring", "1"), ("columns", None)) and desk.going is not None
        return early or again or super().harmless(desk, control, value)


def _bridge_ready(desk: Desk) -> bool:
    return not by_bridge(desk.site) or bridge_allows_trains(desk.site, desk.shown["bridge_field"])
