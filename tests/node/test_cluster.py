"""The arrangement of docker-compose.yml as plain processes: PostgreSQL, Redis, two nodes and Caddy."""

import asyncio
import json
import os
import shutil
import signal
import subprocess
from types import SimpleNamespace

import httpx
import psycopg
import pytest

from tests.support.hands import Hands
from tests.support.harness import TOP, Room, Site, eventually, free_port, leave_out
from tests.support.services import postgres_database, redis_server, shut_database

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if not shutil.which("caddy"):
        leave_out("Caddy is not installed, so the tests of a node's death behind the proxy were left out.")
    folder = tmp_path_factory.mktemp("cluster")
    with postgres_database() as database, redis_server(folder) as redis:
        settings = {"database": database, "redis": redis.url, "log_format": "json"}
        with Site(folder, **settings) as one, Site(folder, **settings) as two:
            url, nodes = f"http://127.0.0.1:{free_port()}", f"127.0.0.1:{one.port} 127.0.0.1:{two.port}"
            environment = {"SITE": url, "NODES": nodes, "BIND": "127.0.0.1", "HOME": str(folder)}
            command = [shutil.which("caddy"), "run", "--config", TOP / "deploy" / "Caddyfile"]
            with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as caddy:
                try:
                    eventually(lambda: answers(f"{url}/healthz"))
                    yield SimpleNamespace(one=one, two=two, url=url, redis=redis, database=database)
                finally:
                    caddy.kill()


def answers(url):
    try:
        return httpx.get(url, trust_env=False).is_success
    except httpx.TransportError:
        return False


def through(cluster, trouble, urls):
    """The first node owns the room, since it is the first to be asked for a seat."""
    eventually(lambda: answers(f"{cluster.one.url}/healthz") and answers(f"{cluster.two.url}/healthz"))
    room = cluster.one.room()
    hands = Hands(room, urls)

    async def play():
        async with hands:
            await hands.play_on()
            await trouble(hands, room)
            await hands.play_on()

    asyncio.run(play())
    hands.assert_each_acknowledged_stroke_is_there_once(room.on(cluster.two))
    return hands


def owner(cluster, room):
    with psycopg.connect(cluster.database) as connection:
        return connection.execute("SELECT owner FROM rooms WHERE code = %s", [room.code]).fetchone()[0]


def test_the_proxy_serves_pages_and_hides_the_metrics(cluster):
    with httpx.Client(base_url=cluster.url, trust_env=False, follow_redirects=True) as browser:
        browser.get("/")
        form = {"scenario": "genoa", "company": "friends", "csrf": browser.cookies["csrf"]}
        assert f"{cluster.url}/r/" in browser.post("/play", data=form, headers={"Origin": cluster.url}).text
        assert browser.get("/metrics").status_code == 404
    assert "lineclear_commit_seconds_count" in cluster.one.http.get("/metrics").text
    assert json.loads(cluster.one.log.read_text().splitlines()[0])["message"].startswith("serving at")


def test_the_owner_is_killed(cluster):
    async def kill(hands, room):
        cluster.one.kill()
        await hands.play_on()
        await asyncio.to_thread(cluster.one.start)

    through(cluster, kill, [cluster.url] * 2)


def test_the_owner_is_frozen_and_cannot_write_when_it_wakes(cluster):
    async def freeze(hands, room):
        before = owner(cluster, room)
        os.kill(cluster.one.process.pid, signal.SIGSTOP)
        try:
            await asyncio.to_thread(eventually, lambda: owner(cluster, room) != before)
            after = owner(cluster, room)
        finally:
            os.kill(cluster.one.process.pid, signal.SIGCONT)
        await hands.play_on()
        assert owner(cluster, room) == after

    through(cluster, freeze, [cluster.one.url, cluster.two.url])


def test_redis_is_restarted(cluster):
    async def restart(hands, room):
        cluster.redis.kill()
        await asyncio.sleep(0.5)
        await asyncio.to_thread(cluster.redis.start)

    through(cluster, restart, [cluster.one.url, cluster.two.url])


def test_the_database_goes_away_and_returns(cluster):
    async def shut(hands, room):
        with shut_database(cluster.database):
            await asyncio.to_thread(eventually, lambda: hands.refused)

    assert through(cluster, shut, [cluster.one.url, cluster.two.url]).refused


def test_a_dump_restores_into_an_empty_database(cluster, tmp_path):
    if not shutil.which("pg_dump"):
        leave_out("pg_dump is not installed, so backing up PostgreSQL was not tried.")
    room = cluster.two.room()
    room.sit("principe").act("brignole", "ring", "2")
    with postgres_database() as empty:
        dump = subprocess.run(["pg_dump", cluster.database], capture_output=True, check=True).stdout
        subprocess.run(["psql", "-v", "ON_ERROR_STOP=1", empty], input=dump, capture_output=True, check=True)
        with Site(tmp_path, database=empty) as restored:
            assert any(record["type"] == "heard" for record in Room(restored, room.code, room.host_token).records())
