"""What a client may send on a socket."""

import re
import unicodedata
from typing import Annotated, Literal

import orjson
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StrictInt, TypeAdapter, ValidationError

from app.words import BadInput, explain

MOST_FRAME = 65_536
MOST_IN_FRAME = 100


def _one_line(text: str) -> str:
    """Control characters, and marks that turn the direction of writing, could disguise what stands next to it."""
    plain = re.sub("[\x00-\x1f\x7f-\x9f\u200b\u202a-\u202e\u2066-\u2069\ufffe\uffff]", " ", text)
    if not (plain := " ".join(unicodedata.normalize("NFC", plain).split())):
        raise ValueError("it must not be blank")
    return plain


Nickname = Annotated[str, Field(min_length=1, max_length=60), AfterValidator(_one_line)]
Remark = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_one_line)]
Word = Annotated[str, Field(min_length=1, max_length=80)]
Speed = Annotated[float, Field(ge=0.25, le=1024, allow_inf_nan=False)]


class Message(BaseModel):
    """Unknown fields are ignored, so that a newer client can talk to an older server."""

    model_config = ConfigDict(allow_inf_nan=False)


class Request(Message):
    """Answered by `ack` or `refused`."""

    id: Word


class Hello(Message):
    type: Literal["hello"]
    token: Annotated[str, Field(max_length=200)]
    since: Annotated[int, Field(ge=0, lt=2**53)] | None = None


class Ping(Message):
    type: Literal["ping"]


class Case(Message):
    type: Literal["case"]
    post: Word | None = None
    toward: Word | None = None


class Act(Request):
    type: Literal["act"]
    toward: Word
    control: Word
    value: Annotated[str, Field(max_length=400)] | Annotated[StrictInt, Field(ge=0, lt=10**9)] | None = None
    at: Annotated[float, Field(gt=-(2**52), lt=2**52)] | None = None
    post: Word | None = None
    """Only the workbench needs it. A seat works its own post."""

    @property
    def setting(self) -> str | None:
        return None if self.value in (None, "") else str(self.value)


class Talk(Request):
    type: Literal["talk"]
    toward: Word
    text: Remark


class Hint(Request):
    type: Literal["hint"]


class Coach(Request):
    type: Literal["coach"]
    on: bool


class Hand(Request):
    type: Literal["hand"]
    up: bool


class Ready(Request):
    type: Literal["ready"]
    ready: bool


class Answer(Request):
    type: Literal["answer"]
    choice: Annotated[int, Field(ge=1, le=100)]


class Bench(Request):
    type: Literal["bench"]
    statement: Annotated[str, Field(min_length=1, max_length=400)]


Incoming = Hello | Ping | Case | Act | Talk | Hint | Coach | Hand | Ready | Answer | Bench
INCOMING: TypeAdapter[Incoming] = TypeAdapter(Annotated[Incoming, Field(discriminator="type")])


def parse_frame(frame: str | bytes) -> list[Incoming]:
    """All of a frame's messages, or `BadInput` and none of them."""
    if not isinstance(frame, str):
        raise BadInput("Send text frames of JSON, not binary ones.")
    if len(frame) > MOST_FRAME:
        raise BadInput(f"A frame holds at most {MOST_FRAME} characters.")
    try:
        data = orjson.loads(frame)
    except orjson.JSONDecodeError as error:
        raise BadInput(f"The frame is not valid JSON: {error.msg}.") from None
    items = data if isinstance(data, list) else [data]
    if len(items) > MOST_IN_FRAME:
        raise BadInput(f"A frame holds at most {MOST_IN_FRAME} messages.")
    try:
        return [INCOMING.validate_python(item) for item in items]
    except ValidationError as error:
        raise BadInput(f"The message cannot be read: {explain(error)[:300]}") from None
