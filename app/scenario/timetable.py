"""Trains as the timetable has them. Times are milliseconds since the day's first midnight."""

import re
from itertools import pairwise
from typing import Annotated, NamedTuple, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_validator,
)

from app.words import phrase

MOST_DAYS = 30


class Stock(NamedTuple):
    label: str
    length_m: int
    speed_kmh: int
    pull: float
    """Acceleration in m/s²."""
    brake: float
    """Ordinary braking in m/s². An emergency stop is half as hard again."""


KINDS = {
    "passenger": Stock(phrase("kind.passenger", "Passenger"), 100, 60, 0.35, 0.55),
    "express": Stock(phrase("kind.express", "Express"), 140, 80, 0.3, 0.6),
    "branch": Stock(phrase("kind.branch", "Branch passenger"), 60, 50, 0.35, 0.55),
    "goods": Stock(phrase("kind.goods", "Goods"), 200, 40, 0.15, 0.3),
    "empty": Stock(phrase("kind.empty", "Empty coaches"), 100, 55, 0.35, 0.55),
    "light": Stock(phrase("kind.light", "Light engine"), 18, 55, 0.6, 0.7),
    "electric": Stock(phrase("kind.electric", "Electric"), 60, 36, 0.6, 0.8),
}


def clock_text(ms: int) -> str:
    minutes, seconds = divmod(ms // 1000, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def clock_ms(value: object) -> int:
    """Read `8:05` or `08:05:30`. Hours run on past 24."""
    match = re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?", str(value))
    if not match or int(match[1]) >= 24 * MOST_DAYS:
        raise ValueError(f'{str(value)[:20]!r} is not a time. Write it as "08:05" or "08:05:30".')
    return ((int(match[1]) * 60 + int(match[2])) * 60 + int(match[3] or 0)) * 1000


def _known_kind(kind: str) -> str:
    if kind not in KINDS:
        raise ValueError(f"{kind[:20]!r} is not a kind of train. Choose from: {', '.join(KINDS)}.")
    return kind


Time = Annotated[int, BeforeValidator(clock_ms), PlainSerializer(clock_text)]
Name = Annotated[str, Field(min_length=1, max_length=80, pattern=r"^[^\x00-\x1f\x7f]+$")]


class FilePart(BaseModel):
    """A part of a scenario file. A misspelt field is an error, never silently ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Call(FilePart):
    post: Name
    arrive: Time | None = None
    depart: Time | None = None

    @property
    def times(self) -> list[int]:
        return [time for time in (self.arrive, self.depart) if time is not None]


class Service(FilePart):
    """One train. It starts at its first call, ends at its last, and runs through the posts that it leaves out."""

    id: Name
    kind: Annotated[str, AfterValidator(_known_kind)] = "passenger"
    calls: list[Call] = Field(min_length=2, max_length=40)
    length_m: int | None = Field(default=None, ge=10, le=240)
    speed_kmh: int | None = Field(default=None, ge=10, le=160)

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if not self.calls[0].times:
            raise ValueError(f"Train {self.id} has no time at its first call, {self.calls[0].post}.")
        times = [(time, call.post) for call in self.calls for time in call.times]
        for (earlier, _), (later, post) in pairwise(times):
            if later < earlier:
                raise ValueError(f"Train {self.id} goes back in time at {post}: {clock_text(later)}.")
        return self

    @property
    def stock(self) -> Stock:
        usual = KINDS[self.kind]
        if not (self.length_m or self.speed_kmh):
            return usual
        return usual._replace(length_m=self.length_m or usual.length_m, speed_kmh=self.speed_kmh or usual.speed_kmh)

    @property
    def departs_ms(self) -> int:
        return self.calls[0].times[-1]
