"""The table of events in docs/protocol.md."""

import re

from app.protocol.declaring import Audience, Declaration, Holds
from app.protocol.events import EVENTS
from app.protocol.fields import FAULT_FIELDS, Stamped
from app.protocol.schema import Schema, socket_schema

HEAD = "| Event | Fields | Seats that are sent it | In a snapshot | Meaning |\n|---|---|---|---|---|\n"


def with_fresh_table(page: str) -> str:
    """The page, with the rows under the table's head written again."""
    before, head, after = page.partition(HEAD)
    if not head:
        raise ValueError("The page has lost the head of its table of events.")
    rows = [_row(declared) for declared in EVENTS.values() if declared.seen_by is not Audience.NOBODY]
    return before + head + "".join(rows) + re.sub(r"\A(\|.*\n)*", "", after)


def _row(declared: Declaration) -> str:
    schema = socket_schema()["$defs"][declared.shape.__name__]
    own = [name for name in schema["properties"] if name != "type" and name not in Stamped.__annotations__]
    fields = ", ".join(_field(name, schema) for name in own)
    meaning = " ".join(schema["description"].split())
    return f"| `{declared.name}` | {fields} | {declared.seen_by.value} | {_kept(declared)} | {meaning} |\n"


def _field(name: str, schema: Schema) -> str:
    text = f"`{name}`" if name in schema["required"] else f"`{name}`?"
    if choices := schema["properties"][name].get("enum"):
        text += f" ({', '.join(f'`{choice}`' for choice in choices)})"
    return text


def _kept(declared: Declaration) -> str:
    kept = declared.kept
    if not isinstance(kept, Holds):
        return kept.value
    if kept.by == FAULT_FIELDS:
        return "holds, each"
    return f"holds, by {', '.join(f'`{name}`' for name in kept.by)}" if kept.by else "holds"
