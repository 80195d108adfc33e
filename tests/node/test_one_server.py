"""A database has one server, or several nodes that share Redis."""

import os
import signal

import psycopg
import pytest

from tests.support.harness import Site, eventually
from tests.support.services import postgres_database, redis_server

pytestmark = pytest.mark.slow

IN_USE = "Another Line Clear server is already using"


def strokes(room):
    return sum(record.get("do") == "work" for record in room.records())


def test_a_second_server_refuses_in_one_sentence_and_may_start_once_the_first_is_dead(database_url, tmp_path):
    with Site(tmp_path, database=database_url) as first:
        room = first.room()
        seat = room.sit("principe")
        assert seat.act("brignole", "ring")["type"] == "ack"
        assert Site(tmp_path, database=database_url).refusal().startswith(IN_USE)
        assert seat.act("brignole", "ring")["type"] == "ack"
        first.kill()
        with Site(tmp_path, database=database_url) as second:
            assert strokes(room.on(second)) == 2


def test_another_name_for_the_same_file_is_no_way_round(tmp_path):
    (tmp_path / "link.sqlite").symlink_to(tmp_path / "db.sqlite")
    with Site(tmp_path):
        refusal = Site(tmp_path, database=f"sqlite:///{tmp_path}/link.sqlite").refusal()
    assert refusal.startswith(f"{IN_USE} the database {tmp_path / 'db.sqlite'}:")


def test_a_node_without_redis_and_one_with_it_never_serve_together(tmp_path):
    with postgres_database() as database, redis_server(tmp_path) as redis:
        for running, joining in ((redis.url, ""), ("", redis.url)):
            with Site(tmp_path, database=database, redis=running):
                refusal = Site(tmp_path, database=database, redis=joining).refusal()
            assert refusal.startswith(IN_USE) and "LINECLEAR_REDIS" in refusal


def test_a_server_that_was_frozen_and_replaced_acknowledges_nothing_more(tmp_path):
    with postgres_database() as database, Site(tmp_path, database=database) as first:
        room = first.room()
        stale = room.sit("principe")
        os.kill(first.process.pid, signal.SIGSTOP)
        with Site(tmp_path, database=database) as second:
            try:
                assert room.on(second).connect(stale.token).act("brignole", "ring")["type"] == "ack"
                stale.send(type="act", id="late", toward="brignole", control="ring")
            finally:
                os.kill(first.process.pid, signal.SIGCONT)
            eventually(lambda: IN_USE in first.http.get("/healthz").text)
            assert room.ask("GET", "/replay", room.host_token).status_code == 503
            assert strokes(room.on(second)) == 1
        eventually(lambda: first.http.get("/healthz").is_success)
        assert strokes(room) == 1


def test_a_lease_from_a_clock_that_ran_ahead_does_not_keep_a_server_out(tmp_path):
    with postgres_database() as database:
        with Site(tmp_path, database=database):
            pass
        with psycopg.connect(database) as connection:
            connection.execute("INSERT INTO nodes VALUES ('gone', extract(epoch FROM now()) + 86400)")
        with Site(tmp_path, database=database) as site:
            assert site.room().sit("principe").act("brignole", "ring")["type"] == "ack"
