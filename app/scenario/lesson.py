"""A lesson as data: an aim, steps that check themselves against the events, and a closing question."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from app.scenario.timetable import FilePart, Name

Text = Annotated[str, Field(min_length=1, max_length=1200)]


class Step(FilePart):
    """Done at the first event that has every field of `until`. A list of values means any one of them."""

    say: Text
    until: dict[Name, bool | int | Name | list[Name]] = Field(min_length=1, max_length=8)

    @property
    def once_only(self) -> bool:
        """A train leaves or reaches a post only once, so this step's event cannot come again."""
        return self.until.get("type") in ("left", "arrived") and isinstance(self.until.get("train"), str)

    def done_by(self, event: Mapping[str, object]) -> bool:
        return all(
            event.get(field) in (wanted if isinstance(wanted, list) else [wanted])
            for field, wanted in self.until.items()
        )


class Question(FilePart):
    text: Text
    choices: list[Text] = Field(min_length=2, max_length=6)
    answer: int = Field(ge=1)
    """The right choice, counted from 1."""
    why: Text

    @model_validator(mode="after")
    def _answer_is_a_choice(self) -> Self:
        if self.answer > len(self.choices):
            raise ValueError(f"The answer is {self.answer}, but there are only {len(self.choices)} choices.")
        return self


class Lesson(FilePart):
    aim: Text
    number: int = Field(default=99, ge=1)
    """Its place in the course."""
    minutes: int = Field(ge=1, le=120)
    steps: dict[Name, Annotated[list[Step], Field(min_length=1, max_length=60)]] = Field(min_length=1)
    """The steps for whoever works each post."""
    question: Question
