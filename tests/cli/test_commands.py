import json
import re
import shlex
import socket
import sys

import pytest

from app.cli import main
from app.files.recording import parse_recording
from app.settings import Settings
from app.web import serve
from tests.files.feed import zipped
from tests.files.test_timetable import CLEAN, RIGHT


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def lineclear(line):
        monkeypatch.setattr(sys, "argv", ["lineclear", *shlex.split(line)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        return ended.value.code, json.loads(out) if "--json" in line and not ended.value.code else out + err

    return lineclear


def test_the_lists(run):
    systems, scenarios = run("systems --json")[1], run("scenarios --json")[1]
    assert len(systems) == 25 and {each["basis"] for each in systems} == {"described", "reconstructed"}
    assert {each["system"] for each in scenarios if each["kind"] == "shift"} == {each["id"] for each in systems}
    assert next(each for each in scenarios if each["id"] == "genoa")["posts"] == ["principe", "brignole"]
    assert "cardani" in run("systems")[1] and "HOLDS" in run("compare")[1]


def test_simulate_records_its_run(run, tmp_path):
    status, tally = run("simulate genoa --seed 4 --record run.jsonl --json")
    assert (status, tally["arrived"], tally["hazards"], tally["breaches"]) == (0, tally["trains"], 0, 0)
    recording = parse_recording((tmp_path / "run.jsonl").read_bytes())
    assert (recording.scenario.seed, recording.records[-1]["type"]) == (4, "finished")


def test_a_counterexample_passes_as_a_drill_and_a_failing_line_is_named(run, tmp_path):
    status, found = run("prove cardani --keepers any --json")
    assert (status, found["verdict"], found["deadlock"]) == (0, "unsafe", False) and found["states"] > 100
    (tmp_path / "a.drill").write_text(found["drill"])
    assert run("drill a.drill")[0] == 0
    (tmp_path / "b.drill").write_text("line tyer A B\nexpect hazards > 0\n")
    assert run("drill b.drill") == (1, "b.drill:2: expect hazards > 0: it is 0\n")
    assert re.search("Assumed:.*Fatal slips:.*A shortest way", run("prove tyer --keepers one-slip")[1], re.S)


def test_prove_tells_of_false_clears_and_of_faults_that_do_not_apply(run, tmp_path):
    def fields(command):
        found = run(f"prove {command} --json")[1]
        return found["applicable"], found["verdict"], found["false_clear"], found["noticeable"]

    assert fields("tyer") == (True, "safe", None, None)
    assert fields("tyer --fault break") == (True, "safe", "noticed", True)
    assert fields("tyer --fault earth") == (True, "safe", "hidden", False)
    assert fields("tyer --fault cross") == fields("siemens --fault battery") == (False, "safe", None, None)
    assert "does not apply" in run("prove tyer --fault cross")[1]
    (tmp_path / "a.drill").write_text(run("prove tyer --fault break --json")[1]["false_clear_drill"])
    assert run("drill a.drill")[0] == 0


@pytest.mark.parametrize(
    ("command", "more"),
    [
        ("tyer --fault surge --pulses 1", "--pulses 2"),
        ("hodgson --keepers one-slip", "--slips 2"),
        ("hipp", "--trains 3"),
    ],
)
def test_prove_takes_more_pulses_slips_and_trains(run, command, more):
    assert [run(f"prove {command} {extra} --json")[1]["verdict"] for extra in ("", more)] == ["safe", "unsafe"]


def test_timetable_and_gtfs(run, tmp_path):
    (tmp_path / "t.csv").write_text(CLEAN, encoding="utf-16")
    assert run("timetable t.csv --json") == (0, {"trains": RIGHT})
    (tmp_path / "feed.zip").write_bytes(zipped())
    assert run("gtfs feed.zip --from Alder --to Cedar --date 2024-04-30 --system tyer --out day.toml")[0] == 0
    assert run("simulate day.toml --json")[1]["arrived"] == 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate nowhere", "no scenario 'nowhere'"),
        ("simulate bad.toml", "bad.toml:2: not valid TOML"),
        ("simulate genoa --record no/such/folder", "No such file"),
        ("drill bad.toml", "bad.toml:1: A drill begins with its line"),
        ("timetable missing.csv", "missing.csv: No such file"),
        ("prove steam", "no block system 'steam'"),
        ("prove tyer --keepers lazy", "lazy"),
        ("prove tyer --slips 2", "--slips needs --keepers one-slip"),
        ("prove tyer --pulses 2", "--pulses needs --fault surge"),
        ("serve --port 0 --database nonsense", "The database URL will not do"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, tmp_path, line, cause):
    (tmp_path / "bad.toml").write_text('id = "x"\ntitle =\n')
    status, said = run(line)
    assert status == 2 and cause in said and "Traceback" not in said


def test_a_busy_port_gets_one_sentence(run):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, said = run(f"serve --port {busy.getsockname()[1]} --database sqlite:///db.sqlite")
    assert status == 2 and "already in use" in said and said.count("\n") == 1


def test_on_a_network_serve_prints_the_address_and_its_qr_code(monkeypatch, capsys):
    monkeypatch.setattr(serve, "network_addresses", lambda: ["192.0.2.7"])
    serve._announce(Settings(public_url="", log_format="text"), "0.0.0.0", 8000)
    said = capsys.readouterr().out
    assert "Students and friends go to http://192.0.2.7:8000" in said and "▀" in said
