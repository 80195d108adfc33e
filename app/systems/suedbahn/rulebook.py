"""The Südbahn's working: the stationmasters let trains out and in, and the watchmen guard the signals between."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.doubt import NOTES, make_sure, note_doubt
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import train_ready
from app.words import phrase

LOW_WEIGHT = 10
TREADLE_MISSED_S = 30

SEND = Rule(
    "suedbahn.send",
    "Turn the crank marked FREIGABE, to clear the starter towards {post}.",
    "A train is ready and the window is white. Only the crank’s alternating current can clear the arm.",
    sends=True,
)
TAKE_BACK = Rule(
    "suedbahn.take_back",
    "Press the red key, to put the starter back to stop.",
    "The arm is still clear from the last train, and the next driver would take it for his own.",
)
ADMIT = Rule(
    "suedbahn.admit",
    "Turn the crank marked FREIGABE, to admit the train from {post}.",
    "Your line is free. A station stays closed until its stationmaster opens it.",
)
CLOSE = Rule(
    "suedbahn.close",
    "Press the red key, to put the home signal back to stop.",
    "The train has gone by, but the treadle has missed it. The key also clears {post}, so never use it before then.",
)
SILENCE = Rule(
    "suedbahn.heed",
    "Pull the cord to stop the alarm, and look at your signal.",
    "A train is 300 m away. The alarm calls you out to see that it obeys the arm.",
)
GUARD = Rule(
    "suedbahn.guard",
    "Throw the lever to AUF, to put the detonators on the rail.",
    "A train is coming and the arm is at stop. If the driver misses it, he will not miss the bang.",
)
DISTRUST = Rule(
    "suedbahn.distrust",
    "Throw the detonator lever to AUF, although the arm is clear.",
    "The last train did not put this arm to stop. It may still be in the section, with nothing to cover it.",
)
UNGUARD = Rule(
    "suedbahn.unguard",
    "Throw the lever to AB, to draw the detonators back.",
    "The train has stopped, or the section is known to be free. They would only delay it now.",
)
WIND = Rule(
    "suedbahn.rewind",
    "Turn the crank marked AUFZIEHEN, to wind the weight up.",
    "It is nearly down. A clockwork that has run down leaves its arm where it is, even at clear.",
)
AWAIT_WINDOW = phrase("suedbahn.await_window", "The window stays red until the last train is 500 m past {post}.")
AWAIT_ARM = phrase("suedbahn.await_arm", "The arm will clear when the last train is 500 m past the signal of {post}.")
AWAIT_TREADLE = phrase("suedbahn.await_treadle", "The train is in. Watch that its treadle puts the home signal back.")
AWAIT_COVER = phrase("suedbahn.await_cover", "Watch the arm. It must go to stop when the train is 500 m beyond it.")


class SuedbahnRules(Rulebook):
    """`held`: the next train has stopped at the signal. `inside`: a train is in, and the home is still clear."""

    notes = MappingProxyType({**NOTES, "held": False, "inside": False})

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if not desk.site.has_other:
            yield from _first_station(desk) if desk.site.sends else _last_station(desk)
        elif desk.site.sends:
            yield from _watchman(desk)
        if int(desk.shown.get("weight", LOW_WEIGHT)) < LOW_WEIGHT:
            yield WIND.must("wind")

    def note(self, desk: Desk, cue: Cue) -> None:
        covered = Cue("shown", "starter_arm", "stop") if desk.site.has_other else Cue("shown", "going", "blocked")
        note_doubt(desk, cue, covered)
        if cue.kind == "left" or cue == Cue("shown", "starter_arm", "clear"):
            desk.notes["held"] = False
        elif cue.kind == "arrived":
            desk.notes["inside"] = desk.shown.get("home_arm") == "clear"
        elif cue[:2] == ("shown", "home_arm"):
            desk.notes["inside"] = False

    def awaiting(self, desk: Desk) -> str | None:
        if desk.shown.get("going") == "blocked":
            return AWAIT_WINDOW
        if desk.notes["inside"]:
            return AWAIT_TREADLE
        if desk.shown.get("starter_arm") == "stop":
            return AWAIT_ARM if desk.site.has_other else None
        return AWAIT_COVER if desk.notes["doubt"] else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        if control == "detonators":
            return desk.going is None or desk.shown[control] == value or desk.shown["starter_arm"] == "stop"
        if control == "release":
            # The rest of a turn, after the arm has moved, or a turn against a red window.
            return "clear" in (desk.shown.get("starter_arm"), desk.shown.get("home_arm")) or (
                desk.shown.get("going") == "blocked"
            )
        if control == "withdraw":
            return desk.site.sends or desk.shown["home_arm"] == "stop"
        return control in ("wind", "silence")


def _first_station(desk: Desk) -> Iterator[Duty]:
    if not desk.going:
        return
    white, doubt = desk.shown["going"] == "clear", desk.notes["doubt"]
    if desk.shown["starter_arm"] == "clear":
        if doubt or not white:
            yield TAKE_BACK.must("withdraw")
    elif white and doubt:
        yield from make_sure(desk)
    elif white:
        yield (SEND.must if train_ready(desk) else SEND.may)("release")


def _last_station(desk: Desk) -> Iterator[Duty]:
    if desk.shown["home_arm"] == "stop":
        if desk.coming and desk.station_free:
            yield ADMIT.must("release")
    elif desk.notes["inside"] and not (desk.coming or desk.admitted_in_sight):
        # A train that is still in sight may yet reach the treadle, and would clear the signal in rear a second time.
        yield CLOSE.must("withdraw", after_s=TREADLE_MISSED_S)


def _watchman(desk: Desk) -> Iterator[Duty]:
    train, at_stop, doubt = desk.going, desk.shown["starter_arm"] == "stop", desk.notes["doubt"]
    if desk.shown["detonators"] == "on":
        if train and train.waiting:
            yield UNGUARD.must("detonators", "off", held=True)
        elif not (at_stop or doubt):
            yield UNGUARD.must("detonators", "off")
    elif train and at_stop and not (train.waiting or desk.notes["held"]):
        yield GUARD.must("detonators", "on")
    elif train and doubt and not at_stop:
        yield DISTRUST.must("detonators", "on")
    if train and doubt and not at_stop:
        yield from make_sure(desk)
    if desk.shown["alarm"] == "ringing":
        yield SILENCE.must("silence")
