"""Checking a record from outside, such as a line of an uploaded recording, against its event's declaration."""

from functools import cache
from typing import Any, cast, get_type_hints

from pydantic import TypeAdapter, create_model

from app.protocol.events import EVENTS, Event
from app.protocol.fields import STRICT, Stamped, Text

_STAMPS: dict[str, Any] = get_type_hints(Stamped, include_extras=True)
_ANY_RECORD = create_model("Record", __config__=STRICT, type=Text, **_STAMPS)


def checked(record: dict[str, Any]) -> Event:
    """The record itself, or a `ValidationError`. Of a type that is not declared, only the stamps are checked."""
    _ANY_RECORD.model_validate(record)
    if record["type"] in EVENTS:
        _validator(record["type"]).validate_python(record)
    return cast(Event, record)


@cache
def _validator(type_: str) -> TypeAdapter[Any]:
    return TypeAdapter(EVENTS[type_].shape)
