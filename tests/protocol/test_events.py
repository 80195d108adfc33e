"""The declarations of the events agree with what is really logged, and with all that is derived from them."""

from functools import cache
from typing import Literal, get_args

import jsonschema_rs
import pytest
from pydantic import ValidationError

from app.files.recording import numbered, parse_recording
from app.protocol.__main__ import derived_files
from app.protocol.checking import checked
from app.protocol.declaring import Audience, Holds, event
from app.protocol.encoding import decode
from app.protocol.events import EVENTS, Event
from app.protocol.fields import Stamped
from app.protocol.options import Options
from app.protocol.schema import socket_schema
from app.railway.railway import Railway
from app.railway.simulate import run
from app.reports.counterexample import drill_recording
from app.rooms import commands
from app.rooms.founding import new_run
from app.scenarios import bundled, course
from app.study import findings
from tests.rooms.bare_room import BareRoom
from tests.upgrades.release import recording

WHISTLE = {"type": "whistle", "seq": 1, "t": 0, "w": 0, "post": "A", "toward": "B", "train": "1", "signal": "home"}


def records_of_a_lesson():
    """Its student talks, asks for a hint, lets the train wait, and then follows the coach to the question."""
    lesson = next(each for each in course() if each.id == "lesson-tyer")
    bare = BareRoom(lesson, coach="off")
    link = bare.sit("lewisham")
    bare.request(link, "talk", toward="blackheath", text="Good morning")
    bare.request(link, "hint")
    bare.command(commands.set_clock, running=True, speed=4)
    bare.wait(120)
    for _ in range(2000):
        for due in bare.room.run.picture.due("lewisham")[:1]:
            bare.request(link, "act", toward=due["toward"], control=due["control"], value=due["value"])
        bare.wait(1)
        if bare.logged("finished"):
            break
    bare.request(link, "answer", choice=1)
    bare.command(commands.notice, text="Well done")
    bare.command(commands.set_sequel, code="NEXT")
    return bare.records


@cache
def real_records():
    found = records_of_a_lesson()
    for scenario in bundled():
        found += numbered(run(Railway(scenario)), scenario.start_ms)
    found += drill_recording(findings.counterexample("tyer", "any"), "Tyer").records
    played = parse_recording(recording("genoa"))
    taken_over = new_run(played.scenario, Options(), played.records)
    return found + [record for batch in taken_over.rows.batches for record in decode(batch["records"])]


def test_the_union_for_mypy_has_every_declared_event():
    assert set(get_args(Event)) == {declared.shape for declared in EVENTS.values()}


@pytest.mark.slow
def test_every_event_that_is_logged_has_just_its_declared_fields():
    for record in real_records():
        assert set(checked(record)) <= set(EVENTS[record["type"]].shape.__annotations__), record
    assert {record["type"] for record in real_records()} == set(EVENTS)


@pytest.mark.slow
def test_every_event_that_is_sent_fits_the_schema():
    definitions = socket_schema()["$defs"]
    schema = jsonschema_rs.validator_for({"$defs": definitions, "$ref": "#/$defs/FromServer"})
    assert {record["type"] for record in real_records() if not schema.is_valid(record)} == {"input"}
    assert "signal" in definitions["WhistleEvent"]["properties"]
    assert "signal" in definitions["OverranEvent"]["properties"]
    assert not schema.is_valid({field: value for field, value in WHISTLE.items() if field != "seq"})


@pytest.mark.parametrize(
    "change", [{"seq": 0}, {"t": "0"}, {"train": 1}, {"signal": ["home"]}, {"post": None}, {"type": None}], ids=str
)
def test_a_record_with_a_wrong_field_is_refused(change):
    with pytest.raises(ValidationError, match=next(iter(change))):
        checked(WHISTLE | change)


def test_a_record_may_lack_the_signal_or_come_from_a_later_release():
    bare = {field: value for field, value in WHISTLE.items() if field != "signal"}
    for record in (bare, WHISTLE | {"pitch": "high"}, WHISTLE | {"type": "hoot"}):
        assert checked(record) is record


def test_the_settings_event_has_the_fields_that_a_host_may_set():
    declared = set(EVENTS["settings"].shape.__annotations__) - set(Stamped.__annotations__)
    assert set(Options().as_event()) == declared


def test_a_declaration_that_names_a_field_it_lacks_is_refused():
    with pytest.raises(TypeError, match="'hoot' has no field 'post'"):

        @event(Audience.OWN_POST, Holds(("post",)))
        class HootEvent(Stamped):
            type: Literal["hoot"]


def test_the_manuals_table_and_the_javascript_types_are_fresh():
    stale = [path.name for path, text in derived_files().items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "Run: python -m app.protocol"
