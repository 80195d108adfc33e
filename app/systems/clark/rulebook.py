"""How the three steady-current needles were worked."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.rulebook import Cue, Desk, Duty, Rule
from app.systems.clark.cycle import PEGGING, UNDERSTOOD, Beats, Cycle

ACKNOWLEDGE = Rule(
    "clark.acknowledge",
    "Acknowledge “Line clear” to {post} with one stroke.",
    "Your train has arrived. Once {post} knows that you have seen it, he lets the needle stand upright.",
)
PEG_ARRIVED = Rule(
    "clark.peg_arrived",
    "Peg “Line clear” for {post}.",
    "The train has arrived whole. On this railway the needle says so, and only the bell accepts the next.",
)
PEG_CLOSED = Rule(
    "clark.peg_closed",
    "Let the handle for {post} hang at “Closed”.",
    "No train from {post} is in the section. With no current the needles stand upright.",
)
PEG_WHITE = Rule(
    "spagnoletti.peg_white",
    "Peg “Line clear” for {post}.",
    "{post} has offered a train, and the section is empty. The white key accepts it.",
)


class ClarkRules(Cycle):
    """The North Western's order. The bell accepts a train, and "line clear" comes after it, to say it has arrived."""

    down, up = Beats("2", "2-2", ""), Beats("3", "2-2", "")
    pegs = MappingProxyType({"empty": "normal", "entered": "train", "left": "clear"})
    pegging = MappingProxyType({**PEGGING, "clear": PEG_ARRIVED, "normal": PEG_CLOSED})
    by_repeating = True

    def granted(self, desk: Desk) -> bool:
        return desk.notes["out"] == "granted" and desk.shown["going"] == "normal"

    def sending(self, desk: Desk) -> Iterator[Duty]:
        if desk.notes["out"] == "freed":
            yield ACKNOWLEDGE.must("ring", "1", out="idle")
        yield from super().sending(desk)

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        if cue == Cue("shown", "going", "clear") and desk.notes["out"] in ("gone", "sent"):
            desk.notes["out"] = "freed"

    def hear(self, desk: Desk, meaning: str | None) -> None:
        super().hear(desk, meaning)
        if meaning == UNDERSTOOD and desk.notes["line"] == "left" and desk.shown["peg"] == "clear":
            desk.notes["line"] = "empty"


class BartholomewRules(Cycle):
    """With two places, "blocked" cannot say whether the train is still in the section. The bell must."""

    down = up = Beats("2", "3", "2-1")
    pegs = MappingProxyType({"empty": "blocked", "accepted": "clear"})


class SpagnolettiRules(Cycle):
    """The flag gives every answer, so a train costs only two codes."""

    down = up = Beats("3-1", "2", "")
    pegs = MappingProxyType({"empty": "normal", "accepted": "clear", "entered": "train"})
    pegging = MappingProxyType({**PEGGING, "clear": PEG_WHITE})

    def note(self, desk: Desk, cue: Cue) -> None:
        super().note(desk, cue)
        # A blank window may be a broken wire. Only the red legend proves that the neighbour knows of the train.
        if desk.shown["going"] == "train" and desk.notes["out"] == "sent":
            desk.notes["out"] = "idle"
