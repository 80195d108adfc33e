"""What the coach says that a keeper is waiting for, when his train is held or his apparatus has failed."""

import pytest

from tests.support.lines import line
from tests.support.shifts import Shift, changed

CUT = {"kind": "break", "post": "p0", "toward": "p1"}


@pytest.mark.parametrize(
    ("system", "advice"), [("cardani-single", "cardani.await_crossing"), ("cooke", "cooke.await_crossing")]
)
def test_on_a_single_line_a_ready_train_waits_for_the_one_that_is_coming(system, advice):
    shift = Shift(line(system, 2, ("8:00", True), ("8:01:30", False)), "p1")
    shift.wait_until("p1", type="train", id="2")
    assert shift.awaiting("p1:p0") != advice  # it is in sight, but not yet ready
    shift.wait_until("p1", type="whistle", train="2")
    assert shift.awaiting("p1:p0") == advice


def test_a_hall_stationmaster_learns_that_the_telephone_is_dead_too():
    shift = Shift(line("hall", 3, ("8:00", True)), "p0")
    shift.put("fault", fault=CUT)
    shift.wait_until(type="whistle")
    assert shift.awaiting("p0:p1") == "hall.await_white"
    shift.work("p0:p1", "telephone", "ask")
    assert shift.awaiting("p0:p1") == "hall.await_dead"


def test_hipps_keeper_is_told_that_the_disc_has_not_turned():
    shift = Shift(changed(line("hipp", 3, ("8:00", True)), options={"disc": True}), "p2")
    shift.put("fault", fault={"kind": "battery", "post": "p2", "value": 0})
    shift.work("p2:p1", "home", "clear")
    assert shift.awaiting("p2:p1") == "hipp.await_disc"
    shift.put("repair", fault=None)
    assert shift.awaiting("p2:p1") is None


def test_regnaults_keeper_holds_a_train_for_which_no_receipt_has_come():
    shift = Shift(line("regnault", 2, ("8:00", True)), "p0")
    shift.put("fault", fault=CUT)
    shift.work("p0:p1", "depart")
    assert (shift.due("p0"), shift.awaiting("p0:p1")) == ([], "regnault.no_receipt")
