import pytest

from app.reports.inquiry import inquiries
from app.reports.score import score
from tests.support.games import TWO_TRAINS, Game
from tests.support.lines import line


@pytest.mark.parametrize("order", [("ring", "crank"), ("crank", "ring")])
def test_any_order_that_the_rules_allow_is_right(order):
    game = Game(line("cardani", 2, *TWO_TRAINS), "p1")
    game.wait(10)
    for control in order:
        game.work("p1", "p0", control, {"ring": "2", "crank": "consenso"}[control])
    assert (game.marks["p1"].right, game.marks["p1"].breaches) == (2, [])


def test_a_hidden_fault_is_not_the_students():
    game = Game(line("cardani", 2, *TWO_TRAINS), "p0")
    game.run.put("fault", fault={"kind": "break", "post": "p0", "toward": "p1"})
    game.obey("p0", 900)
    assert game.marks["p0"].right > 3 and (game.marks["p0"].breaches, game.marks["p0"].delay_s) == ([], 0)


def test_dawdling_is_marked_as_delay_and_a_lock_is_counted():
    game = Game(line("cardani", 2, *TWO_TRAINS), "p1")
    game.work("p1", "p0", "home", "clear")
    game.wait(90)
    game.obey("p1", 30)
    assert len(game.marks["p1"].locks) == 1 and game.marks["p1"].delay_s > 20


def test_a_slip_is_charged_to_its_author_and_the_inquiry_finds_it():
    game = Game(scenario := line("tyer", 2, *TWO_TRAINS), "p0", "p1")
    game.work("p0", "p1", "starter", "clear")
    game.obey("p1", 300)
    first = game.marks["p0"].breaches[0]
    assert (first["kind"], first["done"]["control"], first["due"]["control"]) == ("breach.unsafe", "starter", "ring")
    assert game.marks["p1"].breaches == []
    [inquiry] = inquiries(scenario, game.run.fresh)
    assert inquiry.cause == first and first["t"] < inquiry.last_chance["t"] < inquiry.hazard["t"]


def test_no_punctuality_makes_up_for_a_hazard():
    scenario = line("tyer", 2, *TWO_TRAINS)
    on_time, late = ([{"type": "called", "last": True, "late_s": seconds}] * 2 for seconds in (0, 3600))
    totals = [score(scenario, records).total for records in (on_time, late, [*on_time, {"type": "hazard"}])]
    assert totals == [1000, 800, 500]


def test_a_starter_left_clear_is_the_breach_behind_a_hazard_however_fast_the_clock():
    game = Game(scenario := line("tyer", 2, *TWO_TRAINS), "p0")
    game.run.put("pace", speed=128)
    while not any(record["type"] == "left" for record in game.run.fresh):
        game.obey("p0", 5)
    game.wait(300)
    [inquiry] = inquiries(scenario, game.run.fresh)
    assert (inquiry.cause["kind"], inquiry.cause["rule"]) == ("breach.left_undone", "signal.replace_starter")
