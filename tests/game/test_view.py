"""Who is sent what. The lists here are written out, so that a changed declaration cannot pass unseen."""

import pytest

from app.game.picture import Picture
from app.game.view import View, view_from
from app.protocol.events import EVENTS
from app.protocol.options import Options

TO_ALL = {"clock", "seat", "settings", "notice", "finished", "sequel"}
SECRET = {"hazard", "fault", "repair", "delay", "branched", "statement", "input"}


def sent_to(view):
    """The types that pass, of events at A, facing B, which only A can see."""
    fields = {"post": "A", "toward": "B", "near": ["A"], "lost_to": []}
    return {event["type"] for event in view.of({"type": name, **fields} for name in [*EVENTS, "unknown"])}


def test_a_post_is_sent_all_that_happens_there_but_the_secrets():
    assert sent_to(View("A")) == set(EVENTS) - SECRET


def test_its_neighbour_hears_only_its_talk_and_a_third_post_nothing():
    assert (sent_to(View("B")), sent_to(View("C"))) == (TO_ALL | {"talk"}, TO_ALL)


def test_with_the_coach_off_there_is_no_advice_and_no_breach_but_a_hint_is_answered():
    assert sent_to(View("A")) - sent_to(View("A", coach=False)) == {"advice", "breach"}
    assert View("A", coach=False).of([hint := {"type": "advice", "post": "A", "hint": True}]) == [hint]


def test_the_whole_line_is_sent_all_but_inputs_and_even_what_a_later_release_logged():
    assert sent_to(View()) == set(EVENTS) - {"input"} | {"unknown"}


def test_a_caption_is_taken_off_a_copy():
    heard = {"type": "heard", "post": "A", "code": "2", "meaning": "code.offer"}
    assert View("A", captions=False).of([heard]) == [{"type": "heard", "post": "A", "code": "2"}]
    assert "meaning" in heard


def test_a_post_learns_neither_who_else_sees_a_train_nor_its_plan_once_it_is_out_of_sight():
    train = {"type": "train", "state": "running", "near": ["B", "C"], "lost_to": ["A"], "legs": [[0], [1]]}
    assert View("B").of([train]) == [{**train, "near": ["B"], "lost_to": []}]
    assert View("A").of([train]) == [{**train, "state": "gone", "near": [], "legs": [[0]]}]


@pytest.mark.parametrize(
    ("role", "post", "options", "open_at"),
    [
        ("seat", "A", {}, ["A"]),
        ("seat", "A", {"delay_s": 60}, ["A"]),
        ("seat", "A", {"wiring": False}, []),
        ("host", None, {"wiring": False, "delay_s": 60}, ["A", "B"]),
        ("watch", None, {"wiring": False}, ["A", "B"]),
        ("watch", None, {"delay_s": 60}, []),
    ],
)
def test_whose_wiring_diagrams_each_role_is_sent(role, post, options, open_at):
    picture = Picture()
    picture.add({**Options(**options).as_event(), "seq": 1, "t": 0, "w": 0})
    traces = [{"type": "trace", "post": each} for each in "AB"]
    assert [trace["post"] for trace in view_from(picture, role, post).of_wiring(traces)] == open_at
