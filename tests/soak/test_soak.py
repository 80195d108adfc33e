"""Games and a class are played with running clocks, through a seeded mix of faults. SOAK_KILLS sets its length."""

import asyncio
import os
import random
from collections import Counter
from contextlib import AsyncExitStack
from functools import partial
from itertools import cycle, pairwise

import psutil

from app.files.recording import parse_recording
from app.game.run import Run
from tests.soak import mishaps
from tests.soak.door import Door
from tests.soak.people import Ledger, play_games, teach_classes
from tests.support.harness import Room, Site, leave_out
from tests.support.services import postgres_database, redis_server

KILLS = int(os.environ.get("SOAK_KILLS", 3))
SEED = int(os.environ.get("SOAK_SEED", 1844))
GAMES = (("genoa", "north-kent", "buckau"), ("yare-valley", "gallarate-varese", "chantilly-races"))


def test_one_node_on_sqlite(tmp_path):
    if not hasattr(psutil, "RLIMIT_FSIZE"):
        leave_out("Only on Linux can a running server's files be kept from growing.")
    with Site(tmp_path, guesses_per_minute=0) as site:
        others = {
            "full disks": partial(mishaps.disk_full, site),
            "locked databases": partial(mishaps.sqlite_locked, tmp_path / "db.sqlite"),
        }
        soak([site], others)


def test_two_nodes_on_postgresql_and_redis(tmp_path):
    with postgres_database() as database, redis_server(tmp_path) as redis:
        settings = {"database": database, "redis": redis.url, "guesses_per_minute": 0}
        with Site(tmp_path, **settings) as one, Site(tmp_path, **settings) as two:
            others = {
                "locked databases": partial(mishaps.postgres_locked, database),
                "database outages": partial(mishaps.postgres_away, database),
                "Redis restarts": partial(mishaps.redis_restarted, redis),
            }
            soak([one, two], others)


def plan(dice, others):
    """Lists of troubles that happen together. Each kind comes once alone, and then they are drawn at random."""
    steps = [[name] for name in others]
    for _ in range(KILLS):
        steps.append([dice.choice(others), "kills"] if dice.random() < 0.15 else ["kills"])
        if len(others) < KILLS and dice.random() < 0.5:
            steps.append([dice.choice(others)])
    dice.shuffle(steps)
    return steps


def soak(sites, others):
    ledger, dice = Ledger(), random.Random(SEED)
    suffered = asyncio.run(play_through_troubles(ledger, dice, sites, others))
    totals = Counter(ledger.counts)
    for code, token in ledger.host_tokens.items():
        totals += check_room(ledger, Room(sites[0], code, token))
    for teacher in ledger.classes:
        check_class(teacher, sites[0])
    assert ledger.told_twice == [] and totals["sections entered"] > 0
    logs = "".join(site.log.read_text() for site in sites)
    assert "Traceback" not in logs and "goes on from its log" not in logs
    print(f"\nSeed {SEED}: {dict(suffered)}\n{dict(totals)}")


async def play_through_troubles(ledger, dice, sites, others):
    victims, suffered = cycle(sites), Counter()
    async with Door(sites) as door:
        troubles = {**others, "cut sockets": partial(mishaps.sockets_cut, door)}
        steps = plan(dice, list(troubles))
        people = [asyncio.create_task(play_games(ledger, door, scenarios)) for scenarios in GAMES]
        people.append(asyncio.create_task(teach_classes(ledger, door, 20)))
        try:
            await until_a_train_runs(ledger, people)
            for names in steps:
                await play_on(ledger, people)
                await asyncio.sleep(dice.random() * 1.5)
                # The other trouble ends first, so that the killed node finds its database when it starts.
                async with AsyncExitStack() as node_down, AsyncExitStack() as trouble:
                    for name in names:
                        if name == "kills":
                            await node_down.enter_async_context(mishaps.killed(next(victims)))
                        else:
                            await trouble.enter_async_context(troubles[name]())
                            await asyncio.sleep(dice.uniform(0.3, 3))
                suffered.update(names)
            await play_on(ledger, people)
        finally:
            for task in people:
                task.cancel()
            await asyncio.wait(people)
    return suffered


async def until_a_train_runs(ledger, people):
    async with asyncio.timeout(90):
        while not any(event["type"] == "left" for told in ledger.told.values() for event in told):
            await play_on(ledger, people)


async def play_on(ledger, people):
    """Until the games and the class have each had more acknowledged than could have been on its way."""
    before = ledger.counts.copy()
    async with asyncio.timeout(90):
        while any(ledger.counts[group] < before[group] + 5 for group in ("games", "class")):
            for task in people:
                assert not task.done(), task.result()
            await asyncio.sleep(0.05)


def check_room(ledger, room):
    scenario, records = parse_recording(room.get("/recording").content)
    assert [record["seq"] for record in records] == list(range(1, len(records) + 1))
    assert all(earlier["t"] <= later["t"] for earlier, later in pairwise(records))

    actions = [record for record in records if record.get("do") == "work"]
    logged = {record["at"]: record["seq"] for record in actions}
    assert len(logged) == len(actions), "an action was done twice"
    for at, seq in ledger.acknowledged[room.code].items():
        assert logged.get(at, seq + 1) <= seq, "an acknowledged action was lost"

    notices = Counter(record["text"] for record in records if record["type"] == "notice")
    assert set(notices.values()) <= {1} and set(ledger.notices[room.code]) <= set(notices)

    for event in ledger.told[room.code]:
        record = records[event["seq"] - 1]
        # A post is told of a train only as much as it can see.
        fields = ("type", "t", "w") if event["type"] in ("train", "collision") else event
        assert all(record[field] == event[field] for field in fields), "a player was told what the log lacks"

    # Had any restart taken the railway up wrongly, one unbroken run of the same inputs would part from the log.
    unbroken = Run(scenario, later=records)
    assert not (unbroken.reenacted or unbroken.stranded)
    return Counter(
        {
            "rooms": 1,
            "records": len(records),
            "events told": len(ledger.told[room.code]),
            "teacher's messages": len(ledger.notices[room.code]),
            "sections entered": sum(record["type"] == "left" for record in records),
            "trains arrived": unbroken.railway.tally()["arrived"],
        }
    )


def check_class(teacher, site):
    def page(name):
        reply = site.http.get(f"{teacher.path}/{name}", params={"key": teacher.browser.http.cookies.get("teacher")})
        assert reply.status_code == 200
        return reply.text

    roll, marks = page("roll"), page("report/marks.csv")
    for name in teacher.students:
        assert roll.count(f'<input name="name" value="{name}"') == 1 and name in marks
    # The present round may have had no student in it yet.
    rounds = {row.split(",")[1] for row in marks.splitlines()[1:]} - {'""'}
    assert max(map(int, rounds), default=0) >= teacher.rounds - 1
