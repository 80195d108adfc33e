"""The block never tells a keeper that his train has arrived, but he learns it in another way."""

from tests.support.lines import line
from tests.support.shifts import Shift

CUT = {"kind": "break", "post": "p0", "toward": "p1"}


def test_a_yes_by_telephone_ends_cardanis_asking_for_the_block():
    shift = Shift(line("cardani", 2, ("8:00", True), ("8:10", True)), "p0")
    shift.wait_until("p0", type="worked", rule="cardani.departure")
    shift.wait(1)
    shift.put("fault", fault=CUT)
    shift.wait_until("p0", type="called", train="1", last=True)
    shift.wait(120)
    shift.put("repair", fault=None)
    assert shift.due("p0") == ["cardani.ask_block"]
    shift.work("p0:p1", "telephone", "ask")
    shift.wait_until(type="told", post="p0", message="yes")
    assert "cardani.ask_block" not in shift.due("p0")


def test_a_train_from_the_other_end_shows_cookes_keeper_that_his_own_is_out_of_the_way():
    shift = Shift(line("cooke", 2, ("8:00", True), ("8:05", False), ("8:12", True)), "p1")
    shift.wait_until("p1", type="left", train="1")
    shift.put("fault", fault=CUT)
    shift.wait_until("p1", type="arrived", train="1")
    shift.wait_until("p1", type="whistle", train="2")
    shift.work("p1:p0", "authorise", "starter")
    shift.wait_until("p1", type="arrived", train="2")
    shift.put("repair", fault=None)
    tally = shift.finish()
    assert (tally["arrived"], tally["hazards"]) == (3, 0)
    assert shift.found(type="said", post="p0", message="ask") == []


def test_a_train_from_the_other_end_lets_lartigues_keeper_ask_for_the_section_again():
    shift = Shift(line("lartigue-single", 2, ("8:00", True), ("8:08", False), ("8:20", True)), "p0")
    shift.work("p0:p1", "authorise", "starter")
    shift.wait_until(type="left", train="1")
    shift.wait_until("p0", type="arrived", train="2")
    tally = shift.finish()
    assert (tally["arrived"], tally["hazards"]) == (3, 0)
    assert shift.found(type="said", post="p0", message="ask") == []
