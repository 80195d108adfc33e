"""What is deleted leaves SQLite's files."""

import asyncio
import random
import sqlite3
from contextlib import closing

import pytest

from app.store import log, rolls, wiping
from app.store.database import Database
from tests.support.classes import Class
from tests.support.harness import Site, eventually

pytestmark = pytest.mark.slow

NAME = "Ottoline Quillfeather"


def files_with(folder, name):
    return sorted(path.name for path in folder.glob("db.sqlite*") if name.encode() in path.read_bytes())


def class_at_work(site, name):
    lesson = Class([site, site])
    assert lesson.sit(name).request("talk", toward="blackheath", text=f"I am {name}")["type"] == "ack"
    return lesson


def test_a_deleted_classs_names_are_in_no_file(tmp_path):
    with Site(tmp_path) as site:
        lesson = class_at_work(site, NAME)
        class_at_work(site, "Ada Stays")
        assert "db.sqlite-wal" in files_with(tmp_path, NAME)
        lesson.do("delete")
        assert files_with(tmp_path, NAME) == [] and files_with(tmp_path, "Ada Stays")


def test_they_go_as_soon_as_a_long_reader_has_finished_and_play_goes_on_meanwhile(tmp_path):
    with Site(tmp_path) as site:
        lesson = class_at_work(site, NAME)
        with closing(sqlite3.connect(tmp_path / "db.sqlite", isolation_level=None)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT count(*) FROM rooms").fetchone()
            lesson.do("delete")
            assert site.room().sit("principe").act("brignole", "ring")["type"] == "ack"
        eventually(lambda: files_with(tmp_path, NAME) == [])


def test_a_class_that_retention_deletes_is_in_no_file_either(tmp_path):
    with Site(tmp_path) as site:
        class_at_work(site, NAME)
        site.kill()
    with Site(tmp_path, retention_days=1e-6, idle_s=1):
        eventually(lambda: files_with(tmp_path, NAME) == [])


def fill_with_classes(connection, codes):
    """Their rooms write in turn, so that pages are shared and split. That is what leaves stray copies."""
    dice = random.Random(1)
    rooms = {f"R{dice.randrange(10**8)}": code for code in codes for _ in range(5)}
    for code in codes:
        rolls.create(connection, code, "{}", "{}")
    for room, code in rooms.items():
        log.create(connection, log.Writing(room, room={"snapshot": "", "listed": False}), "{}", code)
    for seq in range(1, 3000):
        room = dice.choice(list(rooms))
        record = {"seq": seq, "name": f"{NAME} of {rooms[room]}", "more": "x" * dice.randrange(900)}
        log.append(connection, [log.Writing(room, [log.batch([record])])], None)


@pytest.mark.parametrize("large", [False, True])
def test_no_stray_copy_stays_in_a_well_used_file_though_a_large_one_waits_for_leisure(tmp_path, monkeypatch, large):
    codes = [f"CLASS{letter}" for letter in "ABCDEFGHIJ"]
    monkeypatch.setattr(wiping, "REBUILT_AT_ONCE", 0 if large else 10**9)

    async def erase_and_wipe(gone, *, at_leisure):
        with closing(Database(f"sqlite:///{tmp_path / 'db.sqlite'}")) as database:
            if gone:
                await database.write(fill_with_classes, codes)
            for code in gone:
                await database.write(rolls.erase, code)
            assert await database.wipe_deleted(at_leisure=at_leisure)
        return [code for code in codes if files_with(tmp_path, f"{NAME} of {code}")]

    left = asyncio.run(erase_and_wipe(codes[:6], at_leisure=False))
    assert len(left) > 4 if large else left == codes[6:]
    assert asyncio.run(erase_and_wipe([], at_leisure=True)) == codes[6:]
