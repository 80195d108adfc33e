"""What a room does as real time passes. No test here waits."""

import pytest

from app.rooms import commands
from app.rooms.clock import HEARTBEAT_S, LONGEST_STOP_MS
from app.rooms.room import JITTER_S, SNAPSHOT_EVERY_S
from app.rooms.seat import TALK_BURST, TALK_PER_S, TOO_TALKATIVE
from app.rules import codes
from tests.rooms.bare_room import BareRoom
from tests.support.lines import line

ONE_TRAIN = line("tyer", 2, ("8:00", True))
LATE_TRAIN = ONE_TRAIN.model_copy(update={"start": 6 * 3_600_000})


@pytest.fixture
def bare():
    return BareRoom(LATE_TRAIN)


def railway_s(bare):
    return (bare.room.clock.now_ms() - LATE_TRAIN.start_ms) / 1000


def test_railway_time_runs_at_the_clocks_speed_and_stands_while_it_is_stopped(bare):
    bare.command(commands.set_clock, running=True, speed=4)
    bare.wait(30)
    bare.command(commands.set_clock, running=False)
    bare.wait(3600)
    assert railway_s(bare) == 120


def test_a_long_stop_is_cut_short_in_the_logs_time(bare):
    bare.command(commands.notice, text="Lunch")
    bare.wait(3600)
    bare.command(commands.notice, text="")
    before, after = bare.logged("notice")
    assert after["w"] - before["w"] == LONGEST_STOP_MS


def test_a_quiet_room_logs_its_clock_so_that_a_crash_loses_little_time(bare):
    bare.command(commands.set_clock, running=True)
    bare.wait(HEARTBEAT_S * 3)
    assert [record["w"] / 1000 for record in bare.logged("clock")] == [HEARTBEAT_S * n for n in range(4)]


def test_a_code_ends_after_its_silence_and_an_allowance_for_the_network(bare):
    link = bare.sit("p0")
    for at_ms in (0, 300):
        bare.request(link, "act", toward="p1", control="ring", at=at_ms)
    bare.wait(codes.silence_ms([0, 300]) / 1000 + JITTER_S - 0.01)
    assert bare.logged("heard") == []
    bare.wait(0.02)
    assert [(event["post"], event["code"]) for event in bare.logged("heard")] == [("p1", "2")]


def test_a_computer_keeper_takes_over_only_after_the_grace(bare):
    bare.room.leave(bare.sit("p0"))
    bare.wait(bare.settings.grace_s - 0.1)
    assert bare.room.run.railway.is_worked_by_person(0)
    bare.wait(0.2)
    assert not bare.room.run.railway.is_worked_by_person(0)


def test_a_talkative_player_may_speak_again_after_a_while(bare):
    link = bare.sit("p0")

    def talk():
        return bare.request(link, "talk", toward="p1", text="Hello").get("key")

    assert [talk() for _ in range(TALK_BURST + 1)] == [None] * TALK_BURST + [TOO_TALKATIVE]
    bare.wait(1 / TALK_PER_S)
    assert [talk(), talk()] == [None, TOO_TALKATIVE]


def test_a_running_room_saves_a_snapshot_every_two_minutes(bare):
    bare.command(commands.set_clock, running=True)
    before = bare.snapshots
    for _ in range(3 * SNAPSHOT_EVERY_S + 30):
        bare.wait(1)
    assert bare.snapshots - before == 3


def test_dead_time_is_skipped_until_a_person_is_wanted():
    bare = BareRoom(LATE_TRAIN, skip=True)
    bare.sit("p0")
    bare.command(commands.set_clock, running=True)
    bare.wait(30)
    clock = bare.room.clock.state
    assert railway_s(bare) > 7000 and bare.room.run.picture.due("p0")
    assert clock["pace"] == clock["speed"] and not bare.logged("left")
