"""Absolute block, when a signal is refused, or given and then not carried through."""

from tests.support.lines import line
from tests.support.shifts import Shift, changed


def early(posts, *people):
    """Ten minutes before the only train."""
    return Shift(changed(line("absolute-block", posts, ("8:00", True)), start="7:50"), *people)


def assert_the_train_gets_through(shift):
    tally = shift.finish()
    assert (tally["arrived"], tally["hazards"]) == (1, 0)
    assert shift.found(type="order") == []


def test_a_shunt_into_a_section_that_is_given_to_a_train_is_refused_by_silence():
    shift = Shift(line("absolute-block", 2, ("8:00", True)), "p0")
    shift.wait_until("p0", type="shown", post="p0", indication="going", value="clear")
    before = shift.heard("p0")
    shift.beat("p0:p1", "1", "3-3-2")
    assert shift.heard("p0") == [*before, "1"]
    assert shift.shown("p0:p1", "going") == "clear"


def test_a_signalman_who_repeats_an_offer_that_he_should_refuse_has_accepted_the_train():
    shift = Shift(line("absolute-block", 2, ("8:00", True)), "p1")
    shift.work("p1:p0", "home_collar", "on")
    shift.wait_until(type="heard", post="p1", code="1")
    shift.beat("p1:p0", "1")
    assert shift.awaiting("p1:p0") == "absolute.stay_silent"
    shift.work("p1:p0", "ring", "3-1")
    assert shift.railway.tally()["breaches"] == 1
    assert "absolute.peg_clear" in shift.due("p1")
    assert_the_train_gets_through(shift)


def test_a_train_signalled_as_entering_and_then_held_back_is_cancelled():
    shift = Shift(line("absolute-block", 2, ("8:00", True)), "p0")
    shift.wait_until("p0", type="shown", post="p0", indication="starter", value="clear")
    shift.beat("p0:p1", "2")
    shift.work("p0:p1", "starter", "stop")
    assert shift.due("p0") == ["absolute.call"]
    shift.beat("p0:p1", "1")
    assert shift.due("p0") == ["absolute.cancel"]
    assert_the_train_gets_through(shift)


def test_an_offer_ends_the_closing_of_a_box():
    shift = early(3, "p1")
    shift.beat("p1:p2", "1", "7-5-5")
    assert shift.due("p1") == ["absolute.call"]
    shift.wait_until(type="heard", post="p1", code="1")
    assert_the_train_gets_through(shift)
    assert shift.found(type="worked", control="switch") == []
    assert "7-5-5" not in shift.heard("p0")


def test_a_box_that_closes_takes_its_collars_off_to_leave_its_signals_clear():
    shift = early(3, "p1")
    shift.beat("p1:p0", "1", "7-5-5")
    shift.beat("p1:p2", "1", "7-5-5")
    shift.work("p1:p0", "home_collar", "on")
    shift.work("p1:p0", "switch", "out")
    assert shift.due("p1")[0] == "absolute.uncollar"
    shift.wait_until("p1", type="shown", post="p1", toward="p0", indication="home_arm", value="clear")
    assert shift.found(type="locked") == []
