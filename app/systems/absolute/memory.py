"""What a signalman carries in his head and his register, and how each bell signal changes it.

talk     idle; called (he awaits the answer to call attention), floor (he has it); answer (he owes it), listening;
         sent (he awaits the repeat of `signal`), owe (he has yet to repeat `signal`)
out      the section in advance: idle, accepted, amend (it must be described afresh), early (entering was sent
         just before it passed), entered, sent, void (a cancelling is due), shunting. `offered` is its description
line     the section in rear: empty, accepted, train, inside (past the home signal), left (out of section is due),
         unlit (no tail lamp), doubt (that has been reported). `train` is its description
bar      why the line from the rear is obstructed: alarm (not yet repeated), danger, work, or a standing train
barred   the box in advance has reported the section itself obstructed
owed     a train has entered the section in rear and has not been seen out of it
second   a train has gone into the section in advance before the last was signalled out of it
looked   he has dealt, or thinks he has, with a train in sight that was never signalled
warn     the next driver towards the neighbour must be cautioned
examine  the train from the neighbour must be stopped and examined
relay    the box in advance has yet to hear of a missing tail lamp
test     the next move of the instrument test: watch, clear or train
box      closing, closed or opening
"""

from app.circuit.parts import Value
from app.rules.rulebook import Cue, Desk
from app.systems.absolute.bells import OFFERS, UNHERALDED, WITH_PASSENGERS, table

Notes = dict[str, Value]

BLANK: Notes = {
    "talk": "idle",
    "signal": "",
    "out": "idle",
    "offered": "",
    "line": "empty",
    "train": "",
    "bar": "",
    "barred": False,
    "owed": False,
    "second": False,
    "looked": False,
    "warn": False,
    "examine": False,
    "relay": False,
    "test": "",
    "box": "",
}
IDLE: Notes = {"talk": "idle", "signal": ""}
NO_TRAIN_OUT: Notes = {"out": "idle", "offered": ""}
NO_TRAIN_IN: Notes = {"line": "empty", "train": "", "examine": False}
IN_SECTION = ("entered", "sent")
CLOSING = ("closing", "closing_locked")


def signal_of(desk: Desk, beats: str, *, heard: bool) -> str | None:
    notes = desk.notes
    named = [signal for signal, code in table(desk.site.options).items() if code.beats == beats]
    if len(named) < 2:
        return named[0] if named else None
    if notes["signal"] in named:
        return str(notes["signal"])
    about_a_train = notes["out"] in IN_SECTION if heard else notes["line"] in ("left", "doubt") or not notes["bar"]
    return "out" if about_a_train else "removed"


def quiet(desk: Desk) -> bool:
    """Nothing is signalled on either line between this box and the neighbour."""
    notes = desk.notes
    return notes["line"] == "empty" and notes["out"] == "idle" and not notes["bar"] and desk.shown["going"] == "normal"


def section_empty(desk: Desk) -> bool:
    notes = desk.notes
    return notes["line"] in ("empty", "accepted") and not notes["bar"] and notes["test"] in ("", "watch")


def unsignalled(desk: Desk) -> bool:
    """A train is in sight on a section that he holds to be empty."""
    return desk.coming is not None and desk.notes["line"] in ("empty", "accepted") and not desk.notes["looked"]


def held_by_signals(desk: Desk) -> bool:
    """Home control will not let him give Line Clear, for a signal is off."""
    shown = desk.shown
    off = "clear" in (shown["home"], shown["distant_arm"])
    return bool(desk.site.options["home_control"]) and off and shown["peg"] != "clear"


def distant_hangs(desk: Desk) -> bool:
    return (desk.shown["distant"], desk.shown["distant_arm"]) == ("stop", "clear")


def may_warn(desk: Desk) -> bool:
    """The warning arrangement: a train without passengers may be accepted as far as the home signal."""
    notes = desk.notes
    return notes["talk"] == "owe" and notes["signal"] in OFFERS - WITH_PASSENGERS and section_empty(desk)


