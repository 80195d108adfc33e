"""Makes a release's fixtures, by playing on that release's own server and killing it in mid-run.

    python -m tests.upgrades.make CHECKOUT tests/fixtures/COMMIT

Run it once for each release that changes what is stored. Fixtures that exist are never made again.
"""

import json
import lzma
import sqlite3
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path

from tests.support.classes import Class
from tests.support.harness import Room, Site

# One of each family of systems, then the two kinds of single line and the permissive block.
PLAYED = {
    "yare-valley": "buckenham",
    "genoa": "principe",
    "north-western": "kilburn",
    "norwich-yarmouth": "brundall",
    "leipzig-machern": "gerichshain",
    "metro": "marbeuf",
    "oerlikon": "zurich",
    "chantilly-races": "orry",
    "chatham": "clapham",
    "versailles": "meudon",
    "buckau": "bude-1",
    "kanizsa": "post-3",
    "north-kent": "lewisham",
    "south-eastern": "abbey-wood",
    "gallarate-varese": "albizzate",
    "voie-unique": "moulin",
    "metro-exhibition": "champs-elysees",
}
RECORDED = {"genoa": "brignole", "swing-bridge": "hafen", "lesson-tyer": "lewisham"}
TABLES = ("classes", "rooms", "batches", "checkpoints", "results")


def obey(seat, until, seconds=90):
    """Do what the coach says. A code of two strokes is beaten by hand."""
    deadline = time.monotonic() + seconds
    while not until():
        assert time.monotonic() < deadline, "the run did not get that far"
        with suppress(TimeoutError):
            seat.wait("advice", seconds=0.05)
            for due in seat.of("advice")[-1]["due"][:1]:
                if (due["control"], due["value"]) == ("ring", "2"):
                    for gap_ms in (0, 300):
                        seat.act(due["toward"], "ring", at=time.time() * 1000 + gap_ms)
                else:
                    seat.act(due["toward"], due["control"], due["value"])
                seat.unread = [message for message in seat.unread if message["type"] == "advice"][-1:]


def leave_mid_run(site, scenario, post):
    """A fault makes the room save a snapshot. What is done after it is in the log alone."""
    room = site.room(scenario)
    seat = room.sit(post, "Łukasz")
    neighbour = room.posts[room.posts.index(post) + 1]
    room.host("/clock", running=True, speed=24)
    if scenario == "north-kent":
        # An order for the starter, given while the home signal is still ahead of the train.
        obey(seat, lambda: any(train["direction"] == 1 for train in seat.of("train")))
        assert seat.act(neighbour, "authorise", "starter")["type"] == "ack"
    else:
        obey(seat, lambda: seat.of("left"))
    room.host("/faults", kind="break", post=room.posts[-2], toward=room.posts[-1])
    seat.act(neighbour, "telephone", "ask")
    later_s = time.monotonic() + 3
    obey(seat, lambda: time.monotonic() > later_s)
    seat.act(neighbour, "telephone", "ask")
    site.kill()
    return {"code": room.code, "host_token": room.host_token, "post": post, "seat_token": seat.token}


def teach_two_rounds(site):
    lesson = Class([site, site])
    for round_ in range(2):
        seats = [lesson.sit(name) for name in ("Łukasz", "Zoë")]
        seats[round_].act("blackheath", "starter", "clear")
        seats[round_].act("blackheath", "starter", "stop")
        code = lesson.seat_of("Zoë")[0]
        lesson.teacher.get(f"{lesson.path}/look/{code}/watch")
        token = next(c.value for c in lesson.teacher.http.cookies.jar if c.path == f"/r/{code}")
        Room(site, code, token).host("/clock", running=True, speed=16)
        for turn in range(16):
            until_s = time.monotonic() + 0.4
            obey(seats[turn % 2], lambda until_s=until_s: time.monotonic() > until_s)
        if round_ == 0:
            lesson.do("desk/round")
    lesson.do("desk/switch/frozen", on=True)
    return {
        "code": lesson.path.removeprefix("/c/"),
        "teacher_token": lesson.teacher.http.cookies["teacher"],
        "student_tokens": {name: student.http.cookies["student"] for name, student in lesson.students.items()},
        **{name: lesson.teacher.get(f"{lesson.path}/report/{name}").text for name in ("marks.csv", "breaches.csv")},
    }


def record(site, scenario, post):
    room = site.room(scenario)
    seat = room.sit(post, "Zoë")
    room.host("/clock", running=True, speed=48)
    obey(seat, lambda: seat.of("arrived"))
    room.host("/faults", kind="battery", post=post, value=30)
    later_s = time.monotonic() + 2
    obey(seat, lambda: time.monotonic() > later_s)
    room.host("/repair")
    obey(seat, lambda: seat.of("finished"), 300)
    return room.get("/recording").content


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.row_factory = sqlite3.Row
        rows = {table: [dict(row) for row in connection.execute(f"SELECT * FROM {table}")] for table in TABLES}
        return {"migration": connection.execute("SELECT * FROM alembic_version").fetchone()[0], "tables": rows}


def make(checkout, out):
    out.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        folder, rooms = Path(scratch), {}
        for scenario, post in PLAYED.items():
            with Site(folder, cwd=checkout) as site:
                rooms[scenario] = leave_mid_run(site, scenario, post)
        with Site(folder, cwd=checkout) as site:
            taught = teach_two_rounds(site)
        (out / "database.json.xz").write_bytes(lzma.compress(json.dumps(dump(folder / "db.sqlite")).encode()))
        (out / "keys.json").write_text(json.dumps({"rooms": rooms, "class": taught}, indent=2) + "\n")
        with Site(folder, cwd=checkout) as site:
            for scenario, post in RECORDED.items():
                (out / f"{scenario}.jsonl.xz").write_bytes(lzma.compress(record(site, scenario, post)))


if __name__ == "__main__":
    make(*map(Path, sys.argv[1:]))
