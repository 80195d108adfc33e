"""A person works box B of absolute block, between computer keepers."""

import pytest
from pydantic import ValidationError

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenario.model import Scenario
from app.scenarios import find_scenario


def train(number, origin, goal, depart="10:01", kind="passenger"):
    return {"id": number, "kind": kind, "calls": [{"post": origin, "depart": depart}, {"post": goal}]}


class Box:
    def __init__(self, *trains, **more):
        posts = [{"id": post, "name": post, "km": 3 * n} for n, post in enumerate("ABC")]
        fields = {"id": "line", "title": "Line", "system": "absolute-block", "start": "9:55", "posts": posts}
        self.railway = Railway(Scenario.model_validate({**fields, "trains": trains, **more}))
        self.events = self.railway.seat(1, person=True)

    def wait(self, seconds):
        self.events += self.railway.advance(self.railway.now_ms + seconds * 1000)

    def do(self, toward, control, value=None):
        self.events += self.railway.work(self.railway.scenario.spot("B", toward), control, value)
        self.wait(12)

    def send(self, toward, *codes):
        for code in codes:
            self.do(toward, "ring", code)

    def obey_until(self, **wanted):
        """Do as the coach says, and stop at an event."""
        start = len(self.events)
        for _ in range(2000):
            if any(wanted.items() <= event.items() for event in self.events[start:]):
                return
            for spot, duty, _ in self.railway.due(1)[:1]:
                self.events += self.railway.work(spot, duty.control, duty.value)
            self.wait(1)
        raise AssertionError(f"Never saw {wanted}.")

    def found(self, **wanted):
        return [event for event in self.events if wanted.items() <= event.items()]

    def beaten(self, post, toward):
        return [event["value"] for event in self.found(type="worked", post=post, toward=toward, control="ring")]

    def shown(self, post, toward, name):
        return self.railway.shown(self.railway.scenario.spot(post, toward))[name]

    def ends_well(self, breaches=0):
        self.events += self.railway.seat(1, person=False)
        self.events += run(self.railway)
        tally = self.railway.tally()
        assert (tally["arrived"], tally["hazards"], tally["breaches"]) == (tally["trains"], 0, breaches)


def test_an_express_is_signalled_by_the_book_and_finds_the_distant_off():
    box = Box(train("1", "A", "C", kind="express"))
    box.obey_until(type="shown", indication="distant_arm", value="clear")
    box.obey_until(type="finished")
    assert box.beaten("A", "B") == box.beaten("B", "A") == box.beaten("C", "B") == ["1", "4", "2", "1", "2-1"]
    box.ends_well()
    assert not box.found(type="locked")


def test_silence_refuses_a_train_and_it_is_offered_again():
    box = Box(train("1", "A", "C"))
    box.obey_until(type="heard", post="B", code="3-1")
    box.wait(40)
    assert box.beaten("A", "B") == ["1", "3-1", "1"]
    assert not box.found(type="left")
    box.ends_well()


def test_a_signal_without_call_attention_is_marked_and_not_answered():
    box = Box(train("1", "A", "C"))
    box.send("C", "3-1")
    assert box.beaten("C", "B") == []
    box.ends_well(breaches=1)


def test_an_offer_is_refused_while_a_train_stands_within_the_clearing_point():
    box = Box(train("1", "B", "C", "10:01"), train("2", "A", "C", "10:01"))
    box.obey_until(type="left", train="2")
    sent = box.beaten("B", "A")
    assert sent.index("2-4") < sent.index("2-1-2") < sent.index("3-1")
    assert box.found(type="worked", control="home_collar", value="on")
    box.ends_well()


@pytest.mark.parametrize("welwyn", [False, True])
def test_cancelling_gives_the_section_back(welwyn):
    box = Box(train("1", "A", "C"), options={"welwyn": welwyn})
    box.obey_until(type="shown", post="B", toward="C", indication="going", value="clear")
    box.send("C", "1", "3-5")
    assert (box.beaten("C", "B")[-1], box.shown("B", "C", "going")) == ("3-5", "normal")
    box.ends_well()
    assert bool(box.found(type="worked", control="wind")) == welwyn


