"""JSON text, as sockets carry it and the database keeps it."""

from typing import Any

import orjson


def encode(data: object) -> str:
    return orjson.dumps(data).decode()


def decode(text: str) -> Any:
    return orjson.loads(text)
