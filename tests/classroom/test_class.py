"""A class from its first link to its marks, on every set-up."""

import csv
import io
import re

import openpyxl
import pytest
from websockets.exceptions import ConnectionClosed

from app.classroom.roll import Student
from tests.support.classes import Class
from tests.support.harness import eventually

pytestmark = pytest.mark.slow


@pytest.fixture
def pairs(nodes):
    return Class(nodes)


def closed_with(client):
    with pytest.raises(ConnectionClosed) as closed:
        client.wait("never")
    return closed.value.rcvd.code


def test_pairs_start_together_and_a_latecomer_gets_a_fresh_lesson(pairs):
    ada, ben = pairs.sit("Ada"), pairs.sit("Ben")
    assert pairs.seat_of("Ada")[0] == pairs.seat_of("Ben")[0]
    ada.request("ready", ready=True)
    ben.request("ready", ready=True)
    ada.wait("clock", running=True)
    assert ada.act("blackheath", "ring", "1")["type"] == "ack" and ben.wait("heard", code="1")
    late = pairs.sit("Cy")
    late.request("ready", ready=True)
    assert pairs.seat_of("Cy")[0] != pairs.seat_of("Ada")[0] and "Start the lines that are waiting" in pairs.lines()
    pairs.do("desk/start")
    assert late.wait("clock", running=True)


def test_a_name_moves_to_another_device_only_when_freed_and_idle_and_only_once(pairs, other_site):
    first, phone, classmate = pairs.sit("Ada"), other_site.visitor(), other_site.visitor()
    seat = pairs.seat_of("Ada")
    assert "ask the teacher to free your name" in phone.post(f"{pairs.path}/join", name="ADA").text
    assert "For ten minutes" in pairs.amend("free", "Ada").text
    assert "Is that you" in phone.post(f"{pairs.path}/join", name="ADA").text
    refused = phone.post(f"{pairs.path}/join", name="Ada", again=True)
    assert refused.status_code == 409 and "in a cabin now" in refused.text
    first.close()
    eventually(lambda: phone.post(f"{pairs.path}/join", name="Ada", again=True).status_code == 200)
    assert classmate.post(f"{pairs.path}/join", name="Ada", again=True).status_code == 409
    assert "data-token" not in pairs.students["Ada"].get(pairs.path).text
    pairs.students["Ada"] = phone
    assert pairs.seat_of("Ada") == seat


def test_a_classmate_cannot_take_the_name_of_a_student_who_is_away(pairs, other_site):
    pairs.join("Ada")
    seat, reply = pairs.seat_of("Ada"), other_site.visitor().post(f"{pairs.path}/join", name="Ada", again=True)
    assert reply.status_code == 409 and "has not freed that name" in reply.text
    assert pairs.seat_of("Ada") == seat


def test_a_name_stays_freed_for_ten_minutes():
    ada = Student(id="a", name="Ada")
    assert not ada.is_freed(1000)
    ada.free_name(1000)
    assert ada.is_freed(1599) and not ada.is_freed(1600)


def test_the_teacher_swaps_renames_removes_readmits_and_rotates(pairs):
    ada = pairs.sit("Ada")
    pairs.join("Ben")
    room = pairs.seat_of("Ada")[0]
    pairs.amend("move", "Ada", seat="0:blackheath")
    assert closed_with(ada) == 4409
    assert (pairs.seat_of("Ada"), pairs.seat_of("Ben")) == ((room, "blackheath"), (room, "lewisham"))
    pairs.amend("rename", "Ben", name="Benedict")
    assert "Benedict" in pairs.lines()
    pairs.amend("remove", "Ada")
    assert pairs.students["Ada"].get(pairs.path).status_code == 403
    pairs.amend("readmit", "Ada")
    assert pairs.seat_of("Ada") == (room, "blackheath")
    pairs.do("desk/round")
    assert pairs.seat_of("Ada")[1] == "lewisham" and room != pairs.seat_of("Ada")[0] == pairs.seat_of("Ben")[0]
    pairs.do("desk/round", scenario="lesson-cardani")
    assert {pairs.seat_of(name)[1] for name in ("Ada", "Ben")} == {"principe", "brignole"}


def test_a_locked_class_admits_only_the_names_on_its_list(pairs):
    pairs.do("roll/upload", files={"file": ("4b.csv", "Name\nZoë\nLi\nLi\n".encode("cp1252"))})
    pairs.do("desk/switch/locked", on=True)
    assert [pairs.join(name).status_code for name in ("Stranger", "zoë", "Li 2")] == [403, 200, 200]


def test_the_desk_freezes_tells_breaks_and_puts_first_whoever_needs_it(nodes):
    solo = Class(nodes, size=1)
    ada, ben = solo.sit("Ada"), solo.sit("Ben")
    ben.request("hand", up=True)
    assert (lines := solo.lines()).index("Ben") < lines.index("Hand raised") < lines.index("Ada")
    solo.do("desk/switch/frozen", on=True)
    assert ada.act("blackheath", "ring")["key"] == "room.frozen"
    solo.do("desk/switch/frozen", on=False)
    solo.do("desk/switch/coach", on=False)
    solo.do("desk/notice", text="Look up", line="")
    assert ben.wait("settings", coach="off") and ada.wait("notice")["text"] == ben.wait("notice")["text"] == "Look up"
    solo.do("desk/fault", fault='{"kind": "break", "post": "lewisham", "toward": "blackheath"}', line=2)
    assert solo.lines().count("Line wires cut (Lewisham–Blackheath)") == 1 and not ben.of("fault")
    solo.do("desk/repair")
    assert "Line wires cut" not in solo.lines()
    look = solo.teacher.get(f"{solo.path}/look/{solo.seat_of('Ada')[0]}/watch")
    assert solo.teacher.enter(look).greeting["role"] == "host"