def test_obstruction_danger_stops_an_accepted_train_until_it_is_removed():
    box = Box(train("1", "A", "C"))
    box.obey_until(type="shown", post="A", indication="starter", value="clear")
    box.send("A", "6")
    assert (box.beaten("A", "B")[2], box.shown("A", "B", "starter_arm")) == ("6", "stop")
    box.obey_until(type="heard", post="A", code="2-1-2")
    assert "3-5" in box.beaten("A", "B")
    assert not box.found(type="left")
    box.ends_well()


@pytest.mark.parametrize("codes", [["6"], ["1", "3-3"]])
def test_the_box_in_rear_collars_its_starter_for_as_long_as_the_section_is_obstructed(codes):
    box = Box(train("1", "A", "C", "10:10"))
    box.send("A", *codes)
    assert box.shown("A", "B", "starter_collar") == "on"
    box.obey_until(type="shown", post="A", indication="going", value="normal")
    box.wait(20)
    assert box.shown("A", "B", "starter_collar") == "off"
    box.ends_well()


def test_the_coach_says_what_he_waits_for_at_each_stage_of_a_train():
    box = Box(train("1", "A", "C"))
    box.obey_until(type="finished")
    awaited = {key for event in box.found(type="advice", post="B") for key in event["awaiting"].values()}
    assert {"absolute.await_entering", "absolute.await_train", "signal.await_passing"} <= awaited


def test_nobody_is_cautioned_into_an_obstruction():
    box = Box(train("1", "A", "C"))
    box.send("A", "6")
    box.do("A", "peg", "train")
    box.do("A", "home_collar", "on")
    box.wait(560)
    due = [(duty.control, duty.value) for _, duty, _ in box.railway.due(1)]
    assert ("telephone", "no") in due
    assert not box.found(type="left")


def test_obstruction_danger_too_late_is_answered_with_running_away():
    box = Box(train("1", "A", "C"))
    box.obey_until(type="worked", post="B", control="peg", value="train")
    box.wait(5)
    box.send("A", "6")
    assert box.beaten("A", "B")[-1] == "4-5-5"
    box.ends_well()


@pytest.mark.parametrize("code", ["7", "9", "5-5"])
def test_a_train_is_stopped_and_examined(code):
    box = Box(train("1", "A", "C"))
    box.obey_until(type="heard", post="B", code="2", **{"from": "C"})
    box.send("C", "1", code)
    box.ends_well()
    assert box.found(type="whistle", post="C")
    assert box.found(type="worked", post="C", rule="absolute.examined")


def test_with_no_tail_lamp_the_section_is_held_until_the_train_is_proved_whole():
    lamp = {"kind": "lamp", "train": "1", "on_train": "1", "on_post": "A"}
    box = Box(train("1", "A", "C"), train("2", "A", "C", "10:03"), faults=[lamp])
    box.obey_until(type="left", train="2")
    assert "9" in box.beaten("B", "C")
    assert "4-5" in box.beaten("B", "A")
    proved, given = (box.found(type="heard", post=post, code="2-1")[0]["t"] for post in "BA")
    assert proved < given
    assert box.found(type="order", post="A", train="2", signal=None)
    box.ends_well()


@pytest.mark.parametrize("code", ["2-4", "3-3"])
def test_blocking_back_holds_the_box_in_rear(code):
    box = Box(train("1", "A", "C", "9:57"))
    box.send("A", "1", code)
    box.obey_until(type="heard", post="A", code="2-1-2")
    assert box.beaten("A", "B") == ["1", code, "1"]
    box.ends_well()


def test_under_the_warning_arrangement_the_driver_is_cautioned():
    box = Box(train("1", "A", "C", kind="goods"))
    box.obey_until(type="heard", post="B", code="4-1")
    box.send("A", "3-5-5")
    box.ends_well()
    assert box.found(type="order", post="A", signal=None)


def test_a_wrong_description_is_put_right():
    box = Box(train("1", "B", "C"))
    box.obey_until(type="heard", post="B", code="1", **{"from": "C"})
    box.send("C", "4")
    box.ends_well(breaches=1)
    assert box.beaten("B", "C")[:6] == ["1", "4", "1", "5-3", "1", "3-1"]


