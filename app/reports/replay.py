"""Reading a log back. Every function takes an open connection, and simulates nothing."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import Any

from sqlalchemy import Connection

from app.game.picture import Picture
from app.game.view import View
from app.protocol.encoding import encode
from app.protocol.events import EVENTS, Event
from app.railway import motion
from app.store import log

FOREVER = 2**31 - 1
NO_DELAY = 2**53
PAGE = 2000
MOMENTS = {name for name, declared in EVENTS.items() if declared.is_moment}


def seek(connection: Connection, code: str, seq: int = FOREVER, w: int = NO_DELAY, t: int = NO_DELAY) -> Picture:
    """The picture at the last record that is past none of `seq`, `w` and `t`."""
    picture = Picture(log.checkpoint(connection, code, seq, w, t))
    later = _until(connection, code, picture.seq, w)
    picture.fold(takewhile(lambda record: record["seq"] <= seq and record["t"] <= t, later))
    return picture


def until_settled(connection: Connection, code: str, seq: int) -> str:
    """The records up to `seq`, as JSON, and on to the end of that instant, since a railway cannot stop midway."""
    records: list[Event] = []
    begun = False
    for record in log.stream(connection, code):
        # A room's first input is part of its founding, and brings out the trains that are due at the start.
        is_new_cause = record["type"] == "input" and begun
        if records and record["seq"] > seq and (record["t"] > records[-1]["t"] or is_new_cause):
            break
        records.append(record)
        begun |= record["type"] == "input"
    return encode(records)


def page(connection: Connection, code: str, after: int, w: int) -> list[Event]:
    view = View()
    visible = (event for record in _until(connection, code, after, w) for event in view.of([record]))
    return list(islice(visible, PAGE))


def outline(connection: Connection, code: str, w: int) -> dict[str, Any]:
    return summary(_until(connection, code, 0, w))


def _until(connection: Connection, code: str, after: int, w: int) -> Iterator[Event]:
    return takewhile(lambda record: record["w"] <= w, log.stream(connection, code, after))


def summary(records: Iterable[Event]) -> dict[str, Any]:
    """The end of a log, its moments of note, and each train's path for the graph."""
    seq = t = w = 0
    moments: list[Event] = []
    plans: dict[str, list[list[float]]] = {}
    runs: dict[str, list[list[int]]] = {}
    for record in records:
        seq, t, w = record["seq"], record["t"], record["w"]
        if record["type"] in MOMENTS:
            moments.append(record)
        elif record["type"] == "train":
            path = runs.setdefault(record["id"], [])
            _follow(plans.pop(record["id"], record["legs"]), path, t)
            if record["state"] != "gone":
                plans[record["id"]] = record["legs"]
    for train, legs in plans.items():
        _follow(legs, runs[train], t)
    return {"seq": seq, "w": w, "moments": moments, "runs": runs}


def _follow(legs: list[list[float]], path: list[list[int]], until_ms: int) -> None:
    """Add the corners of a plan to a path, as far as the plan was kept."""
    from_ms = path[-1][0] if path else until_ms - 1
    sign = -1 if any(speed < 0 or (speed == 0 and gain < 0) for _, _, speed, gain in legs) else 1
    plan = [motion.Leg(at_ms, sign * place_m, sign * speed, sign * gain) for at_ms, place_m, speed, gain in legs]
    for at_ms in (*(leg.at_ms for leg in plan if from_ms < leg.at_ms < until_ms), until_ms):
        point = [round(at_ms), round(sign * motion.state_at(plan, at_ms).along_m)]
        if len(path) > 1 and path[-1][1] == path[-2][1] == point[1]:
            path.pop()
        if point not in path[-1:]:
            path.append(point)
