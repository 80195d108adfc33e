"""Bell codes such as `3-1`: beating them in even time, and reading them from a hand's rhythm."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from app.words import BadInput

BEAT_MS = 320
PAUSE_MS = 900
MOST_STROKES = 40

SLOWEST_BEAT_MS = 1180
"""One second, wobbling by 15%. Any longer gap is a pause, whatever the rest of the code is like."""

PAUSE_RATIO = 1.42
"""Beats that wobble by 15% differ by up to 1.35 times; a doubled pause is then still 1.48 times the longest."""

SLURRED_RATIO = 1.9


class Code(NamedTuple):
    """An entry in a bell table. `meaning` is a phrase key."""

    beats: str
    meaning: str


def rhythm(code: str) -> list[int]:
    """When each stroke of a code falls, in milliseconds."""
    if code == "1":
        return [0]
    if not re.fullmatch(r"[1-9][0-9]?(-[1-9][0-9]?){0,39}", code):
        raise BadInput(f"{code[:20]!r} is not a bell code. Write groups of strokes, such as 3-1.")
    groups = [int(group) for group in code.split("-")]
    if sum(groups) > MOST_STROKES:
        raise BadInput(f"A bell code has at most {MOST_STROKES} strokes.")
    pause = PAUSE_MS if max(groups) > 1 else SLOWEST_BEAT_MS + BEAT_MS
    times: list[int] = []
    for group in groups:
        start = times[-1] + pause if times else 0
        times += [start + n * BEAT_MS for n in range(group)]
    return times


def taps(times: str | None) -> list[int]:
    """Read strokes given as milliseconds, such as `0 250 500 1300`."""
    words = (times or "").split()
    if not 0 < len(words) <= MOST_STROKES or not all(re.fullmatch(r"[0-9]{1,6}", word) for word in words):
        raise BadInput(f"tap takes from 1 to {MOST_STROKES} times in milliseconds, such as 0 250 500.")
    numbers = [int(word) for word in words]
    if numbers != sorted(set(numbers)):
        raise BadInput("The times of a tap must rise.")
    return numbers


def decode(times: Sequence[int]) -> str:
    """The code that strokes at these times spell."""
    gaps = [later - earlier for earlier, later in pairwise(times)]
    longest_beat = _longest_beat(sorted(max(gap, 1) for gap in gaps if gap <= SLOWEST_BEAT_MS))
    groups = [1]
    for gap in gaps:
        if gap > longest_beat:
            groups.append(0)
        groups[-1] += 1
    return "-".join(map(str, groups))


def _longest_beat(gaps: list[int]) -> int:
    steps = [(longer / shorter, shorter) for shorter, longer in pairwise(gaps)]
    for ratio, shorter in steps:
        if ratio >= PAUSE_RATIO:
            return shorter
    if steps and gaps[-1] / gaps[0] >= SLURRED_RATIO:
        return max(steps)[1]
    return SLOWEST_BEAT_MS


def silence_ms(times: Sequence[int]) -> int:
    """How long after the last of these strokes the code counts as finished. A slow hand is given longer."""
    shortest = min((later - earlier for earlier, later in pairwise(times)), default=None)
    return 2500 if shortest is None else min(max(3 * shortest, 1700), 3200)
