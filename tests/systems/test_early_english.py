"""The round that Clark, Spagnoletti, Walker and their contemporaries share."""

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import find_scenario


def test_a_keeper_stops_offering_once_he_knows_that_the_wires_are_dead():
    events = [event for event in run(Railway(find_scenario("lesson-broken-wire"))) if event.get("post") == "paddington"]
    dead = next(n for n, event in enumerate(events) if event.get("message") == "dead")
    order = next(n for n, event in enumerate(events) if event["type"] == "order")
    assert dead < order
    assert not [event for event in events[dead:order] if event.get("rule") == "clark.offer"]


def test_the_first_lesson_ends_with_the_express_running_into_the_goods_train():
    (crash,) = [event for event in run(Railway(find_scenario("lesson-intervals"))) if event["type"] == "collision"]
    assert {crash["train"], crash["other"]} == {"3", "4"}
