"""Gurlt's one message: a call of dots, the track in dashes, the post in dots, and the track again."""

import re

from app.mechanisms.fitting import FORE

CALL_DOTS = 10
_MESSAGE = re.compile(r"\.{6}(--?)(\.{1,5})\1$")


def track(direction: int) -> int:
    return 1 if direction == FORE else 2


def spell(track_number: int, post_number: int) -> str:
    return "." * CALL_DOTS + "-" * track_number + "." * post_number + "-" * track_number


def read(marks: str) -> str | None:
    """The message, as `track/post`, with which these marks end. Six dots will do for a call."""
    found = _MESSAGE.search(marks)
    return f"{len(found[1])}/{len(found[2])}" if found else None