def repeating(desk: Desk, signal: str) -> Notes | None:
    """What it means to repeat a signal, or None if it must be refused by silence."""
    if signal in OFFERS:
        clear = (
            section_empty(desk) and desk.station_free and not unsignalled(desk) and desk.shown["home_collar"] == "off"
        )
        return _on_repeating(desk, signal) if clear and not distant_hangs(desk) else None
    if signal in ("inside", "outside") and desk.notes["out"] != "idle":
        return None
    if signal in ("testing", *CLOSING) and not quiet(desk):
        return None
    if signal == "shunt" and not (section_empty(desk) and desk.notes["line"] == "empty"):
        return None
    return None if signal in ("token_out", "token_in") else _on_repeating(desk, signal)


def _on_repeating(desk: Desk, signal: str) -> Notes:
    notes = desk.notes
    change: Notes = {}
    if signal in OFFERS:
        change = {"line": "accepted", "train": signal}
    elif signal == "out":
        # It cannot be meant for a train that he has not been told of, or that followed another in at caution.
        unknown = notes["out"] == "entered" or notes["second"]
        change = {"out": "entered", "second": False} if unknown else NO_TRAIN_OUT
    elif signal in ("cancel", "withdrawn") and notes["line"] in ("accepted", "train"):
        change = {**NO_TRAIN_IN, "owed": notes["owed"] and notes["line"] == "accepted"}
    elif signal in ("danger", "outside", "removed"):
        change = {"barred": signal != "removed"}
    elif signal == "shunt":
        change = {"line": "train"}
    elif signal == "testing":
        change = {"test": "watch"}
    elif signal == "opening" and notes["out"] == "sent":
        change = {"out": "entered"}
    elif signal == "warning":
        change = {"out": "accepted", "warn": True}
    return {**change, **IDLE}


def sending(signal: str) -> Notes:
    return {"talk": "called", "signal": ""} if signal == "attention" else {"talk": "sent", "signal": signal}


def hear(desk: Desk, signal: str) -> None:
    notes = desk.notes
    talk, mine = notes["talk"], str(notes["signal"])
    if signal == "attention" and talk == "listening":
        # Each may take the other's answer for a call. He answers a second beat but not a third, which ends that.
        notes.update(IDLE if mine else {"talk": "answer", "signal": signal})
    elif signal == "attention":
        notes.update(talk="floor" if talk == "called" else "answer", signal="")
    elif talk == "sent" and signal == mine:
        notes.update(IDLE)
        _repeated(desk, signal)
    elif talk == "sent" and signal == "warning" and mine in OFFERS:
        notes.update(talk="owe", signal=signal, offered=mine)
    elif talk == "sent" and (mine, signal) == ("danger", "runaway"):
        notes.update(talk="owe", signal=signal, bar="danger", line="train", owed=True)
    elif signal in UNHERALDED or talk == "listening":
        notes.update(talk="owe", signal=signal, test="")
        _told(desk, signal)


def _told(desk: Desk, signal: str) -> None:
    """Some signals are acted on at once, before they are repeated."""
    notes = desk.notes
    if signal in ("entering", "runaway") and notes["line"] != "inside":
        notes.update(line="train", owed=True)
    elif signal in ("danger", "wrong_line") and notes["out"] in ("accepted", "amend", "early"):
        notes["out"] = "void"
    elif signal in ("examine", "lamp_ahead", "divided") and notes["line"] in ("accepted", "train"):
        notes["examine"] = True
    elif signal in ("lamp_rear", "now_clear"):
        notes["warn"] = signal == "lamp_rear"
    elif signal in OFFERS:
        for each in filter(None, (desk, desk.other)):
            if each.notes["box"] == "closing":
                each.notes["box"] = ""


