"""What the server sends on a socket besides events, and the codes with which it closes one."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from app.protocol.events import Event
from app.words import BadInput, Refusal

COME_BACK, OVERLOADED = 1012, 1013
UNKNOWN_TOKEN, NO_WATCHING, NO_ROOM, MOVED, REMOVED = 4401, 4403, 4404, 4409, 4410


class Snapshot(TypedDict):
    """How things stand: the `events` that still hold, and in `register` the latest history."""

    type: Literal["snapshot"]
    seq: int
    now: int
    w: int
    role: str
    post: str | None
    layout: dict[str, Any]
    events: list[Event]
    register: list[Event]


class Resumed(TypedDict):
    """It follows the events that a client has missed."""

    type: Literal["resumed"]
    seq: int
    now: int


class Ack(TypedDict):
    """The request has been carried out and saved."""

    type: Literal["ack"]
    id: str
    seq: int


class Refused(TypedDict):
    """The request was not carried out. `key` is the phrase key of `reason`."""

    type: Literal["refused"]
    id: str
    reason: str
    key: str


class Error(TypedDict):
    """A message that the server cannot take."""

    type: Literal["error"]
    reason: str


class Pong(TypedDict):
    type: Literal["pong"]


class Diagram(TypedDict):
    """The wiring diagram of a case that has been opened."""

    type: Literal["case"]
    post: str
    toward: str
    plate: dict[str, Any]


class TracedRound(TypedDict):
    moved: list[tuple[int, bool | int | str]]
    milliamps: list[float | None]


class Trace(TypedDict):
    """The rounds of the last movement in an open case. Only the workbench sends `t` and `continues`."""

    type: Literal["trace"]
    post: str
    toward: str
    rounds: list[TracedRound]
    values: list[bool | int | str]
    fresh: bool
    t: NotRequired[int]
    continues: NotRequired[bool]


Wiring = Diagram | Trace
Reply = Snapshot | Resumed | Ack | Refused | Error | Pong | Wiring
Outgoing = Reply | Event


def ack(request_id: str, seq: int) -> Ack:
    return Ack(type="ack", id=request_id, seq=seq)


def refused(request_id: str, why: Refusal | BadInput) -> Refused:
    key = why.key if isinstance(why, Refusal) else str(why)
    return Refused(type="refused", id=request_id, reason=str(why), key=key)


def error(reason: object) -> Error:
    return Error(type="error", reason=str(reason))
