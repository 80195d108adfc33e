"""The round that Clark, Spagnoletti, Walker and their contemporaries share."""

import pytest

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import find_scenario
from app.study.drill import Drill, statements
from tests.support.harness import TOP

SYSTEMS = ("cooke", "walker-bells", "tyer", "clark", "bartholomew", "preece", "spagnoletti", "walker")


def events_of(text):
    line, *rest = (words for _, words in statements(text))
    drill, events = Drill(line), []
    for words in rest:
        drill.do(words)
        events += drill.events
    return events


def rules_followed(text):
    """For each control worked, the rule that called for it, or None."""
    return [event.get("rule") for event in events_of(text) if event["type"] == "worked"]


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_working_on_the_page_is_what_the_rulebook_asks(system):
    (path,) = (TOP / "tests" / "drills" / system).glob("*-one-train*.drill")
    assert all(rules_followed(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("answer", "allowed"), [("B:A peg clear", False), ("B:A ring 2", False), ("B:A peg clear\nB:A ring 2", True)]
)
def test_walkers_rules_ask_for_both_the_repeated_code_and_the_arm(answer, allowed):
    rules = rules_followed(f"line walker A B\ntrain 1 A B\nA:B ring 2\n{answer}\nA:B starter clear")
    assert bool(rules[-1]) == allowed


@pytest.mark.parametrize("sign", ["positive", "negative"])
def test_a_storm_pulls_preeces_arm_off_while_its_pulse_lasts(sign):
    shown = [event for event in events_of(f"line preece A B\nsurge A:B {sign}") if event["type"] == "shown"]
    arm = [event["value"] for event in shown if (event["post"], event["indication"]) == ("A", "going")]
    assert arm == ["clear", "blocked"]


def test_a_keeper_stops_offering_once_he_knows_that_the_wires_are_dead():
    events = [event for event in run(Railway(find_scenario("lesson-broken-wire"))) if event.get("post") == "paddington"]
    dead = next(n for n, event in enumerate(events) if event.get("message") == "dead")
    order = next(n for n, event in enumerate(events) if event["type"] == "order")
    assert dead < order
    assert not [event for event in events[dead:order] if event.get("rule") == "clark.offer"]


def test_the_first_lesson_ends_with_the_express_running_into_the_goods_train():
    (crash,) = [event for event in run(Railway(find_scenario("lesson-intervals"))) if event["type"] == "collision"]
    assert {crash["train"], crash["other"]} == {"3", "4"}
