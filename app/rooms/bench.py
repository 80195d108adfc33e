"""The workbench and the puzzle: one person, a drill that he writes by working it, and nothing stored."""

from collections.abc import AsyncIterator
from typing import Any

from pydantic import BaseModel, Field

from app.mechanisms.fitting import Spot
from app.railway.faults import possible
from app.railway.journal import Event
from app.railway.route import route
from app.rooms import messages
from app.rooms.case import case, trace
from app.rooms.founding import FREE_SEAT
from app.rooms.layout import layout
from app.rooms.link import Link, error, refused
from app.rooms.picture import Picture
from app.rooms.session import first_hello
from app.rooms.tracer import Tracer
from app.rooms.view import View
from app.study import findings
from app.study.drill import Drill, Unmet, place_name, statements
from app.systems import REGISTRY
from app.words import BadInput, Refusal, phrase

MOST_STATEMENTS = 400
TRAIN_M = 100

NO_SYSTEM = phrase("bench.no_system", "There is no such block system.")
BARRED = phrase("bench.barred", "Faults, seals, orders and reckless drivers are barred in the puzzle.")
TOO_LONG = phrase("bench.too_long", "The bench has taken as many steps as it can. Start again.")


class Start(BaseModel):
    puzzle: bool = False
    proof: str = Field(default="", max_length=80)
    upto: int = Field(default=MOST_STATEMENTS, ge=0)


class Bench:
    def __init__(self, system_id: str, start: Start) -> None:
        if system_id not in REGISTRY:
            raise Refusal(NO_SYSTEM, 404)
        system, self.puzzle = REGISTRY[system_id], start.puzzle
        self.par = findings.par(system_id) if self.puzzle else None
        self.opening = [findings.first_line(system, max(system.proof_posts, 2 if self.puzzle else 3)).split()]
        if not self.puzzle and (drill := findings.counterexample(system_id, start.proof)):
            self.opening = [words for _, words in statements(drill) if words[0] != "expect"][: start.upto + 1]
        self.tracer = Tracer()
        self.begin(self.opening)

    def begin(self, done: list[list[str]]) -> None:
        self.drill, self.done, self.picture = Drill(done[0]), done[:1], Picture()
        self._log([{"type": "settings", **messages.Options().model_dump()}, *self.drill.railway.describe()])
        self._log([{"type": "seat", "post": post, **FREE_SEAT} for post in self.drill.scenario.ids])
        for words in done[1:]:
            self.do(words)

    def do(self, words: list[str], at_ms: int | None = None) -> list[Event]:
        if len(self.done) >= MOST_STATEMENTS:
            raise Refusal(TOO_LONG)
        barred = {"fault", "surge", "seal", "authorise", "anyway"}
        if self.puzzle and not barred.isdisjoint(words):
            raise Refusal(BARRED)
        before = self.drill.railway.now_ms
        try:
            self.drill.do(words)
        except Unmet as unmet:
            if not self.drill.events:
                raise BadInput(str(unmet)) from None
            return self._log(self.drill.events)
        self.done.append(words)
        for event in self.drill.events if at_ms is not None else ():
            if "at" in event:
                event["at"] += at_ms - before
        return self._log([*self.drill.events, {"type": "statement", "text": " ".join(words), "moves": self.moves}])

    @property
    def moves(self) -> int:
        return sum(":" in words[0] for words in self.done)

    def _log(self, events: list[Event]) -> list[Event]:
        for event in events:
            event.setdefault("t", self.drill.railway.now_ms)
            self.picture.add(event.update(seq=self.picture.seq + 1, w=event["t"]) or event)
        return events

    def snapshot(self) -> dict[str, Any]:
        scenario, railway = self.drill.scenario, self.drill.railway
        return {
            **View().snapshot(self.picture, "bench", layout(scenario), railway.now_ms),
            "faults": [] if self.puzzle else [fault.model_dump() for fault in possible(scenario)],
            "marks": self._marks(),
            "statements": [" ".join(words) for words in self.done],
            "moves": self.moves,
            "par": self.par,
        }

    def _marks(self) -> dict[str, list[dict[str, Any]]]:
        """For each direction, the places just past which something has happened to a train."""
        scenario = self.drill.scenario
        last, system = len(scenario.posts) - 1, scenario.apparatus
        ends = [(0, last)] if system.track == "one-way" else [(0, last), (last, 0)]
        ways = [route(scenario.plant, *pair, TRAIN_M, system.arrival_m) for pair in ends]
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


async def attend(system_id: str, start: Start, link: Link, incoming: AsyncIterator[messages.Incoming]) -> None:
    bench = Bench(system_id, start)
    if not await first_hello(link, incoming):
        return
    link.send([bench.snapshot()])
    async for message in incoming:
        try:
            link.send(_answer(bench, link, message))
        except (Refusal, BadInput) as why:
            link.send([refused(message.id, why) if isinstance(message, messages.Request) else error(why)])


def _answer(bench: Bench, link: Link, message: messages.Incoming) -> list[dict[str, Any]]:
    scenario = bench.drill.scenario
    match message:
        case messages.Case(post=post, toward=toward):
            link.case = spot = scenario.spot(post, toward) if toward else None
            return [case(scenario, spot), _trace(bench, spot)] if spot else []
        case messages.Act(post=post, toward=toward, control=control, at=at):
            scenario.spot(post, toward)
            value = message.setting or ("1" if control == "ring" else "")
            sent = bench.do([f"{post}:{toward}", *control.split(), *value.split()], None if at is None else round(at))
        case messages.Bench(statement="undo"):
            bench.begin(bench.done[: max(1, len(bench.done) - 1)])
            sent = [bench.snapshot()]
        case messages.Bench(statement="reset"):
            bench.begin(bench.opening)
            sent = [bench.snapshot()]
        case messages.Bench(statement=statement) if statement.split():
            sent = bench.do(statement.split())
        case _:
            raise BadInput("The workbench takes act, bench and case messages.")
    lock = next((event["reason"] for event in sent if event["type"] == "locked"), None)
    answer = refused(message.id, Refusal(lock)) if lock else {"type": "ack", "id": message.id, "seq": bench.picture.seq}
    return [*sent, *bench.tracer.fresh(bench.drill.railway, [link.case]).values(), answer]


def _trace(bench: Bench, spot: Spot) -> dict[str, Any]:
    return trace(bench.drill.scenario, bench.drill.railway.block.apparatus, spot)
