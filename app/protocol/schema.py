"""The socket's JSON Schema, derived from the declarations of its events and messages."""

from functools import cache
from typing import Any, get_args

from pydantic import TypeAdapter

from app.protocol.client_messages import Incoming
from app.protocol.declaring import Audience
from app.protocol.events import EVENTS
from app.protocol.fields import Stamped
from app.protocol.server_messages import Outgoing, Reply

Schema = dict[str, Any]


@cache
def socket_schema() -> Schema:
    """One message. `#/$defs/FromClient` and `#/$defs/FromServer` are the two directions."""
    definitions = _definitions(Incoming) | _definitions(Outgoing)
    sent = []
    for declared in EVENTS.values():
        name = declared.shape.__name__
        if declared.seen_by is Audience.NOBODY:
            del definitions[name]
        else:
            # An event is sent only from a log, and so has all its stamps.
            definitions[name]["required"] += Stamped.__annotations__
            sent.append(name)
    definitions["AnyEvent"] = _any_of(sent)
    for field in ("events", "register"):
        definitions["Snapshot"]["properties"][field]["items"] = {"$ref": "#/$defs/AnyEvent"}
    definitions["FromClient"] = _any_of([shape.__name__ for shape in get_args(Incoming)])
    definitions["FromServer"] = _any_of([*(shape.__name__ for shape in get_args(Reply)), *sent])
    # Programs may refer to these three by this name.
    definitions["Other"] = _any_of(["Pong", "Diagram", "Trace"])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A message on a Line Clear socket",
        **_any_of(["FromClient", "FromServer"]),
        "$defs": definitions,
    }


def _definitions(union: Any) -> dict[str, Schema]:
    found: dict[str, Schema] = TypeAdapter(union).json_schema()["$defs"]
    return found


def _any_of(names: list[str]) -> Schema:
    return {"anyOf": [{"$ref": f"#/$defs/{name}"} for name in names]}
