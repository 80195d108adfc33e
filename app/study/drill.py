"""Drills: one statement a line, run on the same simulation as a live room but with no computer keepers."""

import operator
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from pydantic import ValidationError

from app.circuit.parts import Value
from app.mechanisms.fitting import Spot
from app.mechanisms.plant import WIRE_FAULTS
from app.protocol.events import Event
from app.railway.questions import TrainOnLine
from app.railway.railway import Railway
from app.scenario.model import Fault, Post, Scenario
from app.scenario.timetable import Service
from app.systems import find_system
from app.words import BadInput, explain, say

SECTION_KM = 3
OVERRUN_M = 1500
MOST_LINES = 20_000
MOST_TRAINS = 20
LONGEST_WAIT_S = 7 * 86_400

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Failure(NamedTuple):
    line: int
    statement: str
    reason: str


class Unmet(Exception):
    """A statement was understood, but the railway did otherwise."""


class Drill:
    """A line on which statements are carried out one by one."""

    def __init__(self, words: list[str]) -> None:
        if words[:1] != ["line"] or len(words) < 4:
            raise BadInput("A drill begins with its line, such as: line tyer A B")
        posts = [word for word in words[2:] if "=" not in word]
        settings = (word.partition("=") for word in words[2:] if "=" in word)
        options = {name: _option(words[1], name, value) for name, _, value in settings}
        with _explained():
            self.scenario = Scenario(
                id="drill",
                title="Drill",
                system=words[1],
                options=options,
                posts=[Post(id=post, name=post, km=n * SECTION_KM) for n, post in enumerate(posts)],
            )
        self.railway = Railway(self.scenario, staffed=False)
        self.spots = list(self.scenario.plant.fittings)
        self.strokes = dict.fromkeys(self.spots, 0)
        self.heard = dict.fromkeys(self.spots, "none")
        self.milliamps = self._currents()
        self.events: list[Event] = []
        """What the last statement caused."""

    def do(self, words: list[str]) -> None:
        """Raises `Unmet` if the statement fails, and `BadInput` if it makes no sense."""
        self.events = []
        if words[0] == "expect":
            self._expect(words[1:])
            return
        before = self._currents()
        try:
            self._carry_out(words)
        finally:
            self._let_settle()
            self._observe(before)

    def _carry_out(self, words: list[str]) -> None:
        railway = self.railway
        match words:
            case ["train", train_id, origin, goal]:
                self._place(train_id, origin, goal)
            case ["drive", train_id, "to", place, *rest] if rest in ([], ["anyway"]):
                train, to_m = self._train(train_id), self._place_m(place)
                if train.direction * (train.place_m - to_m) > 1:
                    raise BadInput(f"Train {train_id} is already past {place}, and cannot run backwards.")
                railway.order_train(train_id, to_m, anyway=bool(rest))
            case ["wait", seconds]:
                if not 0 <= _number(seconds) <= LONGEST_WAIT_S:
                    raise BadInput(f"A wait is from 0 to {LONGEST_WAIT_S} seconds.")
                self.events += railway.advance(railway.now_ms + round(_number(seconds) * 1000))
            case ["fault", *_] | ["surge", _, _]:
                with _explained():
                    self.events += railway.set_fault(self._fault(words))
            case ["repair"]:
                self.events += railway.repair()
            case ["refused", instrument, control, *value]:
                if not self._work(instrument, control, value):
                    raise Unmet("the control was free")
            case [instrument, control, *value] if ":" in instrument:
                if reason := self._work(instrument, control, value):
                    raise Unmet(f"refused: {say(reason)}")
            case _:
                raise BadInput(f"{' '.join(words)[:60]!r} is not a statement. {_usage(words[0])}")

    def _let_settle(self) -> None:
        railway = self.railway
        self._take_step(railway.settle())
        while (next_ms := railway.next_ms) is not None:
            self._take_step(railway.advance(next_ms))
        # An order lapses when its statement ends, so that a signal cleared later does not start the train.
        railway.withdraw_orders()

    def _take_step(self, events: list[Event]) -> None:
        """One step of settling. The workbench looks at the apparatus after each."""
        self.events += events

    def _currents(self) -> dict[Spot, float]:
        return {spot: self.railway.line_ma(spot) for spot in self.spots}

    def _observe(self, before: dict[Spot, float]) -> None:
        # A steady current that the statement ended did not flow during it, so only what follows is counted.
        flowed: dict[Spot, list[float]] = {}
        for event in self.events:
            if event["type"] in ("bell", "heard", "current"):
                spot = self.scenario.spot(event["post"], event["from"])
                if event["type"] == "bell":
                    self.strokes[spot] += 1
                elif event["type"] == "heard":
                    self.heard[spot] = event["code"]
                else:
                    flowed.setdefault(spot, []).append(event["milliamps"])
        self.milliamps = {spot: max(flowed.get(spot, [steady]), key=abs) for spot, steady in before.items()}

    def _place(self, train_id: str, origin: str, goal: str) -> None:
        placed = [train.id for train in self.railway.trains()]
        if train_id in placed or len(placed) >= MOST_TRAINS:
            raise BadInput(f"Each train needs a number of its own, and a drill has at most {MOST_TRAINS}.")
        direction = self.scenario.post(goal) - self.scenario.post(origin)
        if direction == 0 or (direction < 0 and self.scenario.apparatus.track == "one-way"):
            raise BadInput(f"No train can run from {origin} to {goal} on this line.")
        with _explained():
            calls = [{"post": origin, "depart": "0:00"}, {"post": goal}]
            service = Service.model_validate({"id": train_id, "calls": calls})
        self.railway.place_train(service)

    def _train(self, train_id: str) -> TrainOnLine:
        for train in self.railway.trains():
            if train.id == train_id:
                return train
        raise BadInput(f"There is no train {train_id[:20]} yet. Place it first: train 1 A B")

    def _spot(self, instrument: str) -> Spot:
        post, colon, toward = instrument.partition(":")
        if not colon:
            raise BadInput(f"{instrument[:40]!r} is not an instrument. Write B:A for the one at B that faces A.")
        return self.scenario.spot(post, toward)

    def _place_m(self, place: str) -> int:
        match = None if place in self.scenario.ids else re.fullmatch(r"(.+)([+-][0-9]{1,7})", place)
        post, metres = (match[1], int(match[2])) if match else (place, 0)
        place_m = self.scenario.places_m[self.scenario.post(post)] + metres
        if not -OVERRUN_M <= place_m <= self.scenario.places_m[-1] + OVERRUN_M:
            raise BadInput(f"{place} is off the track, which ends {OVERRUN_M} m past the last post.")
        return place_m

    def _fault(self, words: list[str]) -> Fault:
        match words:
            case ["surge", instrument, sign]:
                fields: dict[str, object] = {
                    "kind": "surge",
                    "value": sign,
                    **self._ends(self._spot(instrument)),
                }
            case ["fault", "train", train_id, kind]:
                fields = {"kind": kind, "train": self._train(train_id).id}
            case ["fault", post, "battery", percent]:
                fields = {"kind": "battery", "post": post, "value": round(_number(percent.removesuffix("%")))}
            case ["fault", section, kind] if kind in WIRE_FAULTS:
                named = (spot for spot in self.spots if section == "-".join(self.scenario.ids_of(spot)))
                if not (spot := next(named, None)):
                    raise BadInput(f"{section[:40]!r} is not a section. Name two neighbours, such as A-B.")
                fields = {"kind": kind, **self._ends(spot)}
            case ["fault", instrument, kind]:
                fields = {"kind": kind, **self._ends(self._spot(instrument))}
            case _:
                raise BadInput(_usage("fault"))
        return Fault.model_validate(fields)

    def _ends(self, spot: Spot) -> dict[str, str]:
        post, toward = self.scenario.ids_of(spot)
        return {"post": post, "toward": toward}

    def _work(self, instrument: str, control: str, value: list[str]) -> str | None:
        """Work a control, and return the reason if it is locked."""
        spot = self._spot(instrument)
        self.events += self.railway.work(spot, control, " ".join(value) or None)
        self.events += self.railway.fall_silent(spot)
        return next((event["reason"] for event in self.events if event["type"] == "locked"), None)

    def _expect(self, words: list[str]) -> None:
        found: Value | float
        wanted: Value | float
        match words:
            case ["hazards" | "collisions" as count, comparison, number]:
                found, wanted = self.railway.tally()[count], _number(number)
            case ["train", train_id, comparison, place]:
                found, wanted = round(self._train(train_id).place_m), self._place_m(place)
            case [instrument, indication, comparison, value]:
                found = self._indication(self._spot(instrument), indication)
                wanted = value if isinstance(found, str) else _number(value)
            case _:
                raise BadInput(_usage("expect"))
        if comparison not in COMPARISONS or (isinstance(found, str) and comparison not in ("=", "!=")):
            allowed = "= or !=" if isinstance(found, str) else ", ".join(COMPARISONS)
            raise BadInput(f"{comparison[:10]!r} cannot compare this. Use {allowed}.")
        if not COMPARISONS[comparison](found, wanted):
            found = f"at {place_name(self.scenario, int(found))}" if words[0] == "train" else found
            raise Unmet(f"it is {found}")

    def _indication(self, spot: Spot, name: str) -> Value | float:
        if name == "strokes":
            strokes, self.strokes[spot] = self.strokes[spot], 0
            return strokes
        shown: dict[str, Value | float] = {**self.railway.shown(spot)}
        shown |= {"heard": self.heard[spot], "milliamps": self.milliamps[spot]}
        if name not in shown:
            raise BadInput(f"This instrument shows no {name[:30]!r}. It shows: strokes, {', '.join(shown)}.")
        return shown[name]


