"""Recordings: JSON Lines. A header with the scenario and a count, then the records of the log."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, cast

import orjson
from pydantic import ValidationError

from app.files.scenario import scenario_data
from app.files.text import decode
from app.protocol.checking import checked
from app.protocol.events import Event
from app.scenario.model import Scenario
from app.words import BadInput, explain

FORMAT = 1
MOST_BYTES = 100_000_000
MOST_LINE = 20_000
"""Characters in a record. Only the header is longer."""


class Recording(NamedTuple):
    scenario: Scenario
    records: list[Event]


def header(scenario: Scenario, records: int) -> bytes:
    return line({"format": FORMAT, "product": "lineclear", "records": records, "scenario": scenario_data(scenario)})


def line(record: Mapping[str, object]) -> bytes:
    return orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE)


def numbered(events: Iterable[Event], start_ms: int) -> Iterator[Event]:
    """Make records of the events of a run that had no room, and so no real time but the railway's."""
    for seq, event in enumerate(events, 1):
        record = event.copy()
        record["seq"], record["w"] = seq, event["t"] - start_ms
        yield record


def write_recording(recording: Recording) -> bytes:
    return header(recording.scenario, len(recording.records)) + b"".join(map(line, recording.records))


def parse_recording(data: bytes, source: str = "recording") -> Recording:
    lines = [(number, text) for number, text in enumerate(decode(data, source).split("\n"), 1) if text.strip()]
    number = 1
    try:
        head = _object(lines[0][1] if lines else "", "this is not a Line Clear recording")
        scenario = _scenario(head)
        records: list[Event] = []
        for number, text in lines[1:]:  # noqa: B007 - the handlers name the line
            if len(text) > MOST_LINE:
                raise BadInput("the record is too long.")
            records.append(checked(_object(text, "the line is damaged or cut short")))
            _check_last(records, scenario)
        if len(records) != head.get("records") or not records:
            raise BadInput(f"the recording is incomplete: it ends after {len(records)} records.")
    except ValidationError as error:
        raise BadInput(f"{source}:{number}: the record is damaged: {explain(error)}") from None
    except BadInput as error:
        raise BadInput(f"{source}:{number}: {error}") from None
    return Recording(scenario, records)


def _object(text: str, otherwise: str) -> dict[str, Any]:
    try:
        found = orjson.loads(text)
        # What is read is stored again inside lists, and the writer takes less nesting than the reader.
        orjson.dumps([[[[[[found]]]]]])
    except (orjson.JSONDecodeError, orjson.JSONEncodeError):
        found = None
    if not isinstance(found, dict):
        raise BadInput(f"{otherwise}.")
    return found


def _scenario(head: dict[str, Any]) -> Scenario:
    version = head.get("format")
    if type(version) is int and version > FORMAT:
        raise BadInput(f"it has format {version}, and needs a newer release of Line Clear.")
    if version != FORMAT or "scenario" not in head:
        raise BadInput("this is not a Line Clear recording.")
    return Scenario.model_validate(head["scenario"])


def _check_last(records: list[Event], scenario: Scenario) -> None:
    """Check that the last record follows the one before, and names only posts of the line."""
    record = records[-1]
    if record["seq"] != len(records):
        raise BadInput(f"record {len(records)} is missing or out of order.")
    if len(records) > 1 and (record["t"] < records[-2]["t"] or record["w"] < records[-2]["w"]):
        raise BadInput("time runs backwards here.")
    for field in ("post", "toward", "from"):
        if (post := record.get(field)) is not None:
            scenario.post(cast(str, post))
