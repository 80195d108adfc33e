"""Running a scenario to its end with computer keepers."""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import Any

from app.protocol.events import Event
from app.railway.railway import Railway
from app.scenario.model import Scenario

STALLED_MS = 3 * 3_600_000
"""A run is given up when no train has passed a post for this long and none is still to come."""


def run(railway: Railway) -> Iterator[Event]:
    yield from railway.describe()
    progress_ms = railway.scenario.end_ms
    while not railway.over and (next_ms := railway.next_ms) is not None and next_ms < progress_ms + STALLED_MS:
        for event in railway.advance(next_ms):
            if event["type"] == "arrived":
                progress_ms = max(progress_ms, next_ms)
            yield event


def simulate(
    scenario: Scenario, seed: int | None = None, each: Callable[[Event], object] | None = None
) -> dict[str, Any]:
    """The tally, with a digest of the events. `each` is shown every event."""
    railway = Railway(scenario, seed)
    digest = hashlib.sha256()
    for event in run(railway):
        digest.update(json.dumps(event).encode())
        if each:
            each(event)
    return {**railway.tally(), "digest": digest.hexdigest()}
