"""Every lesson, played to its end by a student who reads each step and then follows the coach.

The room's own clock runs on pretended real time, so the minutes and the waits are the ones that he would meet.
"""

from types import SimpleNamespace

import pytest

from app.classroom.roll import places
from app.game.run import Run
from app.protocol.events import StepEvent
from app.protocol.options import Options
from app.reports.marks import marks
from app.rooms import clock
from app.rooms.founding import new_run
from app.scenarios import course
from tests.support.hand_clock import HandClock

TICK_S, REACTION_S, WORDS_PER_S = 0.25, 3, 3.5
LESSONS = course()


def play(scenario, posts, shirk=lambda duty, railway: False):
    wall = HandClock()
    run = Run(scenario, new_run(scenario, Options(skip=True)).state)
    room_clock, records = clock.Clock(run, wall), []
    for post in posts:
        run.put("seat", post=post, person=True)
    room_clock.set(running=True)
    busy_s = {post: len(run.picture.get(StepEvent, post)["say"].split()) / WORDS_PER_S for post in posts}
    stirred_s = longest_wait_s = 0
    while not all(run.picture.get(StepEvent, post)["question"] for post in posts):
        wall.advance(TICK_S)
        assert wall.seconds < 1800, [run.picture.get(StepEvent, post) for post in posts]
        room_clock.tick(posts)
        for post in posts:
            if not (due := [d for d in run.picture.due(post) if not shirk(d, run.railway)]):
                busy_s[post] = max(busy_s[post], wall.seconds + REACTION_S)
            elif wall.seconds >= busy_s[post]:
                action = {field: due[0][field] for field in ("toward", "control", "value")}
                run.put("work", post=post, at=round(wall.seconds * 1000), **action)
                busy_s[post] = wall.seconds + REACTION_S
        for step in (record for record in run.fresh if record["type"] == "step" and record["post"] in posts):
            busy_s[step["post"]] = wall.seconds + len((step["say"] or "").split()) / WORDS_PER_S
        if room_clock._stirs(run.fresh, posts) or room_clock._occupied(posts):
            stirred_s = wall.seconds
        longest_wait_s = max(longest_wait_s, wall.seconds - stirred_s)
        room_clock.after(run.fresh, posts)
        records += [{**record, "real_s": wall.seconds} for record in run.fresh]
        run.fresh = []
    return SimpleNamespace(records=records, minutes=wall.seconds / 60, longest_wait_s=longest_wait_s)


CREWS = [
    pytest.param(lesson, posts, id=f"{lesson.id}:{'+'.join(posts)}")
    for lesson in LESSONS
    for posts in dict.fromkeys([*((post,) for post in places(lesson)), tuple(places(lesson))])
]


@pytest.mark.parametrize(("lesson", "posts"), CREWS)
def test_every_step_is_done_with_no_breach_and_no_long_wait(lesson, posts):
    played = play(lesson, posts)
    for post in posts:
        numbers = [each["number"] for each in played.records if each["type"] == "step" and each["post"] == post]
        assert numbers == list(range(2, len(lesson.lesson.steps[post]) + 2))
        causes = [each["seq"] - 1 for each in played.records if each["type"] == "step" and each["post"] == post]
        assert not {seq + 1 for seq in causes} & set(causes), "A step was passed before it could be read."
    assert [each for each in played.records if each["type"] == "breach" and each["post"] in posts] == []
    assert 5 <= lesson.lesson.minutes <= 15 and played.minutes <= lesson.lesson.minutes + 1.5
    assert played.longest_wait_s <= 17


def test_the_first_lesson_passes_a_train_within_five_minutes():
    records = play(LESSONS[0], places(LESSONS[0])[:1]).records
    assert next(each["real_s"] for each in records if each["type"] == "arrived") < 300


def test_the_steps_catch_up_when_trains_come_out_of_order():
    def holds_train_1(duty, railway):
        return duty["control"] in ("starter", "authorise") and not railway.tally()["arrived"]

    lesson = next(each for each in LESSONS if each.id == "lesson-tyer")
    records = play(lesson, ["lewisham"], holds_train_1).records
    own = [each for each in records if each.get("post") == "lewisham"]
    second = next(each for each in own if each["type"] == "arrived" and each["train"] == "2")
    caught_up = [each for each in own if each["type"] == "step" and each["t"] == second["t"]]
    assert [(each["number"], each["passed"]) for each in caught_up] == [(5, True), (6, True), (7, False)]
    seated = {"type": "seat", "post": "lewisham", "name": "Ada", "holder": None, "present": True}
    assert marks([seated, *own[: own.index(caught_up[-1]) + 1]])[0].steps_done == 4