def _repeated(desk: Desk, signal: str) -> None:
    notes = desk.notes
    out, line = notes["out"], notes["line"]
    if signal in OFFERS and out not in IN_SECTION:
        notes.update(out="accepted", offered=signal)
    elif (signal, out) in (("entering", "entered"), ("runaway", "entered")):
        notes["out"] = "sent"
    elif signal in ("cancel", "withdrawn") and out not in IN_SECTION:
        notes.update(NO_TRAIN_OUT)
    elif (signal, out) in (("misdescribed", "accepted"), ("shunt", "idle")):
        notes["out"] = "amend" if signal == "misdescribed" else "shunting"
    elif signal == "out" and line in ("left", "doubt"):
        notes.update(NO_TRAIN_IN)
    elif (signal, line) in (("lamp_rear", "unlit"), ("warning", "empty")):
        notes["line"] = "doubt" if signal == "lamp_rear" else "accepted"
    elif signal in ("inside", "outside"):
        notes["bar"] = "work" if desk.station_free else "train"
    else:
        notes.update(_SETTLES.get(signal, {}))


_SETTLES: dict[str, Notes] = {
    "danger": {"bar": "danger"},
    "removed": {"bar": ""},
    "lamp_ahead": {"relay": False},
    "testing": {"test": "clear"},
    "opening": {"box": ""},
    **{signal: {"box": "closing"} for signal in CLOSING},
}


def beat(desk: Desk, signal: str) -> None:
    """A signal that no duty called for. He is taken to mean it."""
    notes = desk.notes
    talk = notes["talk"]
    if talk == "owe" and signal == notes["signal"] and signal != "warning":
        notes.update(_on_repeating(desk, signal))
        return
    if signal == "out" and talk in ("idle", "floor") and notes["line"] in ("accepted", "train", "inside"):
        notes["line"] = "left"
    elif signal == "danger":
        notes["bar"] = "alarm"
    elif signal == "entering" and notes["out"] not in IN_SECTION:
        notes["out"] = "early" if desk.shown["starter"] == "clear" and notes["out"] == "accepted" else "void"
    elif signal == "warning" and talk == "owe" and notes["signal"] in OFFERS:
        notes.update(sending(signal), train=notes["signal"])
    if signal in UNHERALDED or talk == "floor":
        notes.update(sending(signal))


def note(desk: Desk, cue: Cue) -> None:
    notes = desk.notes
    if cue == Cue("shown", "going", "clear"):
        notes["barred"] = False
    match cue:
        case Cue("heard", _, str(beats)) if signal := signal_of(desk, beats, heard=True):
            hear(desk, signal)
        case Cue("slip", "ring", str(beats)) if signal := signal_of(desk, beats, heard=False):
            beat(desk, signal)
        case Cue("left"):
            notes.update(second=notes["out"] in IN_SECTION, warn=False)
            notes.update(out="sent" if notes["out"] == "early" else "entered")
        case Cue("shown", "going", "train") if notes["out"] == "entered" and notes["offered"] and not notes["second"]:
            notes["out"] = "sent"
        case Cue("admitted"):
            notes.update(line="inside", examine=False, looked=False)
        case Cue("arrived", _, lamp):
            notes.update(line="left" if lamp else "unlit", train="", owed=False)
            if desk.other and not lamp:
                desk.other.notes["relay"] = desk.other.notes["out"] in IN_SECTION
        case Cue("empty") if notes["line"] != "accepted":
            notes.update(line="left", owed=False)
        case Cue("empty"):
            notes["owed"] = False
        case Cue("message", "ask") if notes["bar"] or notes["line"] in ("unlit", "doubt"):
            desk.book["agrees"] = False
        case Cue("shown", "going", "normal") if notes["test"] == "watch":
            notes["test"] = "clear"
        case Cue("shown", "peg", "train") if notes["looked"]:
            notes.update(line="train", looked=False)
        case Cue("shown", "starter", "stop") if notes["out"] == "early":
            notes["out"] = "void"
        case Cue("shown", "switch", "out") if notes["box"] == "closing":
            notes["box"] = "closed"
        case Cue("shown", "switch", "in") if notes["box"] == "closed":
            notes.update(BLANK, box="opening")
