"""Every route and message against every role, and the guards that stand before them."""

import io
import json
import re
import sqlite3
import zipfile

import psutil
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from app.web import api
from app.web.pages import desk as desk_pages
from app.web.pages import ending as ending_pages
from app.web.pages import report as report_pages
from app.web.pages import room as room_pages
from app.web.pages import student as student_pages
from tests.support.classes import Class
from tests.support.harness import Client, Site, leave_out

pytestmark = pytest.mark.slow

ROLES = ("host", "seat", "neighbour", "watch", "other host", "stranger")
ALL = set(ROLES)
FAULT = {"kind": "break", "post": "principe", "toward": "brignole"}
API = {
    "POST /seats": ({"post": "nowhere", "name": "X"}, ALL),
    "POST /clock": ({"speed": 2}, {"host"}),
    "POST /settings": ({}, {"host"}),
    "GET /faults": (None, {"host"}),
    "POST /faults": (FAULT, {"host"}),
    "POST /repair": (None, {"host"}),
    "GET /recording": (None, {"host"}),
    "GET /replay": (None, {"host", "watch"}),
    "GET /replay/at": (None, {"host", "watch"}),
    "GET /replay/events": (None, {"host", "watch"}),
    "DELETE /seats/{post}": (None, {"host", "seat"}),
}
PAGES = {
    "GET ": ({}, ALL),
    "GET /seats": ({}, ALL),
    "GET /qr.svg": ({}, ALL),
    "GET /next": ({}, ALL),
    "POST /sit": ({"post": "principe"}, ALL),
    "GET /post/{post}": ({}, {"seat"}),
    "GET /watch": ({}, {"host", "watch"}),
    "GET /debrief": ({}, {"host"}),
    "GET /recording": ({}, {"host"}),
    "POST /clock": ({"running": False}, {"host"}),
    "POST /settings": ({"delay_s": 0, "watch": True}, {"host"}),
    "POST /takeover": ({"seq": 1, "post": "principe"}, {"host"}),
    "POST /rematch": ({}, {"host"}),
    "POST /free": ({"post": "principe"}, {"host", "seat"}),
}
MESSAGES = {
    "act": {"toward": "brignole", "control": "ring", "post": "principe"},
    "talk": {"toward": "brignole", "text": "Hello"},
    "hint": {},
    "coach": {"on": False},
    "hand": {"up": True},
    "ready": {"ready": False},
    "answer": {"choice": 1},
    "bench": {"statement": "repair"},
}


def routes(*modules, under):
    found = (f"{method} {route.path}" for each in modules for route in each.router.routes for method in route.methods)
    return {route.replace(under, "") for route in found if under in route}


def test_no_route_is_left_out_of_these_tables():
    assert routes(api, under="/api/v1/rooms/{code}") == set(API)
    assert routes(room_pages, ending_pages, under="/r/{code}") == set(PAGES)


def room_and_token(site, role):
    room = site.room()
    seats = {"seat": room.seat("principe"), "neighbour": room.seat("brignole")}
    others = {"host": room.host_token, "watch": room.watch_token, "other host": site.room().host_token}
    return room, (seats | others).get(role)


@pytest.mark.parametrize("role", ROLES)
def test_the_api(site, role):
    room, token = room_and_token(site, role)
    for route, (body, allowed) in API.items():
        status = room.ask(*route.format(post="principe").split(), token, body).status_code
        assert status < 500 and (status not in (401, 403)) == (role in allowed), route


@pytest.mark.parametrize("role", ROLES)
def test_the_rooms_pages(site, role):
    (room, token), visitor = room_and_token(site, role), site.visitor()
    visitor.http.cookies.set("key-any", token or "")
    for route, (fields, allowed) in PAGES.items():
        method, path = route.format(post="principe").split(" ")
        reply = visitor.get(room.url + path) if method == "GET" else visitor.post(room.url + path, **fields)
        admitted = "data-token" in reply.text if "/post/" in path else reply.status_code != 403
        assert reply.status_code < 500 and admitted == (role in allowed), route


@pytest.mark.parametrize("role", ROLES)
def test_the_messages(site, role):
    room, token = room_and_token(site, role)
    client = room.connect(token or "")
    if role in ("other host", "stranger"):
        assert client.greeting["type"] == "error"
        return
    acked = {type_ for type_, fields in MESSAGES.items() if client.request(type_, **fields)["type"] == "ack"}
    own = {"hint", "coach", "hand", "ready"}
    assert acked == {"seat": {"act", "talk", *own}, "neighbour": own}.get(role, set())


