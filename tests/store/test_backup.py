import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from app.store.backup import back_up
from app.store.database import Database
from app.words import BadInput
from tests.support.harness import TOP, Site

pytestmark = pytest.mark.slow


def lineclear(folder, *arguments, **settings):
    environment = {**os.environ, "PYTHONPATH": str(TOP), **settings}
    command = [sys.executable, "-m", "app", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=60)


@pytest.fixture
def url(tmp_path):
    Database(address := f"sqlite:///{tmp_path / 'db.sqlite'}").close()
    return address


def test_a_running_servers_database_is_copied_from_any_folder_and_the_copy_serves(tmp_path):
    (elsewhere := tmp_path / "else where?").mkdir()
    with Site(tmp_path) as site:
        room = site.room()
        assert room.sit("principe", "Łukasz").act("brignole", "crank", "consenso")["type"] == "ack"
        done = lineclear(elsewhere, "backup", "db.sqlite", "--json", LINECLEAR_DATABASE=site.settings["database"])
        records = room.records()
    assert json.loads(done.stdout) == {
        "database": str(tmp_path / "db.sqlite"),
        "file": str(elsewhere / "db.sqlite"),
        "rooms": 1,
        "classes": 0,
    }
    assert os.listdir(elsewhere) == ["db.sqlite"]
    with Site(elsewhere.rename(tmp_path / "restored")) as restored:
        assert room.on(restored).records()[: len(records)] == records


def test_a_missing_database_is_bad_input_and_no_file_is_made(tmp_path):
    done = lineclear(tmp_path, "backup", "copy.sqlite", "--database", "sqlite:///lineclear.sqlite")
    assert done.returncode == 2 and done.stderr.startswith(f"There is no database at {tmp_path / 'lineclear.sqlite'}.")
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(("content", "cause"), [(b"", "not a Line Clear database"), (b"x" * 5000, "not a database")])
def test_a_file_that_is_no_database_of_ours_is_not_copied(tmp_path, content, cause):
    (tmp_path / "db.sqlite").write_bytes(content)
    with pytest.raises(BadInput, match=cause):
        back_up(f"sqlite:///{tmp_path / 'db.sqlite'}", tmp_path / "copy")
    assert os.listdir(tmp_path) == ["db.sqlite"]


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("db.sqlite", "part of the database itself"),
        ("db.sqlite-wal", "part of the database itself"),
        (".", "is a folder"),
        ("no/such/folder", "No such file"),
    ],
)
def test_a_target_that_will_not_do_is_refused(url, tmp_path, target, cause):
    with pytest.raises(BadInput, match=cause):
        back_up(url, tmp_path / target, overwrite=True)


def test_postgresql_is_sent_to_pg_dump(tmp_path):
    with pytest.raises(BadInput, match="pg_dump"):
        back_up("postgresql://127.0.0.1:1/school", tmp_path / "copy")


def test_an_earlier_backup_is_replaced_only_when_asked_and_only_by_a_sound_copy(url, tmp_path):
    (copy := tmp_path / "copy").write_text("yesterday")
    with pytest.raises(BadInput, match="add --overwrite"):
        back_up(url, copy)
    with closing(sqlite3.connect(tmp_path / "db.sqlite", isolation_level=None)) as connection:
        connection.execute("INSERT INTO batches VALUES ('NOROOM', 1, '[]', NULL)")
        with pytest.raises(BadInput, match="failed its check"):
            back_up(url, copy, overwrite=True)
        assert copy.read_text() == "yesterday"
        connection.execute("DELETE FROM batches")
    assert back_up(url, copy, overwrite=True).rooms == 0 and copy.read_bytes().startswith(b"SQLite")
    assert sorted(os.listdir(tmp_path)) == ["copy", "db.sqlite"]
