"""The first rows of a room: a new run, a recording to be replayed, or a run taken over from one of its moments."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.files.recording import Recording, parse_recording
from app.game import upgrade
from app.game.picture import Picture, free_seat
from app.game.run import Run, scenario_text
from app.protocol.encoding import encode
from app.protocol.events import BranchedEvent, ClockEvent, Event
from app.protocol.options import Options
from app.scenario.model import Scenario
from app.store import log

CHECKPOINT_EVERY = 1000
BATCH_LENGTH = 200
METADATA_KEY = "papers"
"""Where a stored snapshot has the room's metadata. Released snapshots have this name."""


@dataclass
class RoomMetadata:
    """What a room keeps beside its log, and never shows."""

    keys: dict[str, str] = field(default_factory=dict)
    """By the digest of a token: `host`, `watch`, or `seat:POST`."""
    archived: bool = False
    """A recording, which can be watched and not worked."""
    host_left: bool = False
    """The host has given up his seat, so any player may work the clock."""
    class_code: str | None = None
    roll_version: int = -1
    """The class roll that its seats and settings follow."""
    daily: str | None = None
    """The shift of the day for which its score counts."""
    proof: str | None = None
    """The counterexample that it shows."""


class Founding(NamedTuple):
    scenario: str
    rows: log.Writing
    state: dict[str, Any]
    listed: bool = False


def checkpoint(picture: Picture) -> log.Row:
    return {"seq": picture.seq, "w": picture.w, "t": picture.t, "picture": encode(picture.save())}


def new_run(scenario: Scenario, options: Options, before: Sequence[Event] = ()) -> Founding:
    """With `before`, the run goes on from the end of those records, with every seat free, or raises `Refusal`."""
    run = Run(scenario, later=before)
    if run.stranded:
        raise run.stranded
    if before:
        run.note(BranchedEvent(type="branched"))
    run.note(options.as_event())
    run.note(ClockEvent(type="clock", running=False, speed=scenario.speed, pace=scenario.speed, started=False))
    run.catch_up()
    for n, post in enumerate(scenario.ids):
        run.note(free_seat(post))
        if run.railway.is_worked_by_person(n):
            run.put("seat", post=post, person=False)
    run.put("pace", speed=scenario.speed)
    for post in scenario.lesson.steps if scenario.lesson and not before else ():
        run.set_step(post, 1, run.railway.now_ms)
    return Founding(scenario_text(scenario), _rows([*before, *run.fresh])[0], run.save(), options.public)


def archive(recording: Recording) -> Founding:
    """Replay shows the recorded events, so nothing is simulated."""
    rows, picture = _rows(recording.records)
    state = {"version": upgrade.VERSION, "picture": picture.save(), "railway": None}
    return Founding(scenario_text(recording.scenario), rows, state)


def archive_file(data: bytes, source: str) -> Founding:
    return archive(parse_recording(data, source))


def _rows(records: Sequence[Event]) -> tuple[log.Writing, Picture]:
    rows, picture = log.Writing(""), Picture()
    for start in range(0, len(records), BATCH_LENGTH):
        part = records[start : start + BATCH_LENGTH]
        rows.batches.append(log.batch(part))
        picture.fold(part)
        if picture.seq % CHECKPOINT_EVERY == 0:
            rows.checkpoints.append(checkpoint(picture))
    return rows, picture


def snapshot(state: Mapping[str, Any], metadata: RoomMetadata) -> str:
    return encode({**state, METADATA_KEY: metadata})
