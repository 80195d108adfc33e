"""The workbench and the puzzle: one person, a drill that he writes by working it, and nothing stored.

The drill is the only state. Undoing, starting again and coming back after a lost connection all run it afresh.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel, Field

from app.game.layout import layout
from app.game.picture import Picture, free_seat
from app.game.view import View
from app.game.wiring import Tracer, case, trace
from app.mechanisms.fitting import Spot
from app.protocol.events import Event, StatementEvent
from app.protocol.fields import DueOnBench
from app.protocol.options import Options
from app.protocol.server_messages import Snapshot, Trace, Wiring
from app.railway.faults import possible
from app.railway.itinerary import itinerary
from app.rules import codes
from app.scenario.model import Scenario
from app.study import findings
from app.study.drill import Unmet, place_name, statements
from app.systems import REGISTRY
from app.systems.system import System
from app.words import BadInput, Refusal, phrase
from app.workbench.drill import BenchDrill, Happening

MOST_STATEMENTS = 500
TRAIN_M = 100
POSTS = "ABC"
"""Three are the fewest that show a post in the middle of the line."""
HELD_KEY = ("down", "up")
"""The values of a key whose message lies in how long it is held."""
LONGEST_GAP_MS = 10_000

NO_SYSTEM = phrase("bench.no_system", "There is no such block system.")
NO_PROOF = phrase("bench.no_proof", "The prover has no such counterexample for this system.")
NO_OPTION = phrase("bench.no_option", "This system has no such fitting.")
BARRED = phrase("bench.barred", "Faults, seals, orders and reckless drivers are barred in the puzzle.")
END_TO_END = phrase("bench.end_to_end", "In the puzzle every train runs from one end of the line to the other.")
TOO_SOON = phrase("bench.too_soon", "In the puzzle a train may follow only when the one ahead is out of sight.")
TOO_LONG = phrase("bench.too_long", "The bench has taken as many steps as it can. Start again.")

Statement = list[str]


class BenchSnapshot(Snapshot):
    """docs/plates.md describes what it adds."""

    faults: list[dict[str, Any]]
    marks: dict[str, list[dict[str, Any]]]
    statements: list[str]
    proof: list[str]
    moves: int
    par: int | None
    hazards: int
    broken_in: int | None
    due: DueOnBench | None


class Start(BaseModel):
    puzzle: bool = False
    proof: str = Field(default="", max_length=80)
    option: str = Field(default="", max_length=80)
    """One of the settings that the system's page lists."""
    upto: int = Field(default=MOST_STATEMENTS, ge=0)
    """How many statements of the counterexample are done, not counting `line` and `expect`."""