def test_after_sixteen_beats_each_box_tests_its_needle():
    box = Box(train("1", "A", "C"))
    box.send("C", "1", "16")
    box.obey_until(type="worked", post="C", control="peg", value="normal")
    pegged = [(event["post"], event["value"]) for event in box.found(type="worked", control="peg")]
    assert pegged == [(post, place) for post in "BC" for place in ("clear", "train", "normal")]
    box.ends_well()


def test_a_shunt_into_the_forward_section_holds_it():
    box = Box(train("1", "A", "C"))
    box.send("C", "1", "3-3-2")
    assert box.shown("B", "C", "going") == "train"
    box.send("C", "1", "8")
    assert box.shown("B", "C", "going") == "normal"
    box.ends_well()


def test_a_box_closes_a_train_passes_and_it_opens_again():
    box = Box(train("1", "A", "C"), train("2", "C", "A", "10:25"))
    box.send("A", "1", "7-5-5")
    box.obey_until(type="called", train="1", last=True)
    assert box.shown("B", "A", "switch") == "out"
    assert box.found(type="heard", post="C", code="3-1")
    assert not box.found(type="heard", post="B", code="3-1")
    box.ends_well()
    assert "5-5-5" in box.beaten("A", "B")
    assert "5-5-5" in box.beaten("C", "B")
    assert not box.found(type="order")


def test_two_keepers_who_each_think_the_other_called_do_not_answer_for_ever():
    box = Box(train("1", "A", "C"))
    box.send("A", "1")
    box.railway.block.desks[box.railway.scenario.spot("B", "A")].notes["talk"] = "answer"
    box.ends_well()


def test_a_train_sent_on_the_time_interval_is_not_cleared_by_the_signal_for_the_last():
    cut = {"kind": "break", "post": "A", "toward": "B", "on_train": "1", "on_post": "A", "after_s": 30, "for_s": 560}
    trains = train("1", "A", "C"), train("2", "A", "C", "10:02"), train("3", "A", "C", "10:03")
    box = Box(*trains, faults=[cut])
    box.ends_well()
    (mended,), (second,) = box.found(type="repair"), box.found(type="left", post="A", train="2")
    assert second["t"] < mended["t"] < box.found(type="arrived", post="B", train="2")[0]["t"]


def test_a_scenario_changes_the_bell_table():
    options = {"bells.removed": "2-1", "bells.passenger": "3-2"}
    box = Box(train("1", "B", "C"), train("2", "A", "C", "10:03"), options=options)
    box.ends_well()
    heard = [(event["code"], event["meaning"]) for event in box.found(type="heard", post="A")]
    assert {("2-1", "absolute.code.removed"), ("2-1", "absolute.code.out"), ("3-2", "absolute.accepted")} <= set(heard)


@pytest.mark.parametrize(
    ("option", "beats", "cause"),
    [("bells.tea", "2-2-2", "no bell signal"), ("bells.cancel", "6", "both"), ("bells.out", "two", "not a bell code")],
)
def test_a_bad_bell_table_is_refused(option, beats, cause):
    with pytest.raises(ValidationError, match=cause):
        Box(options={option: beats})


def test_in_the_shift_computer_keepers_block_back_and_report_a_lamp():
    beaten = {event.get("meaning") for event in run(Railway(find_scenario("yare-valley")))}
    assert {f"absolute.code.{signal}" for signal in ("inside", "removed", "lamp_ahead", "lamp_rear")} <= beaten


def first_due(box):
    return next((duty.control, duty.value) for _, duty, _ in box.railway.due(1))


def test_the_starter_goes_back_before_obstruction_danger_is_repeated():
    box = Box(train("1", "B", "C"))
    box.obey_until(type="worked", post="B", control="starter", value="clear")
    box.railway.seat(2, person=True)
    box.railway.work(box.railway.scenario.spot("C", "B"), "ring", "6")
    assert first_due(box) == ("starter", "stop")


def test_train_entering_section_is_sent_before_the_levers_go_back():
    box = Box(train("1", "B", "C"))
    box.obey_until(type="left", post="B")
    assert first_due(box) == ("ring", "2")