def test_only_its_teacher_reaches_a_desk_and_only_the_class_its_lines(site):
    mine, other = Class([site, site]), Class([site, site])
    mine.join("Ada")
    room = mine.seat_of("Ada")[0]
    teachers = routes(desk_pages, report_pages, under="/c/{code}")
    assert routes(student_pages, under="/c/{code}") == {
        "GET ",
        "GET /qr.svg",
        "POST /join",
        "GET /marks",
        "GET /round",
        "GET /look/{room}/watch",
    }
    for visitor in (mine.students["Ada"], other.teacher, site.visitor()):
        for route in (*teachers, "GET /look/{room}/watch"):
            name = "marks.csv" if "report" in route else "coach"
            method, path = route.format(name=name, deed="remove", room=room).split()
            assert (visitor.get if method == "GET" else visitor.post)(mine.path + path).status_code == 403, route
        assert visitor.post(f"/r/{room}/sit", post="blackheath").status_code == 403
    assert other.teacher.get(f"{other.path}/look/{room}/watch").status_code == 403


def test_a_form_needs_its_guard_and_a_socket_its_origin(site):
    visitor, room = site.visitor(), site.room()
    policy = visitor.get("/").headers["content-security-policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    for path in ("/play", "/teach", "/build/preview", f"/r/{room.code}/sit"):
        assert visitor.http.post(path, data={"scenario": "genoa", "csrf": "guess"}).status_code == 403
    visitor.http.headers["Origin"] = "http://elsewhere.example"
    assert visitor.post("/play", scenario="genoa").status_code == 403
    with pytest.raises(InvalidStatus):
        Client(site, f"/api/v1/rooms/{room.code}/socket", origin="http://elsewhere.example")


def test_limits_refuse_in_words_and_no_token_is_kept(tmp_path):
    limits = {"rooms_per_minute": 2, "guesses_per_minute": 5, "most_sockets": 2, "most_records": 120}
    with Site(tmp_path, **limits) as site:
        room, visitor = site.room(), site.visitor()
        site.room()
        assert "Too many rooms" in site.http.post("/api/v1/rooms", json={"scenario": "genoa"}).json()["detail"]
        assert [visitor.get(f"/join?code=AAAAA{n}").status_code for n in range(6)] == [404] * 5 + [429]
        assert visitor.get(f"/r/{room.code}?key={room.host_token}").status_code == 200
        assert site.http.post("/api/v1/rooms", content=bytes(2_000_001)).status_code == 413
        seat, watcher = room.sit("principe"), room.connect(room.watch_token)
        third = Client(site, f"/api/v1/rooms/{room.code}/socket")
        assert "as many rooms and players" in third.wait("error")["reason"]
        assert "room.log_full" in [seat.act("brignole", "ring", "3").get("key") for _ in range(15)]
        with pytest.raises(ConnectionClosed):
            watcher.socket.send("x" * 1_000_001)
            watcher.wait("never")
    kept = "\n".join(sqlite3.connect(tmp_path / "db.sqlite").iterdump()) + site.log.read_text()
    assert room.code in kept and not re.search("|".join([room.host_token, room.watch_token, seat.token]), kept)


def test_what_is_past_a_limit_is_refused_by_a_server_with_little_memory_and_time(tmp_path):
    if not hasattr(psutil, "RLIMIT_DATA"):
        leave_out("Only on Linux can a running server's memory be capped.")
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("stop_times.txt", "x")
        archive.infolist()[0].file_size = 2_000_000_000
    crowd = {"id": "x", "title": "X", "system": "tyer", "posts": [{"id": "a", "name": "A", "km": 0}] * 41}
    feed = {"start": "A", "end": "B", "day": "2024-01-01", "system": "tyer"}
    with Site(tmp_path) as site:
        server, visitor = psutil.Process(site.process.pid), site.visitor()
        for limit, most in ((psutil.RLIMIT_DATA, 2**30), (psutil.RLIMIT_CPU, 60)):
            server.rlimit(limit, (most, psutil.RLIM_INFINITY))
        for path, data, fields, cause in (
            ("/build/gtfs/upload", bomb.getvalue(), feed, "unpacked it is larger than 1500 MB"),
            ("/build/timetable/upload", b"a" * 8_000_001, {}, "larger than 8 MB"),
            ("/build/timetable/upload", b"train,post,depart\n" + b"\n" * 200_000, {}, "at most 200000 rows"),
            ("/build/toml/upload", b"a = " + b"[" * 100_000, {}, "nested too deeply"),
            ("/games/upload", b'{"a":' * 100_000, {}, "not a Line Clear recording"),
            ("/build/preview", b"", {"draft": json.dumps(crowd)}, "at most 40 items"),
        ):
            reply = visitor.post(path, files={"file": ("f", data)}, **fields)
            assert reply.status_code == 422 and cause in reply.text, cause
        seat = site.room().sit("principe")
        assert "not a bell code" in seat.act("brignole", "ring", "1000000")["reason"]
        assert seat.act("brignole", "ring", "2")["type"] == "ack"
