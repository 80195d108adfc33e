"""The shape of every record in a room's log. Recordings are checked against it, and the JSON Schema comes from it."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, create_model

from app.scenario.model import Fault
from app.scenario.timetable import MOST_DAYS

Text = Annotated[str, Field(max_length=2000)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Number = Annotated[float, Field(gt=-(2**53), lt=2**53)]
Speed = Annotated[float, Field(gt=0, le=1024)]


class Shape(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, strict=True)


class Record(Shape):
    type: Text
    seq: Annotated[Count, Field(ge=1)]
    t: Annotated[int, Field(ge=0, le=(MOST_DAYS + 7) * 86_400_000)]
    w: Annotated[int, Field(ge=0, lt=2**53)]


class Action(Shape):
    control: Text
    value: Text | None


class Due(Action):
    toward: Text
    rule: Text


class Question(Shape):
    text: Text
    choices: list[Text]


_AT = {"post": Text, "toward": Text}
_FROM = {"post": Text, "from": Text}
_FAULT = {"kind": Text, "post": Text | None, "toward": Text | None, "train": Text | None, "value": int | Text | None}
_TALLY = dict.fromkeys(("trains", "arrived", "hazards", "collisions", "breaches"), Count)
_FIELDS: dict[str, dict[str, Any]] = {
    "current": {**_FROM, "milliamps": Number},
    "bell": {**_FROM, "at": Number, "voice": Text, "first": bool},
    "sound": {**_AT, "sound": Text, "at": Number},
    "heard": {**_FROM, "code": Text, "meaning": (Text | None, None)},
    "shown": {**_AT, "indication": Text, "value": bool | int | Text},
    "worked": {**_AT, "control": Text, "value": Text | None, "rule": Text | None, "meaning": (Text | None, None)},
    "locked": {**_AT, "control": Text, "value": Text | None, "reason": Text},
    "said": {**_AT, "message": Text, "train": Text},
    "told": {**_FROM, "message": Text, "train": Text},
    "talk": {**_AT, "name": Text, "text": Text},
    "order": {**_AT, "train": Text, "signal": Text | None},
    "train": {
        "id": Text,
        "kind": Text,
        "direction": Literal[1, -1],
        "length_m": Count,
        "lamp": bool,
        "state": Literal["running", "wrecked", "gone"],
        "near": list[Text],
        "lost_to": list[Text],
        "legs": Annotated[list[Annotated[list[Number], Field(min_length=4, max_length=4)]], Field(min_length=1)],
    },
    "left": {**_AT, "train": Text},
    "arrived": {**_FROM, "train": Text, "lamp": bool},
    "called": {"post": Text, "train": Text, "late_s": Count, "last": bool},
    "whistle": {**_AT, "train": Text},
    "overran": {**_AT, "train": Text},
    "detonation": {**_AT, "train": Text},
    "collision": {"train": Text, "other": Text, "place_m": Number, "kmh": Count, "near": list[Text]},
    "hazard": {**_AT, "train": Text, "others": Annotated[list[Text], Field(min_length=1)]},
    "fault": _FAULT,
    "repair": _FAULT,
    "breach": {**_AT, "kind": Text, "rule": Text | None, "due": Action | None, "done": Action | None},
    "delay": {**_AT, "seconds": Count, "rule": Text},
    "advice": {"post": Text, "due": list[Due], "awaiting": dict[Text, Text], "hint": (bool, False)},
    "card": {"post": Text, "codes": dict[Text, list[list[Text]]]},
    "clock": {"running": bool, "speed": Speed, "pace": Speed, "started": bool},
    "seat": {
        "post": Text,
        "name": Text | None,
        "holder": Text | None,
        **dict.fromkeys(("present", "ready", "hand", "coach"), bool),
    },
    "settings": {
        "coach": Literal["on", "off", "choice"],
        **dict.fromkeys(("captions", "wiring", "telephone", "watch", "frozen", "skip", "public"), bool),
        **dict.fromkeys(("delay_s", "quorum"), Count),
    },
    "notice": {"text": Text},
    "step": {
        "post": Text,
        "number": Count,
        "of": Count,
        "say": Text | None,
        "question": Question | None,
        "passed": (bool, False),
    },
    "answered": {"post": Text, "choice": Count, "right": bool, "answer": Count, "why": Text},
    "finished": _TALLY,
    "sequel": {"code": Text},
    "branched": {},
    "statement": {"text": Text},
    # What was put into the railway. It is sent to nobody, and lets a run be taken up again at any moment.
    "input": {
        "do": Literal["work", "silence", "seat", "pace", "fault", "repair"],
        **dict.fromkeys(("post", "toward", "control", "value"), (Text | None, None)),
        "at": (Annotated[int, Field(gt=-(2**53), lt=2**53)] | None, None),
        "person": (bool, False),
        "speed": (Speed, 1),
        "fault": (Fault | None, None),
    },
}

EVENTS: dict[str, type[Record]] = {
    name: create_model(f"{name.title()}Event", __base__=Record, **{"type": Literal[name], **fields})
    for name, fields in _FIELDS.items()
}
