"""The contract of the socket, on every set-up."""

import json

import pytest
from websockets.exceptions import ConnectionClosed

from app.protocol.checking import checked
from app.protocol.events import EVENTS
from tests.support.harness import Client, eventually


@pytest.fixture
def room(any_site):
    return any_site.room()


@pytest.fixture
def pair(room, other_site):
    return room.sit("principe"), room.on(other_site).sit("brignole")


def close_code(client):
    with pytest.raises(ConnectionClosed) as closed:
        client.wait("nothing")
    return closed.value.rcvd.code


def test_a_stroke_is_saved_then_rings_the_far_bell_in_the_senders_rhythm(room, pair):
    near, far = pair
    for at in (1000, 1300, 1600.4, 2500):
        assert near.act("brignole", "ring", at=at)["type"] == "ack"
    assert [far.wait("bell", **{"from": "principe"})["at"] for _ in range(4)] == [1000, 1300, 1600, 2500]
    assert far.wait("heard")["code"] == "3-1"
    assert far.of("current")[0]["milliamps"] <= -70
    assert near.of("bell") == []
    assert sum(record["type"] == "bell" for record in room.records()) == 4


def test_consent_reaches_the_far_needle_while_the_clock_is_stopped(pair):
    near, far = pair
    far.act("principe", "crank", "consenso")
    far.act("principe", "ring")
    assert near.wait("shown", indication="going")["value"] == "clear"
    assert {event["post"] for event in near.of("shown")} == {"principe"}


def test_the_same_id_never_acts_twice_even_on_another_socket(room, pair):
    near, _ = pair
    first = near.act("brignole", "ring", id="once")
    assert near.act("brignole", "ring", id="once") == first
    assert room.connect(near.token).act("brignole", "ring", id="once") == first
    assert sum(record["type"] == "bell" for record in room.records()) == 1


def test_a_lock_refuses_in_words(pair):
    answer = pair[0].act("brignole", "home", "clear")
    assert (answer["type"], answer["key"] != answer["reason"]) == ("refused", True)
    assert pair[0].wait("locked")["reason"] == answer["key"]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"toward": "principe", "control": "ring"}, "not neighbours"),
        ({"toward": "rome", "control": "ring"}, "no post 'rome'"),
        ({"toward": "brignole", "control": "kettle"}, "no control 'kettle'"),
        ({"toward": "brignole", "control": "ring", "value": "1000000"}, "not a bell code"),
        ({"toward": "brignole", "control": "ring", "value": "99-99"}, "at most 40"),
        ({"toward": "principe", "control": "ring", "post": "brignole"}, "Only the keeper"),
    ],
)
def test_what_is_no_action_is_refused_and_leaves_no_trace(room, fields, cause):
    near = room.sit("principe")
    before = room.records()
    assert cause in near.request("act", **fields)["reason"]
    assert room.records() == before


def test_bad_frames_get_an_error_and_the_socket_goes_on(pair):
    near, far = pair
    act = '{"type": "act", "id": "x", "toward": "brignole", "control": "ring", '
    frames = [b"\x00", "{", "[" * 5000, "7", '{"type": "dance"}', act + '"at": NaN}', act + '"at": 1e999}']
    for frame in [*frames, act + f'"value": "{"1-" * 300_000}1"}}', act + '"value": "\\ud800"}']:
        far.socket.send(frame)
        assert far.wait("error")["reason"]
    assert far.act("principe", "ring")["type"] == "ack"
    assert near.wait("bell")


def test_a_frame_may_hold_several_messages(pair):
    near, far = pair
    near.socket.send(json.dumps([{"type": "act", "id": n, "toward": "brignole", "control": "ring"} for n in "ab"]))
    assert near.wait("ack", id="a")["seq"] < near.wait("ack", id="b")["seq"]
    assert far.wait("bell")["first"] != far.wait("bell")["first"]


def test_a_client_that_returns_gets_just_what_it_missed(room, pair):
    near, far = pair
    near.act("brignole", "ring", "2")
    since = far.wait("heard")["seq"]
    far.close()
    near.act("brignole", "ring", "3")
    back = room.connect(far.token, since)
    assert back.greeting["type"] == "resumed"
    assert len(back.of("bell")) == 3
    assert all(message["seq"] > since for message in back.seen)


def test_a_seat_is_sent_only_what_its_post_could_know(any_site):
    room = any_site.room("north-kent")
    first = room.sit(room.posts[0])
    first.request("coach", on=False)
    room.host("/settings", captions=False)
    room.host("/faults", kind="break", post=room.posts[2], toward=room.posts[3])
    room.host("/clock", running=True, speed=512)
    eventually(lambda: sum(record["type"] == "arrived" for record in room.records()) > 1)
    room.host("/clock", running=False)
    first.request("ready", ready=True)
    again = room.connect(first.token).greeting
    for event in (*first.seen[1:], *again["events"], *again["register"]):
        assert event["type"] not in ("fault", "hazard", "input", "breach", "delay")
        assert event["type"] == "seat" or event.get("post", room.posts[0]) == room.posts[0]
        assert event["type"] != "heard" or "meaning" not in event
        assert event["type"] != "train" or event["near"] == [room.posts[0]] or event["state"] == "gone"
    assert any(event["type"] == "train" for event in again["events"])
    assert not any(event["type"] == "advice" for event in again["events"])


def test_a_computer_keeper_takes_over_an_empty_seat_and_hands_it_back(room):
    near, host = room.sit("principe"), room.connect(room.host_token)
    near.close()
    host.wait("seat", post="principe", present=False)
    room.host("/clock", running=True, speed=64)
    host.wait("left", post="principe")
    assert room.connect(near.token).greeting["post"] == "principe"
    host.wait("seat", post="principe", present=True)


