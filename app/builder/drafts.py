"""The builder's work on a draft. It can be heavy, so each function is meant for a worker process."""

from datetime import date
from typing import Any

from pydantic import TypeAdapter, ValidationError

from app.files.drafting import place_trains
from app.files.gtfs.feed import Feed
from app.files.gtfs.stretch import gtfs_scenario
from app.files.recording import numbered
from app.files.scenario import parse_scenario, scenario_data, write_scenario
from app.files.text import MOST_BYTES, decode
from app.files.timetable import parse_timetable
from app.game.layout import layout
from app.railway import simulate
from app.railway.faults import COMMON, possible
from app.railway.railway import Railway
from app.reports import replay
from app.scenario.model import Post, Scenario
from app.words import BadInput, explain

Json = dict[str, Any]


def read_draft(draft: str) -> Scenario:
    try:
        return Scenario.model_validate_json(draft)
    except ValidationError as error:
        raise BadInput(explain(error)) from None


def preview(draft: str) -> Json:
    scenario = read_draft(draft)
    labels = COMMON | {kind: key for each in scenario.plant.fittings.values() for kind, key in each.faults.items()}
    faults = [fault.model_dump(exclude_none=True) for fault in possible(scenario)]
    return {"layout": {**layout(scenario), "instruments": []}, "faults": faults, "labels": labels}


def trial(draft: str) -> Json:
    railway = Railway(scenario := read_draft(draft))
    outline = replay.summary(numbered(simulate.run(railway), scenario.start_ms))
    return {**preview(draft), **outline, "tally": railway.tally()}


def as_toml(draft: str) -> tuple[str, bytes]:
    scenario = read_draft(draft)
    return f"{scenario.id}.toml", write_scenario(scenario).encode()


def from_toml(data: bytes, source: str) -> Json:
    if len(data) > MOST_BYTES:
        raise BadInput(f"{source}: the file is larger than {MOST_BYTES // 1_000_000} MB.")
    return {"scenario": scenario_data(parse_scenario(decode(data, source), source))}


def from_timetable(data: bytes, source: str, posts: str) -> Json:
    try:
        changes, notes = place_trains(
            TypeAdapter(list[Post]).validate_json(posts), parse_timetable(data, source), source
        )
    except ValidationError as error:
        raise BadInput(f"posts{explain(error)}") from None
    return {"changes": changes, "notes": notes}


def from_gtfs(data: bytes, source: str, start: str, end: str, day: date, system: str) -> Json:
    return {"scenario": scenario_data(gtfs_scenario(Feed(data, source), start, end, day, system))}
