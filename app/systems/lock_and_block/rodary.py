"""Rodary's block. It rests open, and has one signal a direction and no treadle: each lever proves the next."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Fitting, Site
from app.mechanisms.works import Works
from app.rules.codes import Code
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting, train_ready, work_starter
from app.systems.clark.wires import bell_wire
from app.systems.lock_and_block.locks import locked_starter, send_release
from app.systems.lock_and_block.rulebook import AGAIN, AWAIT_TRAIN, COMMON_CODES, DEPARTURE, ENTERING
from app.words import phrase

BUTTON = phrase("rodary.button", "Release button")
UNCOVERED = phrase("rodary.uncovered", "The button is locked until your own signal for that track is back at stop.")
AWAIT_RELEASE = phrase("rodary.await_release", "The train must wait until {post} frees your lever.")
RELEASE = Rule(
    "rodary.release",
    "Free the starter at {post}: press “Déblocage”.",
    "The train has left his section and your own signal covers it, so he may send another.",
)


def fit(f: Fitting) -> None:
    locked_starter(f, rest="clear")
    bell_wire(f)
    f.control("release", BUTTON, send_release, lock=_button_lock if f.site.has_other else None)


def _button_lock(works: Works, _: str | None) -> str | None:
    return UNCOVERED if works["other.starter"] == "clear" else None


class RodaryRules(Rulebook):
    """`out` is idle, gone or sent; `line` is empty, entered or left: the section from the neighbour."""

    notes = MappingProxyType({"out": "idle", "line": "empty"})
    again = AGAIN

    def codes(self, site: Site) -> Sequence[Code]:
        return COMMON_CODES

    def duties(self, desk: Desk) -> Iterator[Duty]:
        out = desk.notes["out"]
        yield from work_starter(desk, granted=out == "idle" and desk.shown["going"] == "clear")
        if out == "gone":
            yield DEPARTURE.must("ring", ENTERING, out="sent")
        covered = desk.other is None or desk.other.shown["starter"] == "stop"
        if desk.notes["line"] == "left" and covered and desk.station_free and not desk.coming:
            yield RELEASE.must("release", line="empty")

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("heard", _, beats) if beats == ENTERING:
                notes["line"] = "entered"
            case Cue("left"):
                notes["out"] = "gone"
            case Cue("shown", "going", "clear"):
                notes["out"] = "idle"
            case Cue("message", "yes") if desk.book["enquiry"] == "yes":
                notes["out"] = "idle"
            case Cue("arrived") | Cue("empty"):
                notes["line"] = "left"

    def awaiting(self, desk: Desk) -> str | None:
        if starting(desk):
            return AWAIT_PASSING
        if train_ready(desk) and desk.shown["going"] == "blocked":
            return AWAIT_RELEASE
        return AWAIT_TRAIN if desk.notes["line"] == "entered" else None
