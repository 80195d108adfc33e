"""Walker's working, in which every code is repeated back, and Preece's, in which the arm answers for itself."""

from collections.abc import Iterator
from types import MappingProxyType

from app.rules.rulebook import Desk, Duty, Rule
from app.systems.clark.cycle import ARRIVED, LEFT, Beats, Cycle
from app.words import phrase

REPEAT_BACK = Rule(
    "walker.repeat_back",
    "Repeat the code to {post}: beat {code}.",
    "A bell leaves no trace. Only your repetition tells {post} that you heard it right.",
)
REPORT_ARM = Rule(
    "preece.report_arm",
    "Give {post} one stroke: your arm has moved.",
    "The stroke turns his window to the place where your arm really stands.",
)
SWITCH_OFF = Rule(
    "preece.switch_off",
    "Turn the switch for {post} to Off.",
    "The section is empty. Your current pulls his small arm off, which means line clear.",
)
SWITCH_ON = Rule(
    "preece.switch_on",
    "Turn the switch for {post} to On.",
    "Without your current his small arm returns to danger by its own weight.",
)
LEFT_HEARD = phrase("walker.left_heard", "Departure understood")
ARRIVAL_HEARD = phrase("walker.arrival_heard", "Arrival understood")


class WalkerRules(Cycle):
    """The first group of a code names the track, and the second says what has happened on it."""

    down, up = Beats("2", "2-1", "2-2"), Beats("3", "3-1", "3-2")
    pegs = MappingProxyType({"empty": "blocked", "accepted": "clear"})
    by_repeating = True

    def answers(self, listeners: Beats, speakers: Beats) -> dict[str, str]:
        repeated = {listeners.departure: LEFT_HEARD, speakers.arrival: ARRIVAL_HEARD}
        return super().answers(listeners, speakers) | repeated

    def duties(self, desk: Desk) -> Iterator[Duty]:
        mine, his = self.beats(desk.site)
        if desk.notes["line"] == "told":
            yield REPEAT_BACK.must("ring", his.departure, line="entered")
        if desk.notes["out"] == "freed":
            yield REPEAT_BACK.must("ring", mine.arrival, out="idle")
        yield from super().duties(desk)

    def hear(self, desk: Desk, meaning: str | None) -> None:
        super().hear(desk, meaning)
        if meaning == LEFT and desk.notes["line"] == "entered":
            desk.notes["line"] = "told"
        elif meaning == ARRIVED and desk.notes["out"] == "idle":
            desk.notes["out"] = "freed"


class BellRules(WalkerRules):
    """The same codes with no arm to confirm them."""

    pegs = MappingProxyType({})

    def granted(self, desk: Desk) -> bool:
        return desk.notes["out"] == "granted"


class PreeceRules(Cycle):
    """`reported` is where the keeper's own arm stood when he last told the neighbour."""

    notes = MappingProxyType({**Cycle.notes, "reported": "blocked"})
    down = up = Beats("2-2", "2", "3")
    pegs = WalkerRules.pegs
    pegging = MappingProxyType({"clear": SWITCH_OFF, "blocked": SWITCH_ON})

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if (arm := desk.shown["going"]) != desk.notes["reported"]:
            yield REPORT_ARM.must("ring", "1", reported=arm)
        yield from super().duties(desk)
