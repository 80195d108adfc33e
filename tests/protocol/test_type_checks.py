"""The type checkers really catch a wrong event, and tsc leaves the released scripts alone."""

import json
import re
import runpy
import shutil
import subprocess
import sys

import pytest

from tests.support.harness import TOP, leave_out

CHECK = runpy.run_path(str(TOP / "scripts" / "check_scripts.py"))
WRONG_PYTHON = """
from app.mechanisms.fitting import Spot
from app.protocol.events import Event, LeftEvent
from app.railway.itinerary import Mark
from app.railway.journal import Journal
from app.rules.rulebook import Cue

def slips(journal: Journal, spot: Spot, event: Event, mark: Mark, cue: Cue) -> None:
    journal.add(LeftEvent(type="left", **journal.at(spot), train="1"))
    journal.add(LeftEvent(type="left", **journal.at(spot), train="1", signal="home"))  # wrong
    journal.add(LeftEvent(type="left", **journal.at(spot)))  # wrong
    journal.wake("train:1", 0)  # wrong
    if event["type"] == "arrived":
        print(event["lamp"])
        print(event["toward"])  # wrong
    print(mark.kind == "arrived")  # wrong
    match cue:
        case Cue("arrive"):
            print(cue)  # wrong
"""


@pytest.mark.slow
def test_mypy_finds_a_wrong_event_timer_mark_or_cue(tmp_path):
    (tmp_path / "slips.py").write_text(WRONG_PYTHON)
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path / "cache", tmp_path / "slips.py"]
    reports = subprocess.run(command, cwd=TOP, capture_output=True, text=True, timeout=240).stdout
    found = {int(number) for number in re.findall(r"slips\.py:(\d+): error", reports)}
    assert found == {n for n, line in enumerate(WRONG_PYTHON.splitlines(), 1) if line.endswith("# wrong")}


@pytest.fixture
def project(tmp_path):
    if not CHECK["TSC"]:
        leave_out("tsc is not installed. It needs Node.js and npm.")
    shutil.copytree(TOP / "static" / "js", tmp_path / "static" / "js")
    shutil.copy(TOP / "tsconfig.json", tmp_path)
    return tmp_path


def test_tsc_checks_a_new_script_against_the_events_but_not_the_old_one_that_it_imports(project):
    (project / "static" / "js" / "new.js").write_text(
        'import "./cabin/cabin.js";\n'
        '/** @param {import("./protocol.js").FromServer} message */\n'
        'export const signal = (message) => message.type === "whistle" && message.signal;\n'
        '/** @param {import("./protocol.js").FromServer} message */\n'
        'export const toward = (message) => message.type === "bell" && message.toward;\n'
    )
    [complaint] = CHECK["complaints"](project)
    assert complaint.startswith("static/js/new.js(5,") and "'toward' does not exist on type 'BellEvent'" in complaint


def test_a_broken_configuration_is_not_taken_for_a_pass(project):
    (project / "tsconfig.json").write_text(json.dumps({"include": ["nowhere"], "exclude": []}))
    assert "No inputs were found" in CHECK["complaints"](project)[0]


def test_only_scripts_that_exist_are_left_unchecked():
    excluded = json.loads((TOP / "tsconfig.json").read_text())["exclude"]
    assert [name for name in excluded if not (TOP / name).exists()] == []
