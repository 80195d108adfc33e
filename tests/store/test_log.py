"""The log, in this process, on both databases."""

import asyncio
from contextlib import closing

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import update

from app.rooms import commands
from app.store import log, tables
from app.store.database import Database
from app.store.sqlite import FOLD_EVERY
from tests.support.hubs import with_rooms


def test_the_migrations_agree_with_the_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_commit_may_hold_more_rows_than_one_statement_can(database):
    async def work(hub, code, _):
        last = (await hub.call(code, commands.status))["seq"]
        notes = [{"seq": last + n} for n in range(1, 9001)]
        await database.write(log.append, [log.Writing(code, [log.batch([note]) for note in notes])], None)
        assert await database.read(log.records, code, last) == notes

    with_rooms(database, work)


def test_steady_commits_are_copied_from_the_wal_into_the_database(tmp_path):
    async def work(hub, code, _):
        before = (tmp_path / "db").stat().st_size
        rows = [log.batch([{"seq": 10_000 + n, "text": "x" * 1000}]) for n in range(FOLD_EVERY)]
        assert opened.insert_now(tables.batches, log.batch_rows([log.Writing(code, rows)]))
        async with asyncio.timeout(30):
            while (tmp_path / "db").stat().st_size < before + 1000 * FOLD_EVERY:
                await asyncio.sleep(0.01)

    with closing(Database(f"sqlite:///{tmp_path}/db")) as opened:
        with_rooms(opened, work)


def test_a_node_that_no_longer_owns_a_room_writes_nothing_to_it(database):
    async def work(hub, mine, lost):
        for code, node in ((mine, "me"), (lost, "another")):
            owned = update(tables.rooms).where(tables.rooms.c.code == code).values(owner=node)
            await database.write(lambda connection, statement: connection.execute(statement), owned)
        writings = [log.Writing(code, [log.batch([{"seq": 9999}])]) for code in (mine, lost)]
        assert await database.write(log.append, writings, "me") == {lost}
        assert [await database.read(log.records, code, 9000) for code in (mine, lost)] == [[{"seq": 9999}], []]

    with_rooms(database, work)


def test_retention_forgets_old_rooms_whole_but_not_those_in_use(database):
    async def work(hub, old, in_use):
        await database.write(log.forget_older, 1, set())
        assert await database.read(log.records, old)
        await database.write(lambda connection: connection.execute(update(tables.rooms).values(touched_s=0)))
        await database.write(log.forget_older, 1, {in_use})
        assert [bool(await database.read(log.records, code)) for code in (old, in_use)] == [False, True]

    with_rooms(database, work)
