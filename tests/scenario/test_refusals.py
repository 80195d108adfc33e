"""A scenario that does not hang together is refused, and its author is told why."""

import re

import pytest
import tomli_w

from app.files.scenario import parse_scenario
from app.words import BadInput

A, B, C = ({"id": name, "name": name, "km": 3 * n} for n, name in enumerate("ABC"))
CUT = {"kind": "break", "post": "A", "toward": "B", "at": "8:00"}
QUESTION = {"text": "Why?", "choices": ["This", "That"], "answer": 1, "why": "Because."}
LESSON = {"aim": "Learn", "minutes": 5, "steps": {"A": [{"say": "Wait", "until": {"type": "left"}}]}}


def train(*posts, **fields):
    first, *later = posts
    return {"id": "1", "calls": [{"post": first, "depart": "8:00"}, *({"post": post} for post in later)], **fields}


def read(**changes):
    sound = {"id": "t", "title": "T", "system": "tyer", "posts": [A, B, C], "trains": [train("A", "C")]}
    return parse_scenario(tomli_w.dumps(sound | changes))


def test_the_scenario_that_the_others_spoil_is_sound():
    assert read(faults=[CUT], kind="lesson", lesson=LESSON | {"question": QUESTION}).ids == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"posts": [A, B, C | {"id": "A"}]}, "Two posts have the id 'A'"),
        ({"posts": [A, B, C | {"km": 3.1}]}, "C must lie from 0.35 to 100 km beyond B"),
        ({"system": "cooke", "posts": [{**A, "id": f"p{n}", "km": 3 * n} for n in range(40)]}, "cooke needs from 2 to"),
        ({"options": {"turbo": True}}, "tyer has no option turbo = True"),
        ({"system": "hall", "working": "interval"}, "needs starter levers, which hall has not"),
        ({"trains": [train("A", "Z")]}, "Train 1: There is no post 'Z'"),
        ({"trains": [train("A", "C", "B")]}, "Train 1 must call at posts in one direction"),
        ({"system": "hall", "trains": [train("C", "A")]}, "Train 1 runs the wrong way"),
        ({"trains": [train("A", "C", kind="maglev")]}, "'maglev' is not a kind of train"),
        ({"trains": [{"id": "1", "calls": [{"post": "A"}, {"post": "B"}]}]}, "Train 1 has no time at its first call"),
        (
            {"trains": [{"id": "1", "calls": [{"post": "A", "depart": "8:00"}, {"post": "B", "arrive": "7:00"}]}]},
            "Train 1 goes back in time at B",
        ),
        ({"faults": [CUT | {"on_train": "1"}]}, "Give either `at`, or both `on_train` and `on_post`"),
        ({"faults": [CUT | {"kind": "gremlin"}]}, "No fault 'gremlin' can happen there"),
        ({"faults": [CUT | {"kind": "battery"}]}, "A battery fault needs a percentage"),
        ({"faults": [CUT | {"kind": "surge"}]}, "A surge needs the value positive or negative"),
        ({"faults": [{"kind": "lamp", "train": "9", "at": "8:00"}]}, "There is no train '9' in the timetable"),
        ({"slips": [{"post": "A", "toward": "B", "at": "8:00"}]}, "A slip needs either `omit` or `control`"),
        ({"kind": "lesson"}, 'A [lesson] table and kind = "lesson" go together'),
        (
            {"kind": "lesson", "lesson": LESSON | {"question": QUESTION | {"answer": 3}}},
            "The answer is 3, but there are only 2 choices",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named(changes, cause):
    with pytest.raises(BadInput, match=re.escape(cause)):
        read(**changes)
