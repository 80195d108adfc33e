"""Rooms and their logs. Every function takes an open connection: call it through `Database`."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import orjson
from sqlalchemy import Connection, delete, insert, select, update

from app.protocol.encoding import encode
from app.protocol.events import Event
from app.store.database import insert_all
from app.store.tables import batches, checkpoints, classes, results, rooms
from app.store.wiping import note_deletion

Row = dict[str, Any]


@dataclass
class Writing:
    """What one room adds in one commit, as rows that lack only its code."""

    code: str
    batches: list[Row] = field(default_factory=list)
    checkpoints: list[Row] = field(default_factory=list)
    room: Row = field(default_factory=dict)

    def in_parts(self, rows: int = 10) -> list["Writing"]:
        starts = range(0, max(len(self.batches), len(self.checkpoints), 1), rows)
        return [Writing(self.code, self.batches[n : n + rows], self.checkpoints[n : n + rows]) for n in starts]


class Stored(NamedTuple):
    scenario: str
    snapshot: dict[str, Any]
    later: list[Event]
    """The records since the snapshot."""
    answers: dict[str, int | str]


def batch(records: Sequence[Event], answers: dict[str, int | str] | None = None) -> Row:
    return {"last_seq": records[-1]["seq"], "records": encode(records), "answers": encode(answers) if answers else None}


def is_free(connection: Connection, code: str) -> bool:
    """Rooms and classes share one space of codes."""
    return not any(connection.scalar(select(table.c.code).where(table.c.code == code)) for table in (rooms, classes))


def create(connection: Connection, writing: Writing, scenario: str, class_code: str | None) -> bool:
    if not is_free(connection, writing.code):
        return False
    row = {"code": writing.code, "scenario": scenario, "class_code": class_code, "touched_s": int(time.time())}
    connection.execute(insert(rooms), {**row, **writing.room})
    _add_rows(connection, [writing])
    return True


def append(connection: Connection, writings: Sequence[Writing], node: str | None) -> set[str]:
    """The group commit. In a cluster it passes over the rooms that `node` no longer owns, and returns their codes."""
    lost: set[str] = set()
    if node:
        codes = {writing.code for writing in writings}
        owned = select(rooms.c.code).where(rooms.c.code.in_(codes), rooms.c.owner == node).with_for_update()
        lost = codes - set(connection.scalars(owned))
        writings = [writing for writing in writings if writing.code not in lost]
    _add_rows(connection, writings)
    for writing in writings:
        if writing.room:
            changes = {**writing.room, "touched_s": int(time.time())}
            connection.execute(update(rooms).where(rooms.c.code == writing.code), changes)
    return lost


def batch_rows(writings: Sequence[Writing]) -> list[Row]:
    return [{"room": writing.code, **row} for writing in writings for row in writing.batches]


def _add_rows(connection: Connection, writings: Sequence[Writing]) -> None:
    insert_all(connection, batches, batch_rows(writings))
    insert_all(connection, checkpoints, [{"room": each.code, **row} for each in writings for row in each.checkpoints])


def load(connection: Connection, code: str) -> Stored | None:
    row = connection.execute(select(rooms.c.scenario, rooms.c.snapshot).where(rooms.c.code == code)).first()
    if not row:
        return None
    snapshot, answers = orjson.loads(row.snapshot), {}
    for given in connection.scalars(select(batches.c.answers).where(batches.c.room == code, batches.c.answers != "")):
        answers.update(orjson.loads(given))
    return Stored(row.scenario, snapshot, records(connection, code, snapshot["picture"]["seq"]), answers)


def scenario_of(connection: Connection, code: str) -> str | None:
    found: str | None = connection.scalar(select(rooms.c.scenario).where(rooms.c.code == code))
    return found


def stream(connection: Connection, code: str, after: int = 0) -> Iterator[Event]:
    """The records after a `seq`, read a page at a time."""
    while True:
        later = (batches.c.room == code) & (batches.c.last_seq > after)
        page = connection.scalars(select(batches.c.records).where(later).order_by(batches.c.last_seq).limit(50)).all()
        if not page:
            return
        for text in page:
            fresh = [record for record in orjson.loads(text) if record["seq"] > after]
            yield from fresh
            after = fresh[-1]["seq"]


def records(connection: Connection, code: str, after: int = 0, upto: int | None = None) -> list[Event]:
    found = []
    for record in stream(connection, code, after):
        if upto is not None and record["seq"] > upto:
            break
        found.append(record)
    return found


def checkpoint(connection: Connection, code: str, seq: int, w: int, t: int) -> dict[str, Any] | None:
    """The last picture that is past none of `seq`, `w` and `t`."""
    at = checkpoints.c
    before = select(at.picture).where(at.room == code, at.seq <= seq, at.w <= w, at.t <= t)
    found = connection.scalar(before.order_by(at.seq.desc()).limit(1))
    return orjson.loads(found) if found else None


def listed(connection: Connection, most: int) -> list[str]:
    return list(
        connection.scalars(select(rooms.c.code).where(rooms.c.listed).order_by(rooms.c.touched_s.desc()).limit(most))
    )


def enter_result(connection: Connection, code: str, shift: str, score: int, team: str) -> None:
    connection.execute(delete(results).where(results.c.room == code))
    connection.execute(insert(results), {"room": code, "shift": shift, "score": score, "team": team})


def best_results(connection: Connection, shift: str, most: int = 10) -> list[tuple[int, str]]:
    best = select(results.c.score, results.c.team).where(results.c.shift == shift)
    return [(score, team) for score, team in connection.execute(best.order_by(results.c.score.desc()).limit(most))]


def forget_older(connection: Connection, days: float, keep: set[str]) -> None:
    """Retention. A class goes whole, once none of its rooms has been used. `keep` names the rooms in memory."""
    before_s = time.time() - days * 86_400
    in_use = (rooms.c.touched_s >= before_s) | rooms.c.code.in_(keep)
    busy = select(rooms.c.class_code).where(rooms.c.class_code.is_not(None), in_use)
    old_classes = delete(classes).where(classes.c.touched_s < before_s, classes.c.code.not_in(busy))
    old_rooms = delete(rooms).where(rooms.c.class_code.is_(None), ~in_use)
    if connection.execute(old_classes).rowcount + connection.execute(old_rooms).rowcount:
        note_deletion(connection)
