"""A failure stays where it happened, is seen, and shows in the node's health."""

import asyncio
import logging
import sqlite3
from contextlib import closing

import psutil
import psycopg
import pytest

from app.node.health import Health
from app.rooms import commands, spectators, tasks
from app.rooms.room import BROKEN
from app.store import log
from app.words import Refusal
from tests.support.classes import Class
from tests.support.harness import Site, eventually, leave_out
from tests.support.hubs import with_rooms
from tests.support.services import administer, postgres_database

pytestmark = pytest.mark.slow


def reject_rows_of(connection, code):
    if connection.dialect.name == "sqlite":
        check = f"BEFORE INSERT ON batches WHEN NEW.room = '{code}' BEGIN SELECT RAISE(ABORT, 'no'); END"
        connection.exec_driver_sql(f"CREATE TRIGGER rejection {check}")
    else:
        connection.exec_driver_sql(f"ALTER TABLE batches ADD CONSTRAINT rejection CHECK (room <> '{code}') NOT VALID")


def take_all_rows(connection):
    is_sqlite = connection.dialect.name == "sqlite"
    drop = "DROP TRIGGER" if is_sqlite else "ALTER TABLE batches DROP CONSTRAINT"
    connection.exec_driver_sql(f"{drop} rejection")


async def notices(database, code):
    return [record["text"] for record in await database.read(log.records, code) if record["type"] == "notice"]


async def until(check):
    async with asyncio.timeout(30):
        while not check():
            await asyncio.sleep(0.01)


@pytest.mark.parametrize("by", ["the database", "the driver"])
def test_one_rooms_bad_write_fails_that_room_alone(database, monkeypatch, by):
    async def work(hub, sick, sound):
        def append(connection, writings, node):
            if any(writing.code == sick for writing in writings):
                "Łukasz".encode("cp1252")
            return real_append(connection, writings, node)

        for code in (sick, sound):
            await hub.call(code, commands.set_clock, running=True)
        real_append = log.append
        if by == "the database":
            await database.write(reject_rows_of, sick)
        else:
            monkeypatch.setattr(log, "append", append)
        both = (hub.call(code, commands.notice, text="first") for code in (sick, sound))
        refusal, answer = await asyncio.gather(*both, return_exceptions=True)
        assert (refusal.key, answer) == (BROKEN, None)

        # Not even the stopping of its clock can be saved. It comes to rest all the same, and can be looked at.
        assert not (await hub.call(sick, commands.status))["clock"]["running"]
        assert (await hub.call(sound, commands.status))["clock"]["running"]
        await Health(hub).check()

        monkeypatch.setattr(log, "append", real_append)
        if by == "the database":
            await database.write(take_all_rows)
        await hub.call(sick, commands.notice, text="second")
        assert [await notices(database, code) for code in (sick, sound)] == [["second"], ["first"]]

    with_rooms(database, work)


def test_a_task_that_dies_is_logged_shows_in_health_and_is_started_again(database, monkeypatch, caplog):
    monkeypatch.setattr(tasks, "RESTART_S", 0.2)
    monkeypatch.setattr(tasks, "PROBATION_S", 0.3)

    async def work(hub, code, _):
        health, committer = Health(hub), hub._committer
        await hub.call(code, commands.status)
        with monkeypatch.context() as patch:
            patch.setattr(committer, "_take", lambda room: 1 / 0)
            lost = asyncio.ensure_future(hub.call(code, commands.notice, text="in the way"))
            await until(hub.tasks.failing)
        with pytest.raises(Refusal, match="A background task has just failed: saving"):
            await health.check()
        with pytest.raises(Refusal):
            await lost
        await hub.call(code, commands.notice, text="after")
        await until(lambda: not hub.tasks.failing())
        await health.check()
        assert await notices(database, code) == ["after"]

    with_rooms(database, work)
    [entry] = [entry for entry in caplog.records if entry.levelno == logging.ERROR]
    assert "Committer.run failed" in entry.message and entry.exc_info[0] is ZeroDivisionError


def test_spectators_whose_feed_fails_get_a_new_one(database, monkeypatch, caplog):
    async def work(hub, code, _):
        await hub.call(code, commands.status)
        first = await hub.spectators.feed(hub.rooms[code])
        monkeypatch.setattr(spectators, "frame", lambda events: 1 / 0)
        await hub.call(code, commands.notice, text="news")
        await until(lambda: first.closed)
        assert await hub.spectators.feed(hub.rooms[code]) is not first

    with_rooms(database, work)
    assert "SpectatorFeed._serve failed" in caplog.text


def health_comes_to(site, status):
    return eventually(lambda: site.http.get("/healthz").status_code == site.http.head("/healthz").status_code == status)


def test_health_is_bad_while_sqlite_is_locked_or_full_though_nobody_plays(tmp_path):
    if not hasattr(psutil, "RLIMIT_FSIZE"):
        leave_out("Only on Linux can a running server's files be kept from growing.")
    with Site(tmp_path) as site:
        with closing(sqlite3.connect(tmp_path / "db.sqlite")) as intruder:
            intruder.execute("BEGIN IMMEDIATE")
            assert health_comes_to(site, 503)
        assert health_comes_to(site, 200)
        server = psutil.Process(site.process.pid)
        usual = server.rlimit(psutil.RLIMIT_FSIZE)
        server.rlimit(psutil.RLIMIT_FSIZE, (4096, usual[1]))
        assert health_comes_to(site, 503)
        server.rlimit(psutil.RLIMIT_FSIZE, usual)
        assert health_comes_to(site, 200)


def test_health_is_bad_while_postgresql_is_read_only(tmp_path):
    with postgres_database() as database, Site(tmp_path, database=database) as site:
        name = database.rpartition("/")[2]
        administer(
            f"ALTER DATABASE {name} SET default_transaction_read_only = on",
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'",
        )
        assert health_comes_to(site, 503)


def test_sigterm_stops_a_server_whose_database_hangs(tmp_path):
    with postgres_database() as database, Site(tmp_path, database=database) as site:
        seat = site.room().sit("principe")
        with psycopg.connect(database) as connection:
            connection.execute(
                "CREATE FUNCTION hang() RETURNS trigger LANGUAGE plpgsql "
                "AS 'BEGIN PERFORM pg_sleep(120); RETURN NEW; END'"
            )
            connection.execute("CREATE TRIGGER hang BEFORE INSERT ON batches EXECUTE FUNCTION hang()")
        seat.send(type="act", id="stuck", toward="brignole", control="ring")
        assert health_comes_to(site, 503)
        site.process.terminate()
        assert site.process.wait(60) == 1 and "without waiting any longer" in site.log.read_text()


def test_the_desk_goes_on_while_one_line_cannot_be_saved(tmp_path):
    with Site(tmp_path) as site:
        lesson = Class([site, site], size=1)
        ada, ben = lesson.sit("Ada"), lesson.sit("Ben")
        with closing(sqlite3.connect(tmp_path / "db.sqlite")) as connection:
            when = f"NEW.room = '{lesson.seat_of('Ada')[0]}'"
            connection.execute(
                f"CREATE TRIGGER no BEFORE INSERT ON batches WHEN {when} BEGIN SELECT RAISE(ABORT, 'no'); END"
            )
        for _ in range(2):
            assert ada.act("blackheath", "starter", "stop")["key"] == BROKEN
            assert "Ada" in (lines := lesson.lines()) and "Ben" in lines
        assert ben.act("blackheath", "starter", "stop")["type"] == "ack"
