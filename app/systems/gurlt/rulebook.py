"""Gurlt's working: report every train that has passed, and read the tape before clearing."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import train_ready, work_home, work_starter
from app.systems.gurlt.message import read, track
from app.words import phrase

HELD_S = 5

REPORT = Rule(
    "gurlt.report",
    "Report the train from {post}: press GELEISE {code}, or key it by hand.",
    "It has left the section. {post} may send the next train when your report is on the tape.",
)
LET_GO = Rule("gurlt.let_go", "Let go of the Morse key.", "While one key is down, no post on the circuit can send.")
CODES = (Code("1", phrase("gurlt.started", "The inker has started: read the tape")),)
AWAIT_REPORT = phrase("gurlt.await_report", "The train must wait until your tape shows the report from {post}.")
AWAIT_CIRCUIT = phrase("gurlt.await_circuit", "The tape is running, so the circuit is open. No report can pass.")


class GurltRules(Rulebook):
    """`sent`: a train is in the section ahead. `owed`: one has come from the neighbour and is not yet reported."""

    notes = MappingProxyType({"sent": False, "owed": False})

    def codes(self, site: Site) -> Sequence[Code]:
        return CODES

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from work_starter(desk, granted=not desk.notes["sent"])
        yield from work_home(desk, announced=False)
        if desk.shown["key"] == "down":
            yield LET_GO.must("key", "up", after_s=HELD_S)
        elif desk.notes["owed"] and desk.shown["tape"] != "running":
            yield REPORT.must("report", str(track(-desk.site.spot.side)))

    def note(self, desk: Desk, cue: Cue) -> None:
        spot, notes = desk.site.spot, desk.notes
        match cue:
            case Cue("shown", "marks", str(marks)) if marks.endswith(" "):
                message = read(marks.rstrip())
                if message == f"{track(spot.side)}/{spot.toward + 1}":
                    notes["sent"] = False
                elif message == f"{track(-spot.side)}/{spot.post + 1}":
                    notes["owed"] = False
            case Cue("left"):
                notes["sent"] = True
            case Cue("arrived") | Cue("empty"):
                notes["owed"] = True

    def awaiting(self, desk: Desk) -> str | None:
        if desk.shown["tape"] == "running":
            return AWAIT_CIRCUIT
        return AWAIT_REPORT if desk.notes["sent"] and train_ready(desk) else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        other = desk.other
        if control == "report" and other and other.notes["owed"]:
            return value == str(track(desk.site.spot.side))
        return control == "key" or super().harmless(desk, control, value)