def test_the_clock_starts_when_everyone_is_ready(pair):
    near, far = pair
    near.request("ready", ready=True)
    assert near.of("clock") == []
    far.request("ready", ready=True)
    assert near.wait("clock")["running"]


def test_hosts_and_spectators_cannot_act(room):
    for token in (room.host_token, room.watch_token):
        client = room.connect(token)
        for type_, fields in {
            "act": {"toward": "brignole", "control": "ring", "post": "principe"},
            "talk": {"toward": "brignole", "text": "hello"},
            "hint": {},
            "coach": {"on": True},
            "hand": {"up": True},
            "ready": {"ready": True},
            "answer": {"choice": 1},
            "bench": {"statement": "repair"},
        }.items():
            assert client.request(type_, **fields)["key"] == "room.no_seat"


def test_a_token_opens_only_its_own_room(any_site, room):
    for token in ("", "guess", any_site.room().seat("principe")):
        client = room.connect(token)
        assert client.greeting["type"] == "error"
        assert close_code(client) == 4401
    assert close_code(Client(any_site, "/api/v1/rooms/AAAAAA/socket")) == 4404


def test_a_removed_player_is_sent_away_and_his_token_dies(room, pair):
    assert room.ask("DELETE", "/seats/brignole", room.host_token).status_code == 200
    assert close_code(pair[1]) == 4410
    assert room.connect(pair[1].token).greeting["type"] == "error"
    assert room.seat("brignole")


def test_the_telephone_is_logged_limited_and_can_be_switched_off(room, pair):
    near, far = pair
    answers = [near.request("talk", toward="brignole", text=f"<b>{n}</b>") for n in range(8)]
    assert [answer["type"] for answer in answers[:5]] == ["ack"] * 5
    assert answers[-1]["key"] == "room.too_talkative"
    assert far.wait("talk")["text"] == "<b>0</b>"
    far.send(type="talk", id="long", toward="principe", text="x" * 201)
    assert "200" in far.wait("error")["reason"]
    room.host("/faults", kind="break", post="principe", toward="brignole")
    assert far.request("talk", toward="principe", text="hello")["key"] == "room.dead_wire"
    room.host("/settings", telephone=False)
    assert far.request("talk", toward="principe", text="hello")["key"] == "room.no_telephone"


def test_a_hint_is_the_only_advice_sent_while_the_coach_is_off(room):
    room.host("/settings", coach="off")
    near = room.sit("principe")
    room.host("/clock", running=True, speed=256)
    near.wait("whistle")
    assert near.of("advice") == []
    near.request("hint")
    assert near.wait("advice")["due"][0]["control"] == "ring"


def test_the_case_opens_only_at_ones_own_post_and_where_the_host_allows(room, pair):
    near, _ = pair
    near.send(type="case", post="brignole", toward="principe")
    assert "cannot be opened" in near.wait("error")["reason"]
    near.send(type="case", post="principe", toward="brignole")
    still = near.wait("case") and near.wait("trace")
    near.act("brignole", "ring")
    assert near.wait("trace") != still
    room.host("/settings", wiring=False)
    near.send(type="case", post="principe", toward="brignole")
    assert "cannot be opened" in near.wait("error")["reason"]


def test_spectators_can_be_delayed_or_shut_out(room, other_site):
    near = room.sit("principe")
    room.host("/settings", delay_s=600)
    seq = near.act("brignole", "crank", "consenso")["seq"]
    late = room.on(other_site).connect(room.watch_token)
    assert late.greeting["seq"] < seq
    assert room.ask("GET", "/replay/at", room.watch_token).json()["seq"] < seq
    assert room.ask("GET", f"/replay/events?after={late.greeting['seq']}", room.watch_token).json() == []
    room.host("/settings", delay_s=1)
    assert close_code(late) == 1012
    soon = room.connect(room.watch_token)
    near.act("brignole", "ring")
    assert soon.wait("bell")["post"] == "brignole"
    room.host("/settings", watch=False)
    assert close_code(soon) == 4403
    assert room.ask("GET", "/replay", room.watch_token).status_code == 403


def test_a_public_game_is_open_to_watch_and_delayed(room):
    assert room.host("/settings", public=True)["delay_s"] == 60
    assert room.connect("").greeting["role"] == "watch"


def test_a_flood_is_refused_and_then_dropped(room):
    near = room.sit("principe")
    with pytest.raises(ConnectionClosed):
        for _ in range(200):
            near.socket.send(json.dumps([{"type": "ping"}] * 100))
        near.wait("nothing")
    assert room.connect(near.token).act("brignole", "ring")["type"] == "ack"


@pytest.mark.slow
def test_replay_shows_at_any_seq_what_was_shown_live(room):
    host, near = room.connect(room.host_token), room.sit("principe")
    near.act("brignole", "ring", "2")
    snapshots = [host.greeting]
    near.close()
    room.host("/clock", running=True, speed=1024)
    while not any(event["type"] == "finished" for event in snapshots[-1]["events"]):
        snapshots.append((look := room.connect(room.host_token)).greeting)
        look.close()
    assert len(snapshots) > 3
    for live in snapshots:
        replayed = room.get(f"/replay/at?seq={live['seq']}").json()
        assert (replayed["events"], replayed["register"]) == (live["events"], live["register"])
    host.wait("finished")
    told = [event for event in host.seen[1:] if event["seq"] <= host.of("finished")[0]["seq"]]
    replayed = []
    while page := room.get(f"/replay/events?after={(replayed or [host.greeting])[-1]['seq']}").json():
        replayed += page
    assert replayed[: len(told)] == told
    for record in room.records():
        assert checked(record)["type"] in EVENTS
