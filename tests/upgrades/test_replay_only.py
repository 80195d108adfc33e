"""A room that cannot go on says why, is left untouched, and can still be replayed and taken over earlier."""

import json
import sqlite3
from contextlib import closing

import pytest

from tests.support.classes import Class
from tests.support.harness import Site, opened
from tests.upgrades.release import recording

pytestmark = pytest.mark.slow

WHY = "this release does not run train Ghost as the log shows"


def haunt(folder, code):
    """Add a train to the end of a stored log, which today's engine will not bring out. Returns the log's length."""
    with closing(sqlite3.connect(folder / "db.sqlite")) as connection, connection:
        newest = "SELECT records FROM batches WHERE room = ? ORDER BY last_seq DESC"
        last = json.loads(connection.execute(newest, [code]).fetchone()[0])[-1]
        ghost = {"type": "train", "id": "Ghost", "kind": "goods", "direction": 1, "length_m": 90, "lamp": True}
        ghost |= {"state": "running", "near": [], "lost_to": [], "legs": [[last["t"], 500, 0, 0]]}
        ghost |= {"seq": last["seq"] + 1, "t": last["t"] + 1000, "w": last["w"]}
        connection.execute("INSERT INTO batches VALUES (?, ?, ?, NULL)", [code, ghost["seq"], json.dumps([ghost])])
    return ghost["seq"]


def test_a_game(tmp_path):
    with Site(tmp_path) as site:
        room = site.room()
        token = room.sit("principe").token
        room.host("/clock", running=True)
        site.kill()
    length = haunt(tmp_path, room.code)
    with Site(tmp_path) as site:
        room, host = room.on(site), site.visitor()
        assert WHY in host.get(f"{room.url}?key={room.host_token}").text
        assert WHY in site.visitor().get(f"{room.url}/post/principe?key={token}").text
        assert room.connect(token).act("brignole", "ring")["key"] == "room.stranded"
        assert room.ask("POST", "/clock", room.host_token, {"running": True}).status_code == 409
        assert room.ask("GET", "/replay", token).json()["seq"] == length == len(room.records())
        assert [host.get(f"{room.url}/{page}").status_code for page in ("watch", "debrief")] == [200, 200]
        refused = host.post(f"{room.url}/takeover", seq=length, post="principe")
        assert refused.status_code == 409 and WHY in refused.text
        assert host.enter(host.post(f"{room.url}/takeover", seq=length - 1, post="principe")).greeting["role"] == "seat"


def test_a_line_of_a_class_holds_up_nobody(tmp_path):
    with Site(tmp_path) as site:
        lesson = Class([site, site], size=1)
        lesson.sit("Ada"), lesson.sit("Ben")
        code = lesson.seat_of("Ada")[0]
        site.kill()
        length = haunt(tmp_path, code)
        site.start()
        assert WHY in lesson.students["Ada"].get(lesson.path).text and lesson.lines().count(WHY) == 1
        assert lesson.teacher.enter(lesson.teacher.get(f"{lesson.path}/look/{code}/watch")).greeting["seq"] == length
        lesson.do("desk/switch/coach", on=False)
        lesson.do("desk/notice", text="Look up")
        assert "Look up" in lesson.lines()
        assert lesson.teacher.post(f"{lesson.path}/desk/notice", text="Only you", line=1).status_code == 409
        lesson.do("desk/round")
        assert lesson.sit("Ada").act("lewisham", "ring")["type"] == "ack"
        # The key that the teacher was given is saved, and the snapshot beside it is still the old one.
        site.stop()
        site.start()
        assert lesson.students["Ada"].get(f"{lesson.path}/look/{code}/watch").status_code == 200
        assert WHY in site.log.read_text().splitlines()[-1]


def test_a_room_whose_log_is_full_can_still_be_looked_into_by_its_teacher(tmp_path):
    with Site(tmp_path, most_records=100) as site:
        lesson = Class([site, site], size=1)
        ada, code = lesson.sit("Ada"), lesson.seat_of("Ada")[0]
        assert "room.log_full" in {ada.request("hand", up=True).get("key") for _ in range(100)}
        assert lesson.teacher.get(f"{lesson.path}/look/{code}/watch").status_code == 200
        lesson.do("desk/round")
        assert lesson.seat_of("Ada")[0] != code


@pytest.mark.parametrize(("language", "words"), [("de", "Zug Ghost"), ("fr", "train Ghost comme")])
def test_the_reason_is_given_in_the_readers_language(site, language, words):
    head, *lines = map(json.loads, recording("genoa").splitlines())
    first = next(record for record in lines if record["type"] == "train")
    first["id"] = "Ghost"
    visitor = site.visitor()
    visitor.get(f"/?lang={language}")
    data = "\n".join(map(json.dumps, [head, *lines]))
    copy = opened(visitor, visitor.post("/games/upload", files={"file": ("run.jsonl", data)}))
    assert words in visitor.post(f"{copy.url}/takeover", seq=len(lines), post="principe").text
