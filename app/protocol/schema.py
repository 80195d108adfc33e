"""The socket's JSON Schema, generated from the message types."""

from functools import cache
from typing import Any, Literal, get_args

from pydantic import BaseModel, Field
from pydantic.json_schema import models_json_schema

from app.protocol.events import EVENTS
from app.protocol.messages import Incoming


class Snapshot(BaseModel):
    type: Literal["snapshot"]
    seq: int
    now: int
    w: int
    role: str
    post: str | None
    layout: dict[str, Any]
    events: list[dict[str, Any]]
    register_: list[dict[str, Any]] = Field(alias="register")


class Resumed(BaseModel):
    type: Literal["resumed"]
    seq: int
    now: int


class Ack(BaseModel):
    type: Literal["ack"]
    id: str
    seq: int


class Refused(BaseModel):
    type: Literal["refused"]
    id: str
    reason: str
    key: str


class Error(BaseModel):
    type: Literal["error"]
    reason: str


class Other(BaseModel):
    """The answer to a ping, and the wiring diagram's messages."""

    type: Literal["pong", "case", "trace"]


@cache
def socket_schema() -> dict[str, Any]:
    """One message. `#/$defs/FromClient` and `#/$defs/FromServer` are the two directions."""
    events = (model for name, model in EVENTS.items() if name != "input")
    sides = {"FromClient": get_args(Incoming), "FromServer": (Snapshot, Resumed, Ack, Refused, Error, Other, *events)}
    refs, schema = models_json_schema([(model, "validation") for models in sides.values() for model in models])
    for side, models in sides.items():
        schema["$defs"][side] = {"anyOf": [refs[model, "validation"] for model in models]}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A message on a Line Clear socket",
        "anyOf": [{"$ref": f"#/$defs/{side}"} for side in sides],
        **schema,
    }