class Bench:
    """Each method that changes anything returns the messages for the client."""

    def __init__(self, system_id: str, start: Start) -> None:
        if system_id not in REGISTRY:
            raise Refusal(NO_SYSTEM, 404)
        system, self.puzzle = REGISTRY[system_id], start.puzzle
        self.par = findings.par(system_id) if self.puzzle else None
        self.proof = _proof(system_id, start.proof) if start.proof and not self.puzzle else []
        self.opening = self.proof[: start.upto + 1] or [_line(system, start)]
        self.case: Spot | None = None
        for _ in self.rerun(self.opening):
            pass

    @property
    def scenario(self) -> Scenario:
        return self.drill.scenario

    @property
    def moves(self) -> int:
        return sum(":" in words[0] for words in self.done)

    @property
    def silence_ms(self) -> int | None:
        """How long a silence will end the code that is being beaten, if one is."""
        return next(map(codes.silence_ms, self.drill.railway.codes_being_beaten().values()), None)

    @property
    def due(self) -> DueOnBench | None:
        """What the rulebook has been asking for longest, of the things that an instrument can do."""
        ids, fittings = self.scenario.ids, self.scenario.plant.fittings
        standing = [each for post in range(len(ids)) for each in self.drill.railway.due(post)]
        at_hand = [each for each in standing if each.duty.control in fittings[each.spot].controls]
        if self.puzzle or not at_hand:
            return None
        spot, duty, _ = min(at_hand, key=lambda each: each.since_ms)
        post, toward = self.scenario.ids_of(spot)
        return DueOnBench(post=post, toward=toward, rule=duty.rule.key, control=duty.control, value=duty.value)

    @property
    def undone(self) -> list[Statement]:
        """The drill without its last statement, which may be a code that is still being beaten."""
        return self.done if self.silence_ms else self.done[: max(1, len(self.done) - 1)]

    def open_case(self, spot: Spot | None) -> list[Wiring]:
        self.case = spot
        self._traces()
        return [case(self.scenario, spot), trace(self.drill.railway, spot)] if spot else []

    def beats_on(self, spot: Spot, at_ms: int) -> bool:
        return self.drill.railway.continues_code(spot, at_ms)

    def stroke(self, spot: Spot, at_ms: int) -> list[Happening]:
        self._check_room()
        return self._log(self.drill.stroke(spot, at_ms))

    def fall_silent(self) -> list[Happening]:
        """The code that was being beaten is whole, and is written down as one statement."""
        sent: list[Happening] = []
        for spot, times in self.drill.railway.codes_being_beaten().items():
            words = [self._name(spot), "ring", codes.decode(times)]
            sent += self._log([*self.drill.fall_silent(spot), self._write(words)])
        return sent

    def work(self, spot: Spot, control: str, value: str | None, at_ms: int) -> list[Happening]:
        words, sent = [self._name(spot), *control.split(), *(value or "").split()], []
        known = self.scenario.plant.fittings[spot].controls.get(control)
        if known and known.values == HELD_KEY and known.accepts(value):
            # The hand's time is written into the drill, so that it inks the same marks when it is run again.
            gap_ms = at_ms - self.keyed_ms.get(spot, at_ms)
            self.keyed_ms[spot] = at_ms
            if gap_ms > 0:
                sent = self.do(["wait", f"{min(gap_ms, LONGEST_GAP_MS) / 1000:g}"])
        return sent + self.do(words)

    def do(self, words: Statement) -> list[Happening]:
        """A control that is locked gives a `locked` event, and is not written down."""
        self._check_room()
        if self.puzzle:
            self._check_fair(words)
        try:
            self.drill.do(words)
        except Unmet as unmet:
            if any(event["type"] == "locked" for event in self.drill.events):
                return self._log(self.drill.watched)
            if words[0] != "refused":
                raise BadInput(f"Not so: {unmet}.") from None
            # It was free after all, so it has been worked.
            words = words[1:]
        return self._log([*self.drill.watched, self._write(words)])

    def snapshot(self) -> BenchSnapshot:
        scenario, railway = self.scenario, self.drill.railway
        return {
            **View().snapshot(self.picture, "bench", layout(scenario), railway.now_ms),
            "faults": [] if self.puzzle else [fault.model_dump() for fault in possible(scenario)],
            "marks": _marks(scenario),
            "statements": [" ".join(words) for words in self.done],
            "proof": [" ".join(words) for words in self.proof],
            "moves": self.moves,
            "par": self.par,
            "hazards": railway.tally()["hazards"],
            "broken_in": self.broken_in,
            "due": self.due,
        }

    def rerun(self, done: list[Statement]) -> Iterator[None]:
        """Start afresh with these statements. It yields after each, for a long drill must not hold up the rooms."""
        self.drill, self.done, self.picture, self.tracer = BenchDrill(done[0]), done[:1], Picture(), Tracer()
        self.broken_in: int | None = None
        self.keyed_ms: dict[Spot, int] = {}
        self._log([Options().as_event(), *self.drill.railway.describe()])
        for n, post in enumerate(self.scenario.ids):
            self._log([free_seat(post), *self.drill.railway.seat(n, person=True)])
        for words in done[1:]:
            self.do(words)
            yield
        self._traces()
        self.drill.watch = self._traces

    def _check_room(self) -> None:
        if len(self.done) >= MOST_STATEMENTS:
            raise Refusal(TOO_LONG)

    def _check_fair(self, words: Statement) -> None:
        ids = self.scenario.ids
        match words[1:] if words[0] == "refused" else words:
            case ["fault" | "surge", *_] | ["drive", *_, "anyway"]:
                raise Refusal(BARRED)
            case [instrument, "seal" | "authorise" | "caution", *_] if ":" in instrument:
                raise Refusal(BARRED)
            case ["train", _, *ends] if set(ends) != {ids[0], ids[-1]}:
                raise Refusal(END_TO_END)
            case ["train", _, origin, _] if self._train_in_sight(self.scenario.post(origin)):
                raise Refusal(TOO_SOON)

    def _train_in_sight(self, post: int) -> bool:
        """Two trains that stood at one starter could leave on one signal, whatever the apparatus."""
        return any(train.origin == post and post in train.in_sight_of for train in self.drill.railway.trains())

    def _name(self, spot: Spot) -> str:
        return ":".join(self.scenario.ids_of(spot))

    def _write(self, words: Statement) -> Event:
        self.done.append(words)
        hazards = self.drill.railway.tally()["hazards"]
        if hazards and self.broken_in is None:
            self.broken_in = self.moves
        return StatementEvent(
            type="statement",
            text=" ".join(words),
            moves=self.moves,
            hazards=hazards,
            broken_in=self.broken_in,
            due=self.due,
        )

    def _traces(self) -> list[Trace]:
        """Each is stamped with its time, so that a client can show it as the train gets there."""
        railway = self.drill.railway
        return [{**each, "t": railway.now_ms} for each in self.tracer.fresh(railway, [self.case]).values()]

    def _log(self, events: Sequence[Happening]) -> list[Happening]:
        traced = False
        for event in events:
            if event["type"] == "trace":
                event["continues"] = traced
                traced = traced or event["fresh"]
            else:
                event.setdefault("t", self.drill.railway.now_ms)
                event["seq"], event["w"] = self.picture.seq + 1, event["t"]
                self.picture.add(event)
        return list(events)


def _line(system: System, start: Start) -> Statement:
    """The puzzle is set on the line where par was found."""
    if start.puzzle:
        return findings.first_line(system, system.proof_posts).split()
    if start.option and start.option not in system.about.options:
        raise Refusal(NO_OPTION, 404)
    return ["line", system.id, *POSTS[: system.posts[-1]], *start.option.split()]


def _proof(system_id: str, key: str) -> list[Statement]:
    if not (drill := findings.counterexample(system_id, key)):
        raise Refusal(NO_PROOF, 404)
    return [words for _, words in statements(drill) if words[0] != "expect"]


def _marks(scenario: Scenario) -> dict[str, list[dict[str, Any]]]:
    """For each direction, the places just past which something has happened to a train."""
    last, system = len(scenario.posts) - 1, scenario.apparatus
    ends = [(0, last)] if system.track == "one-way" else [(0, last), (last, 0)]
    ways = [itinerary(scenario.plant, *pair, TRAIN_M, system.arrival_m) for pair in ends]
    return {
        str(way.direction): [
            {
                "place": place_name(scenario, at_m),
                "place_m": at_m,
                "kind": mark.kind,
                "post": scenario.ids[mark.spot.post],
            }
            for mark in way.marks[:-1]
            for at_m in [way.direction * (mark.along_m + 1)]
        ]
        for way in ways
    }
