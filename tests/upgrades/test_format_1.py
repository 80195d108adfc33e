"""The first files of each format still open."""

import json
import sqlite3
from contextlib import closing

import pytest

from app.files.recording import parse_recording
from app.files.scenario import read_scenario
from app.railway.simulate import simulate
from tests.support.harness import TOP, Room, Site

FORMAT_1 = TOP / "tests" / "fixtures" / "format-1"


def test_a_scenario_and_a_recording_of_format_1_open():
    scenario = read_scenario(FORMAT_1 / "scenario.toml")
    recording = parse_recording((FORMAT_1 / "recording.jsonl").read_bytes())
    assert simulate(scenario)["arrived"] == 1 and recording.scenario == scenario
    assert [record["train"] for record in recording.records if record["type"] == "arrived"] == ["007"]


@pytest.mark.slow
def test_a_database_of_format_1_opens_and_its_game_goes_on(tmp_path):
    kept = json.loads((FORMAT_1 / "database.json").read_text())
    with closing(sqlite3.connect(tmp_path / "db.sqlite")) as connection:
        connection.executescript((FORMAT_1 / "database.sql").read_text(encoding="utf-8"))
    with Site(tmp_path, retention_days=0, grace_s=0) as site:
        room = Room(site, kept["code"], kept["host_token"])
        assert len(room.records()) >= kept["records"]
        seat = room.connect(kept["seat_token"])
        assert seat.act("alder", "crank", "consenso", id="first")["seq"] < kept["records"]
        seat.close()
        room.run_out()
        assert next(record for record in room.records() if record["type"] == "finished")["arrived"] == 1
        marks = site.visitor().get(f"/c/{kept['class']}/report/breaches.csv?key={kept['teacher_token']}")
        assert "Li Wei" in marks.text
