"""A log that today's engine would have written otherwise."""

import pytest

from app.railway import keepers
from app.railway.resuming import resume
from app.words import Refusal
from tests.support.lines import line
from tests.support.shifts import Shift, changed

ONE_TRAIN = line("cardani", 2, ("8:00", True))


def reenacted(shift, log):
    resumed = resume(shift.scenario, None, [], log)
    assert resumed.reenacted
    return resumed.railway


def worked(events, post):
    return [event["rule"] for event in events if event["type"] == "worked" and event["post"] == post]


def test_a_keeper_acts_on_the_code_that_the_log_says_he_heard():
    shift = Shift(ONE_TRAIN, "p0")
    shift.work("p0:p1", "ring", "5")
    log = [{**record, "code": "2"} if record["type"] == "heard" else record for record in shift.log]
    railway = reenacted(shift, log)
    assert worked(railway.advance(railway.now_ms + 10_000), "p1")[:1] == ["cardani.repeat"]


def test_a_person_is_not_marked_down_again_for_a_duty_that_the_log_has_him_leave_undone(monkeypatch):
    shift = Shift(ONE_TRAIN, "p1")
    shift.wait_until(type="breach", kind="breach.left_undone", rule="cardani.repeat")
    monkeypatch.setattr(keepers, "THINK_MS", 4000)
    railway = reenacted(shift, shift.log)
    railway.advance(railway.now_ms + 120_000)
    assert railway.tally()["breaches"] == 1


def test_a_computer_keeper_who_left_a_duty_out_still_believes_it_done(monkeypatch):
    slip = {"at": "7:59:15", "post": "p0", "toward": "p1", "omit": "cardani.departure"}
    shift = Shift(changed(ONE_TRAIN, slips=[slip]))
    shift.wait_until(type="breach", rule="cardani.departure")
    monkeypatch.setattr(keepers, "THINK_MS", 4000)
    railway = reenacted(shift, shift.log)
    rules = worked(railway.advance(railway.now_ms + 60_000), "p0")
    assert "cardani.ask_block" in rules
    assert "cardani.departure" not in rules
    assert railway.tally()["breaches"] == 1


def test_a_log_with_a_train_that_today_is_still_in_the_yard_is_refused():
    shift = Shift(ONE_TRAIN)
    shift.wait(1)
    log = [record for record in shift.log if record["type"] == "train"]
    later = changed(line("cardani", 2, ("9:00", True)), start="7:59:15")
    with pytest.raises(Refusal, match="does not run train 1 as the log shows"):
        resume(later, None, [], log)


def test_a_log_with_a_wreck_that_today_is_a_sound_train_is_refused():
    shift = Shift(ONE_TRAIN)
    shift.wait(1)
    log = [{**record, "state": "wrecked"} if record["type"] == "train" else record for record in shift.log]
    with pytest.raises(Refusal, match="does not run train 1 as the log shows"):
        resume(ONE_TRAIN, None, [], log)
