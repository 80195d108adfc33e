"""The lobby, the end of a run, and recordings, through the pages."""

import re

import pytest

from app.files.recording import parse_recording
from app.scenarios import find_scenario
from tests.support.harness import opened

pytestmark = pytest.mark.slow


@pytest.fixture
def friends(site):
    host, guest = site.visitor(), site.visitor()
    room = opened(host, host.post("/play", scenario="genoa", company="friends"))
    assert guest.get("/join", params={"code": f" {room.code.lower()} "}).url == room.url
    host.post(f"{room.url}/sit", post="principe", name="Ada")
    guest.post(f"{room.url}/sit", post="brignole", name="Ben")
    return room, host, guest


def test_a_taken_post_and_a_wrong_code_are_told_in_words(friends, site):
    room, _, _ = friends
    assert "That post is taken" in site.visitor().post(f"{room.url}/sit", post="principe").text
    assert "No room or class has that code" in site.visitor().get("/join?code=AAAAAA").text


def test_the_end_shows_the_score_and_a_rematch_rotates_the_posts(friends):
    room, host, guest = friends
    assert guest.get(f"{room.url}/debrief").status_code == 403
    room.run_out()
    debrief = guest.get(f"{room.url}/debrief").text
    assert "Out of 1000" in debrief and "Ada · Piazza Principe" in debrief and "data-graph" in debrief
    trains = len(find_scenario("genoa").trains)
    assert re.search(rf'Punctuality[^<]+</th><td class="figure">\d+ / {trains}<', debrief)
    again, follows = guest.post(f"{room.url}/rematch"), host.get(f"{room.url}/next")
    assert again.url.path.endswith("/post/principe") and room.code not in again.url.path
    assert follows.url.path == again.url.path.replace("principe", "brignole")
    assert host.post(f"{room.url}/rematch").url == follows.url


def test_a_public_shift_is_listed_and_its_level_sets_the_help(site):
    host = site.visitor()
    room = opened(host, host.post("/games/new", line="genoa", minutes=10, level=3, company="public"))
    assert f'href="/r/{room.code}"' in site.visitor().get("/games").text
    settings = next(record for record in room.records() if record["type"] == "settings")
    assert (settings["coach"], settings["captions"], settings["delay_s"]) == ("off", False, 60)


def test_the_shift_of_the_day_is_the_same_for_everyone_and_idlers_are_not_ranked(site):
    visitors = [site.visitor(), site.visitor()]
    rooms = [opened(each, each.post("/games/daily", company="alone", name="Idler")) for each in visitors]
    first, second = (parse_recording(room.get("/recording").content).scenario for room in rooms)
    assert first == second and first.faults
    rooms[0].run_out()
    assert "Idler" not in site.visitor().get("/games").text


def test_a_recording_opens_elsewhere_and_can_be_taken_over(friends, any_site):
    room, host, _ = friends
    room.run_out()
    data = host.get(f"{room.url}/recording").content
    assert not any(cookie.value.encode() in data for cookie in host.http.cookies.jar if cookie.name.startswith("key"))
    visitor = any_site.visitor()
    copy = opened(visitor, visitor.post("/games/upload", files={"file": ("run.jsonl", data)}))
    assert copy.get("/recording").content == data
    left = next(record for record in copy.records() if record["type"] == "left")
    cabin = visitor.post(f"{copy.url}/takeover", seq=left["seq"], post="brignole", name="Cy")
    player, branch = visitor.enter(cabin), opened(visitor, cabin)
    assert player.greeting["now"] == left["t"]
    player.close()
    branch.run_out()
    assert next(record for record in branch.records() if record["type"] == "finished")["arrived"] == 8
    damaged = visitor.post("/games/upload", files={"file": ("run.jsonl", data[: len(data) // 2])})
    assert damaged.status_code == 422 and re.search(r"run.jsonl:\d+: the", damaged.text)


def test_an_incident_has_an_inquiry_and_no_score(site):
    host = site.visitor()
    room = opened(host, host.post("/play", scenario="winwick", company="friends"))
    room.run_out()
    debrief = host.get(f"{room.url}/debrief").text
    for heading in ("What really happened", "Where it began", "The last chance", "What each keeper could see"):
        assert heading in debrief
    assert "Out of 1000" not in debrief and "/watch#seq=" in debrief


def test_an_unsafe_cell_opens_as_a_replay_that_leads_to_the_workbench(site):
    visitor = site.visitor()
    assert 'formaction="/proofs/cardani/any"' in visitor.get("/proofs").text
    room = opened(visitor, visitor.post("/proofs/cardani/any"))
    third = [record for record in room.records() if record["type"] == "statement"][2]
    assert visitor.post(f"{room.url}/takeover", seq=third["seq"]).url.query == b"proof=any&upto=3"
    assert visitor.post("/proofs/cardani/book").status_code == 404


def test_the_clock_waits_for_a_friend_who_has_a_seat_and_is_still_connecting(site):
    room = site.room("north-kent")
    tokens = [room.seat(post) for post in ("lewisham", "blackheath", "charlton")]
    early = [room.connect(token) for token in tokens[:2]]
    readied = [client.request("ready", ready=True)["seq"] for client in early]
    late = room.connect(tokens[2])
    assert late.greeting["seq"] > max(readied)
    assert not any(event.get("started") for event in late.greeting["events"])
    late.request("ready", ready=True)
    assert early[0].wait("clock", running=True)
