from datetime import date

import pytest

from app.rooms.founding import new_run
from app.rooms.inquiry import inquiries
from app.rooms.marks import marks
from app.rooms.messages import Options
from app.rooms.run import Run, scenario_from, scenario_text
from app.rooms.score import score
from app.scenarios import find_scenario, roster
from app.store.log import decode
from tests.core.test_railway import line


class Game:
    def __init__(self, scenario, *posts):
        founding = new_run(scenario, Options())
        self.run = Run(scenario, founding.state)
        self.run.fresh = [record for batch in founding.rows.batches for record in decode(batch["records"])]
        for post in posts:
            self.run.amend("seat", post, name=post, present=True)
            self.run.put("seat", post=post, person=True)

    def work(self, post, toward, control, value):
        self.wait(5)
        self.run.put("work", post=post, toward=toward, control=control, value=value, at=self.run.railway.now_ms)

    def wait(self, seconds):
        self.run.advance(self.run.railway.now_ms + seconds * 1000)

    def obey(self, post, seconds):
        for _ in range(seconds // 5):
            due = self.run.picture.get("advice", post)["due"]
            self.work(post, *(due[0][field] for field in ("toward", "control", "value"))) if due else self.wait(5)

    @property
    def marks(self):
        return {person.name: person for person in marks(self.run.fresh)}


TWO_TRAINS = (("8:00", True), ("8:01", True))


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


@pytest.mark.parametrize(
    ("line_id", "minutes"), [("genoa", 10), ("north-kent", 20), ("gallarate-varese", 45), ("metro", 10)]
)
def test_a_shift_lasts_as_asked_and_a_higher_level_is_more_crowded(line_id, minutes):
    easy, hard = (roster.compose(roster.Order(line_id, minutes, level, 1)) for level in (1, 3))
    for shift in (easy, hard):
        assert 0.65 * minutes <= (shift.end_ms - shift.start_ms) / 60_000 / shift.speed <= 1.15 * minutes
        assert shift.faults and scenario_from(scenario_text(shift)).posts == find_scenario(line_id).posts
    assert len(hard.trains) > len(easy.trains)


def test_a_shift_has_a_quiet_start_and_then_a_rush():
    starts = [train.departs_ms for train in roster.compose(roster.Order("genoa", 20, 2, 1)).trains]
    middle = len(starts) // 2
    assert starts[middle + 1] - starts[middle - 1] < 0.8 * (starts[2] - starts[0])
    assert roster.of_the_day(date(2030, 1, 1)).seed != roster.of_the_day(date(2030, 1, 2)).seed


def test_a_starter_left_clear_is_the_breach_behind_a_hazard_however_fast_the_clock():
    game = Game(scenario := line("tyer", 2, *TWO_TRAINS), "p0")
    game.run.put("pace", speed=128)
    while not any(record["type"] == "left" for record in game.run.fresh):
        game.obey("p0", 5)
    game.wait(300)
    [inquiry] = inquiries(scenario, game.run.fresh)
    assert (inquiry.cause["kind"], inquiry.cause["rule"]) == ("breach.left_undone", "signal.replace_starter")