def test_marks_blame_only_the_one_who_slipped_and_names_stay_text(pairs, other_site):
    careless, _ = pairs.sit("=1+1"), pairs.sit("<b>Ben")
    careless.act("blackheath", "starter", "clear")
    colleague = other_site.visitor()
    colleague.get(re.search(r'value="http://[^/]+(/c/\w+/desk\?key=[^"]+)"', pairs.desk.text)[1])
    report = colleague.get(f"{pairs.path}/report").text
    assert "Let a train go without authority" in report and "<b>Ben" not in report
    rows = list(
        csv.DictReader(io.StringIO(colleague.get(f"{pairs.path}/report/marks.csv").content.decode("utf-8-sig")))
    )
    assert {row["Name"]: row["Breaches"] for row in rows} == {"'=1+1": "1", "<b>Ben": "0"}
    book = openpyxl.load_workbook(io.BytesIO(colleague.get(f"{pairs.path}/report/marks.xlsx").content))
    assert (book["Breaches"]["A2"].value, book["Breaches"]["A2"].data_type) == ("=1+1", "s")
    assert book["Breaches"]["J2"].value == "Starter lever: clear"
    assert "without authority" in pairs.students["=1+1"].get(f"{pairs.path}/marks").text
    assert "without authority" not in pairs.students["<b>Ben"].get(f"{pairs.path}/marks").text


def test_a_student_replays_his_line_only_once_it_is_over(pairs):
    pairs.sit("Ada")
    look = f"{pairs.path}/look/{pairs.seat_of('Ada')[0]}/watch"
    assert pairs.students["Ada"].get(look).status_code == 403
    pairs.do("desk/round")
    assert pairs.students["Ada"].get(look).status_code == 200


def test_deleting_a_class_takes_everything(pairs, any_site):
    ada, room = pairs.sit("Ada"), pairs.seat_of("Ada")[0]
    pairs.do("delete")
    assert closed_with(ada) == 4404
    assert pairs.teacher.get(f"{pairs.path}/report").status_code == 404
    assert any_site.http.get(f"/api/v1/rooms/{room}/replay").status_code == 404


def test_200_students_join_from_one_address_and_no_more(site):
    big = Class([site, site], "north-kent", size=40)
    student, statuses = site.visitor(), []
    for n in range(201):
        statuses.append(student.post(f"{big.path}/join", name=f"S{n}").status_code)
        student.http.cookies.clear(domain="127.0.0.1", path=big.path) if statuses[-1] == 200 else None
    assert statuses == [200] * 200 + [409] and "Students: 200. Lines: 40." in big.lines()


def test_a_student_at_his_marks_hears_of_the_next_round(pairs):
    pairs.join("Ada")
    asked = re.search(r'hx-get="([^"]+)"', pairs.students["Ada"].get(f"{pairs.path}/marks").text)[1]
    assert "has begun" not in pairs.students["Ada"].get(asked).text
    pairs.do("desk/round")
    assert "Round 2 has begun" in pairs.students["Ada"].get(asked).text


def test_a_teacher_finds_her_class_again_until_she_deletes_it(pairs):
    assert f'href="{pairs.path}/desk"' in pairs.teacher.get("/teach").text
    assert pairs.path not in pairs.do("delete").text


def test_the_desk_confirms_a_message_and_flags_a_student_with_no_partner(pairs):
    pairs.sit("Ada").request("ready", ready=True)
    assert "waiting for a partner" in pairs.lines()
    assert "The message has been sent" in pairs.do("desk/notice", text="Eyes front").text


def test_the_desk_shows_each_message_that_stands_until_it_is_withdrawn(nodes):
    solo = Class(nodes, size=1)
    ada, _ = solo.sit("Ada"), solo.join("Ben")
    assert re.search("to every line</small> <q>Look up", solo.do("desk/notice", text="Look up").text)
    solo.do("desk/notice", text="Well done", line=2)
    assert re.findall(r"to line (\d)</small> <q>(.*?)<", solo.lines()) == [("1", "Look up"), ("2", "Well done")]
    solo.do("desk/withdraw", text="Look up")
    assert ada.wait("notice", text="") and re.findall("<q>(.*?)<", solo.lines()) == ["Well done"]


@pytest.mark.parametrize(("scenario", "word"), [("north-kent", "telegraph"), ("genoa", "telephone")])
def test_the_desk_and_the_room_name_the_means_of_speech_as_the_cabin_does(site, scenario, word):
    assert f"✓ {word.title()}" in Class([site, site], scenario).desk.text
    room = site.room(scenario)
    assert f"talk by {word}" in site.visitor().get(f"{room.url}?key={room.host_token}").text


def test_a_student_who_never_came_gets_no_marks(pairs):
    pairs.join("Ada")
    assert "Has joined, but never connected" in pairs.teacher.get(f"{pairs.path}/report").text
    rows = list(csv.reader(io.StringIO(pairs.teacher.get(f"{pairs.path}/report/marks.csv").text)))
    assert rows[1][0] == "Ada" and not any(rows[1][1:])
