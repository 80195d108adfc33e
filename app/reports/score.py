"""The team's score. No amount of punctuality makes up for one hazard."""

from collections.abc import Sequence
from typing import NamedTuple

from app.protocol.events import Event
from app.railway.marker import UNSAFE
from app.scenario.model import Scenario
from app.words import phrase

SAFETY, PUNCTUALITY = 800, 200
ON_TIME_S, HOPELESS_S = 120, 900

SAFE = phrase("score.safety", "Safety, to begin with")
BREACH = phrase("score.breach", "Breaches")
UNAUTHORISED = phrase("score.unauthorised", "Trains let go without authority")
HAZARD = phrase("score.hazard", "Two trains in one section")
COLLISION = phrase("score.collision", "Collisions")
PUNCTUAL = phrase("score.punctual", "Punctuality: trains within two minutes of time, and part marks for the rest")
FORFEIT = phrase("score.forfeit", "Punctuality does not count after a hazard")
PENALTIES = {BREACH: 40, UNAUTHORISED: 210, HAZARD: 300, COLLISION: SAFETY}


class Item(NamedTuple):
    label: str
    times: int | None
    points: int
    out_of: int | None = None
    """The most that `times` could have been, where it is a share."""


class Score(NamedTuple):
    total: int
    items: list[Item]


def score(scenario: Scenario, records: Sequence[Event]) -> Score:
    counts = dict.fromkeys(PENALTIES, 0)
    lateness_s = []
    for record in records:
        if record["type"] == "finished":
            break
        if record["type"] == "breach":
            counts[UNAUTHORISED if record["kind"] == UNSAFE else BREACH] += 1
        elif record["type"] in ("hazard", "collision"):
            counts[HAZARD if record["type"] == "hazard" else COLLISION] += 1
        elif record["type"] == "called" and record["last"]:
            lateness_s.append(record["late_s"])
    items, left = [Item(SAFE, None, SAFETY)], SAFETY
    for label, count in counts.items():
        if count:
            lost = min(left, count * PENALTIES[label])
            items.append(Item(label, count, -lost))
            left -= lost
    if counts[HAZARD] or counts[COLLISION]:
        items.append(Item(FORFEIT, None, 0))
    else:
        kept = sum(min(1, max(0, (HOPELESS_S - late_s) / (HOPELESS_S - ON_TIME_S))) for late_s in lateness_s)
        on_time = sum(late_s <= ON_TIME_S for late_s in lateness_s)
        trains = len(scenario.trains)
        items.append(Item(PUNCTUAL, on_time, round(PUNCTUALITY * kept / max(1, trains)), out_of=trains))
    return Score(sum(item.points for item in items), items)