def place_name(scenario: Scenario, place_m: int) -> str:
    at_m, post = min(zip(scenario.places_m, scenario.ids, strict=True), key=lambda each: abs(each[0] - place_m))
    return f"{post}{place_m - at_m:+}" if place_m != at_m else post


def statements(text: str) -> Iterator[tuple[int, list[str]]]:
    lines = text.splitlines()
    if len(lines) > MOST_LINES:
        raise BadInput(f"A drill has at most {MOST_LINES} lines.")
    for number, line in enumerate(lines, 1):
        if words := line.partition("#")[0].split():
            yield number, words


def run_drill(text: str, source: str = "drill") -> list[Failure]:
    """Every line that fails. A line that makes no sense raises `BadInput`, naming `source` and the line."""
    drill, failures = None, []
    for number, words in statements(text):
        try:
            if drill is None:
                drill = Drill(words)
            else:
                drill.do(words)
        except Unmet as unmet:
            failures.append(Failure(number, " ".join(words), str(unmet)))
        except BadInput as error:
            raise BadInput(f"{source}:{number}: {error}") from None
    if drill is None:
        raise BadInput(f"{source}:1: The drill is empty. It begins with its line, such as: line tyer A B")
    return failures


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise BadInput(explain(error)) from None


def _number(word: str) -> float:
    if not re.fullmatch(r"[+-]?[0-9]{1,9}(\.[0-9]{1,6})?", word):
        raise BadInput(f"{word[:20]!r} is not a number.")
    return float(word)


def _option(system: str, name: str, word: str) -> Value:
    """Figures are a number only for an option that takes one, since a bell code may be all figures too."""
    if type(find_system(system).options.get(name)) is int and re.fullmatch(r"[0-9]{1,9}", word):
        return int(word)
    return {"true": True, "false": False}.get(word, word)


def _usage(first_word: str) -> str:
    forms = {
        "line": "A drill has one line statement, at its start.",
        "train": "Write: train 1 A B",
        "drive": "Write: drive 1 to A+500 [anyway]",
        "wait": "Write: wait SECONDS",
        "surge": "Write: surge A:B positive|negative|lightning",
        "refused": "Write: refused B:A CONTROL [VALUE]",
        "fault": "Write: fault A-B break|earth|cross, fault B battery PERCENT, or fault A:B treadle|arm",
        "expect": "Write: expect B:A INDICATION OP VALUE, expect train 1 OP PLACE, or expect hazards OP N",
    }
    return forms.get(first_word, f"A statement begins with an instrument such as B:A, or: {', '.join(forms)}, repair.")
