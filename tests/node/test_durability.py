"""Nothing lost on one machine."""

import asyncio
import random
import sqlite3
import time
from contextlib import closing
from itertools import pairwise

import psutil
import pytest
from websockets.exceptions import ConnectionClosed

from tests.support.hands import Hands
from tests.support.harness import Room, Site, eventually, leave_out

pytestmark = pytest.mark.slow


@pytest.fixture
def own_site(tmp_path):
    with Site(tmp_path, idle_s=1) as site:
        yield site


def test_sigkill_loses_nothing_and_the_clock_does_not_run_through_the_outage(own_site):
    room, dice, kills = own_site.room(), random.Random(1844), 2
    room.host("/clock", running=True, speed=1)
    began_s, away_s = time.monotonic(), 0
    hands = Hands(room, [own_site.url] * 2)

    async def soak():
        nonlocal away_s
        async with hands:
            for _ in range(kills):
                await hands.play_on()
                await asyncio.sleep(dice.random() / 2)
                own_site.kill()
                killed_s = time.monotonic()
                await asyncio.to_thread(own_site.start)
                # It may have been serving for a moment before it was seen to be ready.
                away_s += (time.monotonic() - killed_s) / 2
            await hands.play_on()

    asyncio.run(soak())
    records = hands.assert_each_acknowledged_stroke_is_there_once(room)
    assert all(earlier["t"] <= later["t"] for earlier, later in pairwise(records))
    assert (records[-1]["t"] - records[0]["t"]) / 1000 < time.monotonic() - began_s - away_s


def assert_refused_until(seat, room, mend):
    refusal = seat.act("brignole", "crank", "consenso", id="turn")
    assert refusal["type"] == "refused" and "cannot reach its records" in refusal["reason"]
    mend()
    eventually(lambda: seat.act("brignole", "crank", "consenso", id="turn")["type"] == "ack")
    assert sum(record.get("do") == "work" for record in room.records()) == 1


def test_a_locked_database_refuses_in_words_and_play_resumes(own_site, tmp_path):
    room = own_site.room()
    seat = room.sit("principe")
    with closing(sqlite3.connect(tmp_path / "db.sqlite")) as intruder:
        intruder.execute("BEGIN IMMEDIATE")
        assert_refused_until(seat, room, intruder.rollback)


def test_a_full_disk_refuses_in_words_and_play_resumes(own_site):
    if not hasattr(psutil, "RLIMIT_FSIZE"):
        leave_out("Only on Linux can a running server's files be kept from growing.")
    room, server = own_site.room(), psutil.Process(own_site.process.pid)
    seat = room.sit("principe")
    usual = server.rlimit(psutil.RLIMIT_FSIZE)
    server.rlimit(psutil.RLIMIT_FSIZE, (4096, usual[1]))
    assert_refused_until(seat, room, lambda: server.rlimit(psutil.RLIMIT_FSIZE, usual))


def test_an_idle_room_leaves_memory_and_a_backup_restores_it_elsewhere(own_site, tmp_path):
    room = own_site.room()
    seat = room.sit("principe")
    seat.act("brignole", "crank", "consenso")
    seat.close()
    eventually(lambda: "lineclear_rooms 0.0" in own_site.http.get("/metrics").text)
    (tmp_path / "copy").mkdir()
    with closing(sqlite3.connect(tmp_path / "db.sqlite")) as live:
        live.execute("VACUUM INTO ?", [str(tmp_path / "copy" / "db.sqlite")])
    with Site(tmp_path / "copy") as restored:
        for site in (own_site, restored):
            events = Room(site, room.code, None).connect(seat.token).greeting["events"]
            assert [event["value"] for event in events if event.get("indication") == "crank"] == ["consenso"]


def test_a_clean_shutdown_saves_the_time_and_asks_clients_back(own_site):
    room = own_site.room()
    seat = room.sit("principe")
    started = room.host("/clock", running=True, speed=1)["now"]
    time.sleep(0.3)
    own_site.stop()
    with pytest.raises(ConnectionClosed) as closed:
        seat.wait("never")
    assert closed.value.rcvd.code == 1012 and "Traceback" not in own_site.log.read_text()
    own_site.start()
    assert room.connect(room.host_token).greeting["now"] >= started + 300
