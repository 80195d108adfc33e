"""The rules for the lever frame: stop signals, distants and collars."""

from collections.abc import Iterator

from app.rules.rulebook import Desk, Duty
from app.rules.signals import CLEAR_HOME, CLEAR_STARTER, REPLACE_HOME, REPLACE_STARTER
from app.systems.absolute.memory import held_by_signals
from app.systems.absolute.regulations import (
    CLEAR_DISTANT,
    COLLAR,
    COLLAR_STARTER,
    EXAMINED,
    HOME_FIRST,
    REPLACE_DISTANT,
    UNCOLLAR,
    WARN,
)

EXAMINATION_S = 45
SECOND_THOUGHT_S = 5


def section_given(desk: Desk) -> bool:
    """The box in advance has accepted a train, and his needle says so."""
    out = desk.notes["out"]
    return out == "early" or (out in ("accepted", "amend") and desk.shown["going"] == "clear")


def _road_set(desk: Desk) -> bool:
    """A train is on its way from the neighbour, and nothing will stop it at this box."""
    notes = desk.notes
    free = notes["line"] == "train" and desk.station_free and not (notes["bar"] or notes["examine"])
    return free and (desk.other is None or (section_given(desk.other) and not desk.other.notes["warn"]))


def work_frame(desk: Desk) -> Iterator[Duty]:
    """The distant comes off last and goes back first, because the locking allows no other order."""
    shown = desk.shown
    if shown["distant"] == "clear":
        if not _road_set(desk):
            yield REPLACE_DISTANT.must("distant", "stop")
    else:
        yield from _home(desk)
        if desk.other and _road_set(desk) and shown["home"] == desk.other.shown["starter"] == "clear":
            yield (CLEAR_DISTANT.may if desk.coming else CLEAR_DISTANT.must)("distant", "clear")
    if not (desk.other and desk.other.shown["distant"] == "clear"):
        yield from _starter(desk)


def _home(desk: Desk) -> Iterator[Duty]:
    notes, shown, behind = desk.notes, desk.shown, desk.other
    obstructed = bool(notes["bar"]) or not desk.station_free
    expected = notes["line"] == "train" or desk.coming is not None
    if shown["home"] == "clear":
        if obstructed or notes["examine"] or not (expected or notes["line"] == "accepted"):
            yield REPLACE_HOME.must("home", "stop")
        elif not expected and held_by_signals(desk):
            yield HOME_FIRST.must("home", "stop")
    elif obstructed:
        held = behind and behind.going and behind.going.waiting and behind.going.where == "inside"
        if shown["home_collar"] == "off" and (notes["bar"] or held):
            yield COLLAR.must("home_collar", "on")
    elif shown["home_collar"] == "on":
        yield UNCOLLAR.must("home_collar", "off", after_s=SECOND_THOUGHT_S)
    elif notes["examine"]:
        if desk.coming and desk.coming.waiting:
            yield EXAMINED.must("home", "clear", after_s=EXAMINATION_S, examine=False)
    elif desk.coming or (behind and _road_set(desk)):
        yield CLEAR_HOME.must("home", "clear")


def _starter(desk: Desk) -> Iterator[Duty]:
    shown, train, behind = desk.shown, desk.going, desk.other
    if shown["starter"] == "clear":
        if not section_given(desk):
            yield REPLACE_STARTER.must("starter", "stop")
    elif desk.notes["barred"]:
        if shown["starter_collar"] == "off":
            yield COLLAR_STARTER.must("starter_collar", "on")
    elif shown["starter_collar"] == "on" and shown["going"] == "normal":
        yield UNCOLLAR.must("starter_collar", "off", after_s=SECOND_THOUGHT_S)
    elif section_given(desk) and shown["starter_lock"] == "free":
        running_through = behind and _road_set(behind) and behind.shown["home"] == "clear"
        if shown["starter_collar"] == "on":
            yield UNCOLLAR.must("starter_collar", "off")
        elif desk.notes["warn"]:
            if train:
                yield WARN.must("caution", warn=False)
        elif (train and train.ready) or (running_through and not train):
            yield CLEAR_STARTER.must("starter", "clear")
        elif train or (behind and behind.notes["line"] in ("accepted", "train")):
            yield CLEAR_STARTER.may("starter", "clear")


def home_may_clear(desk: Desk) -> bool:
    notes = desk.notes
    return notes["line"] in ("accepted", "train") and desk.station_free and not (notes["bar"] or notes["examine"])
