"""A run: a railway and the numbered records that it has made. It knows no socket, timer or database."""

import logging
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Unpack

import orjson

from app.files.scenario import scenario_data
from app.game import upgrade
from app.game.picture import Picture
from app.game.view import View
from app.protocol.encoding import encode
from app.protocol.events import ClockEvent, Event, InputEvent, ShownEvent, StepEvent, TrainEvent
from app.protocol.fields import Doing, InputFields, Question
from app.railway import saving
from app.railway.inputs import put_into
from app.railway.railway import Railway
from app.railway.resuming import resume
from app.scenario.lesson import Step
from app.scenario.model import Scenario
from app.words import Refusal, phrase

UNFIT = phrase(
    "resume.unfit",
    "Play cannot go on from this moment, because what was saved does not fit its line. The replay is whole.",
)

logger = logging.getLogger("lineclear")


def scenario_text(scenario: Scenario) -> str:
    return encode(scenario_data(scenario))


@lru_cache(maxsize=64)
def scenario_from(text: str) -> Scenario:
    """The rooms of a class share one scenario in memory."""
    return Scenario.model_validate(orjson.loads(text))


class Run:
    def __init__(self, scenario: Scenario, saved: dict[str, Any] | None = None, later: Sequence[Event] = ()) -> None:
        """Take up a run from what `save` gave, or from its start, and the records that came after."""
        self.scenario = scenario
        self.picture = Picture(saved and saved["picture"])
        self.picture.fold(later)
        self.w = self.picture.w
        self.fresh: list[Event] = []
        """Records that nobody has yet taken to be saved."""
        self.reenacted = False
        """Today's engine would have run otherwise, so the log was followed."""
        self.stranded: Refusal | None = None
        """Why it cannot go on. Its picture is still true, and its railway is an empty one."""
        self._kept: dict[str, Any] | None = None
        if not (saved or later):
            self.railway = Railway(scenario)
        elif saved and not saved["railway"]:
            self._only_replay(saved)
        elif why := self._resume(saved, later):
            self.stranded = why
            self._only_replay(saved)
            self.stop_clock_unlogged()

    def _resume(self, saved: dict[str, Any] | None, later: Sequence[Event]) -> Refusal | None:
        """Bring the railway to the end of the log, or return why that cannot be done."""
        try:
            state = upgrade.upgraded(self.scenario, saved)["railway"] if saved else None
            held, later = upgrade.comparable(self.scenario, saved["picture"]["events"] if saved else [], later)
            self.railway, self.reenacted = resume(self.scenario, state, held, later)
        except Refusal as why:
            return why
        except Exception as error:
            # An uploaded recording may hold anything. In a stored room it is a fault of ours.
            logger.warning("a log does not fit its line: %r", error, exc_info=bool(saved))
            return Refusal(UNFIT)
        return None

    def _only_replay(self, saved: dict[str, Any] | None) -> None:
        """What was saved is kept just as it is, for a later release may be able to go on from it."""
        self.railway, self._kept = Railway(self.scenario), saved

    def stop_clock_unlogged(self) -> None:
        """For a run whose log cannot be added to."""
        if clock := self.picture.get(ClockEvent):
            self.picture.held["clock",] = clock | {"running": False}

    def save(self) -> dict[str, Any]:
        if self._kept:
            return self._kept
        return {"version": upgrade.VERSION, "picture": self.picture.save(), "railway": saving.save(self.railway)}

    def catch_up(self) -> None:
        """Log whatever stands otherwise than the log says: all of it at the start, or what an upgrade corrected."""
        self.log(event for event in self.railway.describe() if self._is_news(event))

    def _is_news(self, event: Event) -> bool:
        if event["type"] == "train":
            train = self.picture.get(TrainEvent, event["id"])
            return train is None or train["legs"] != event["legs"]
        if event["type"] == "shown":
            shown = self.picture.get(ShownEvent, event["post"], event["toward"], event["indication"])
            return shown is None or shown["value"] != event["value"]
        return True

    def advance(self, to_ms: int) -> None:
        self.log(self.railway.advance(to_ms))

    def put(self, do: Doing, **fields: Unpack[InputFields]) -> list[Event]:
        """Put something into the railway. `BadInput` leaves no trace."""
        given = InputEvent(type="input", t=self.railway.now_ms, do=do, **fields)
        events = put_into(self.railway, given)
        self.log([given, *events])
        return events

    def note(self, event: Event) -> None:
        """Log something that happens in the room, and not on the railway, as happening now."""
        stamped = event.copy()
        stamped["t"] = self.railway.now_ms
        self.log([stamped])

    def log(self, events: Iterable[Event]) -> None:
        picture, lesson = self.picture, self.scenario.lesson
        for event in events:
            event["seq"], event["w"] = picture.seq + 1, self.w
            picture.add(event)
            self.fresh.append(event)
            if lesson and event["type"] != "step":
                self._teach(event)

    def set_step(self, post: str, number: int, at_ms: int, *, passed: bool = False) -> None:
        """With `passed`, the step before this one was left undone."""
        lesson = self.scenario.lesson
        assert lesson
        steps = lesson.steps[post]
        say, question = None, None
        if number <= len(steps):
            say = steps[number - 1].say
        else:
            question = Question(text=lesson.question.text, choices=list(lesson.question.choices))
        step = StepEvent(
            type="step", t=at_ms, post=post, number=number, of=len(steps), say=say, question=question, passed=passed
        )
        self.log([step])

    def _teach(self, event: Event) -> None:
        """Steps go on while a computer keeper covers, so that a student who returns is told what is due now."""
        assert self.scenario.lesson
        for post, steps in self.scenario.lesson.steps.items():
            step = self.picture.get(StepEvent, post)
            number = step["number"] if step else 0
            if not 0 < number <= len(steps):
                continue
            done = any(steps[number - 1].done_by(seen) for seen in View(post).of([event]))
            if done:
                self.set_step(post, number := number + 1, event["t"])
            if done or event["type"] in ("left", "arrived"):
                while awaited := self._overtaking(post, steps[number - 1 :]):
                    passed = awaited is not steps[number - 1]
                    self.set_step(post, number := number + 1, event["t"], passed=passed)
            if event["type"] == "finished" and number <= len(steps):
                self.set_step(post, len(steps) + 1, event["t"], passed=True)

    def _overtaking(self, post: str, steps: list[Step]) -> Step | None:
        """Late trains come out of order. The next of these steps to wait for a train, if that train has come."""
        awaited = next((step for step in steps if step.once_only), None)
        return awaited if awaited and any(map(awaited.done_by, self.picture.registers.get(post, ()))) else None
