"""What 1b4fd9d stored opens whole, and goes on, on both databases."""

import csv
import io
import re

import pytest

from app.game.picture import Picture
from app.systems import REGISTRY
from tests.support.harness import Room, Site, opened
from tests.support.services import database_of_kind
from tests.upgrades.release import KEYS, RECORDINGS, REWIRED, recording, restore, stored_room

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def upgraded(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with database_of_kind(request.param, folder) as url:
        restore(url)
        with Site(folder, database=url, retention_days=0, grace_s=0) as site:
            yield site
    assert "Traceback" not in site.log.read_text()


def standing(events):
    """What the instruments show, the faults, and the trains on the line."""
    return (
        {(e["post"], e["toward"], e["indication"]): e["value"] for e in events if e["type"] == "shown"},
        {(e["kind"], e["post"], e["train"]) for e in events if e["type"] == "fault"},
        {e["id"] for e in events if e["type"] == "train"},
    )


def assert_stands_as_logged(room, records, rewired=()):
    (picture := Picture()).fold(records)
    host = room.connect(room.host_token)
    host.close()
    (shown, *rest), (was_shown, *was_rest) = standing(host.greeting["events"]), standing(picture.save()["events"])
    was_shown = {key: value for key, value in was_shown.items() if (key[0], key[2]) not in rewired}
    assert was_shown.items() <= shown.items() and rest == was_rest


def assert_run_to_their_ends(*rooms):
    for room in rooms:
        room.host("/repair")
        room.host("/clock", running=True, speed=1024)
    for room in rooms:
        host = room.connect(room.host_token)
        if not any(event["type"] == "finished" for event in host.greeting["events"]):
            host.wait("finished", seconds=90)
        host.close()
        records = room.records()
        arrivals = [record["train"] for record in records if record["type"] == "called" and record["last"]]
        [tally] = [record for record in records if record["type"] == "finished"]
        assert len(arrivals) == len(set(arrivals)) == tally["arrived"] == tally["trains"]


def take_over(visitor, room, records, post, rewired=()):
    """At the last moment when a train entered a section, or was given an order."""
    moment = [record for record in records if record["type"] in ("left", "order")][-1]
    cabin = visitor.post(f"{room.url}/takeover", seq=moment["seq"], post=post, name="Cy")
    assert cabin.status_code == 200, cabin.text
    visitor.enter(cabin).close()
    branch = opened(visitor, cabin)
    branched = next(record["seq"] for record in branch.records() if record["type"] == "branched")
    assert branched > moment["seq"] and branch.records()[: branched - 1] == records[: branched - 1]
    assert_stands_as_logged(branch, records[: branched - 1], rewired)
    return branch


def test_there_is_a_room_of_every_family_that_was_released_each_left_in_mid_run():
    families = set()
    for name in KEYS["rooms"]:
        scenario, snapshot, records = stored_room(name)
        families.add(REGISTRY[scenario.system].folder.name)
        assert snapshot["railway"]["movements"]["runs"] and snapshot["railway"]["troubles"]["standing"]
        assert any(record.get("do") == "work" for record in records[snapshot["picture"]["seq"] :])
    assert len(families) == 14


@pytest.mark.parametrize("name", KEYS["rooms"])
def test_a_room_goes_on_to_its_end_and_can_be_taken_over(upgraded, name):
    kept, (_, _, records) = KEYS["rooms"][name], stored_room(name)
    room = Room(upgraded, kept["code"], kept["host_token"])
    room.host("/clock", running=False)
    assert room.records()[: len(records)] == records
    assert_stands_as_logged(room, room.records())
    assert "break" in [fault["kind"] for fault in room.get("/faults").json()["standing"]]
    assert room.get(f"/replay/at?seq={len(records)}").json()["seq"] == len(records)

    seat = room.connect(kept["seat_token"])
    assert seat.request("hand", up=True)["type"] == "ack" and seat.greeting["post"] == kept["post"]
    seat.close()

    host = upgraded.visitor()
    host.get(f"{room.url}?key={room.host_token}")
    assert_run_to_their_ends(room, take_over(host, room, records, kept["post"], REWIRED.get(name, ())))


@pytest.mark.parametrize("name", RECORDINGS)
def test_a_played_recording_replays_and_is_taken_over(upgraded, name):
    visitor, data = upgraded.visitor(), recording(name)
    copy = opened(visitor, visitor.post("/games/upload", files={"file": ("run.jsonl", data)}))
    records = copy.records()
    assert copy.get("/recording").content == data and "Zoë" in visitor.get(f"{copy.url}/debrief").text
    post = next(record["post"] for record in records if record.get("do") == "work")
    assert_run_to_their_ends(take_over(visitor, copy, records, post))


def rows(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def test_a_class_keeps_its_marks_from_two_rounds_and_goes_on(upgraded):
    kept, teacher = KEYS["class"], upgraded.visitor()
    path = f"/c/{kept['code']}"
    teacher.get(f"{path}/desk?key={kept['teacher_token']}")
    assert {(row["Name"], row["Round"]) for row in rows(kept["marks.csv"])} == {
        (name, round_) for name in ("Łukasz", "Zoë") for round_ in "12"
    }
    for name in ("marks.csv", "breaches.csv"):
        now, then = rows(teacher.get(f"{path}/report/{name}").text), rows(kept[name])
        assert then and all(old.items() <= new.items() for old, new in zip(then, now, strict=True))

    student = upgraded.visitor()
    cabin = student.get(f"{path}?key={kept['student_tokens']['Zoë']}")
    student.enter(cabin).close()
    code = re.search(r'data-code="(\w+)"', cabin.text)[1]
    teacher.post(f"{path}/desk/switch/frozen", on=False)
    line = Room(upgraded, code, re.search(r'data-token="([^"]+)"', teacher.get(f"{path}/look/{code}/watch").text)[1])
    line.host("/clock", running=False)
    for post in ("lewisham", "blackheath"):
        assert line.ask("DELETE", f"/seats/{post}", line.host_token).is_success
    assert_run_to_their_ends(line)
    teacher.post(f"{path}/desk/round")
    assert student.enter(student.get(path)).request("ready", ready=True)["type"] == "ack"
    assert ("Zoë", "3") in {(row["Name"], row["Round"]) for row in rows(teacher.get(f"{path}/report/marks.csv").text)}
