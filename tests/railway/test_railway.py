import pytest

from app.railway import motion
from app.railway.railway import Railway
from app.railway.simulate import run, simulate
from app.scenario.model import Fault
from app.scenarios import find_scenario
from tests.support.lines import line


def test_a_train_gathers_speed_runs_and_brakes_to_its_mark():
    legs = motion.plan(motion.Leg(0, 0, 0, 0), stop_m=1000, limit=20, pull=0.5, brake=1)
    assert [round(leg.at_ms / 1000) for leg in legs] == [0, 40, 60, 80]
    assert motion.state_at(legs, 200_000)[1:3] == (pytest.approx(1000), 0)
    assert motion.time_at(legs, 400) == pytest.approx(40_000)


@pytest.mark.slow
@pytest.mark.parametrize("system", ["cardani", "tyer"])
@pytest.mark.parametrize("posts", [2, 40])
def test_lines_of_2_to_40_posts_work_in_both_directions(system, posts):
    tally = simulate(line(system, posts, ("8:00", True), ("8:01", False), ("8:02", True)))
    assert (tally["arrived"], tally["hazards"], tally["breaches"]) == (3, 0, 0)


def test_the_same_seed_gives_the_same_run_and_another_seed_another():
    genoa = find_scenario("genoa")
    assert simulate(genoa, 5) == simulate(genoa, 5) != simulate(genoa, 6)


def test_among_computer_keepers_the_clocks_speed_and_steps_change_nothing():
    def events(speed, step_ms):
        railway = Railway(find_scenario("genoa"))
        found = railway.set_pace(speed)
        while not railway.over:
            found += railway.advance(railway.now_ms + step_ms)
        return found[: [event["type"] for event in found].index("finished")]

    assert events(1, 777) == events(64, 600_000)


def test_a_driver_waits_at_an_arm_at_stop_and_whistles():
    railway = Railway(line("tyer", 2, ("8:00", True)))
    railway.seat(0, person=True)
    types = {event["type"] for event in railway.advance(railway.now_ms + 300_000)}
    assert "whistle" in types and "left" not in types


def test_a_second_train_let_into_the_section_is_a_hazard_and_may_collide():
    scenario = line("tyer", 2, ("8:00", True), ("8:02", True))
    scenario = scenario.model_copy(update={"line": scenario.line.model_copy(update={"sight_m": 20})})
    railway = Railway(scenario)
    railway.seat(0, person=True)
    railway.work(scenario.spot("p0", "p1"), "starter", "clear")
    railway.advance(scenario.trains[0].departs_ms + 70_000)
    railway.set_fault(Fault(kind="failure", train="1"))
    railway.advance(railway.now_ms + 300_000)
    assert (railway.tally()["hazards"], railway.tally()["collisions"]) == (1, 1)


def test_a_computer_keeper_repeats_an_unanswered_code_and_asks_again_after_a_garbled_one():
    scenario = line("cardani", 2, ("8:00", True))
    railway = Railway(scenario)
    railway.seat(1, person=True)

    def heard(events):
        return [event["code"] for event in events if event["type"] == "heard" and event["post"] == "p1"]

    assert heard(railway.advance(railway.now_ms + 60_000))[:2] == ["2", "2"]
    railway.work(scenario.spot("p1", "p0"), "ring", "7-7")
    assert "4" in heard(railway.advance(railway.now_ms + 20_000))
    railway.seat(1, person=False)
    assert list(run(railway))[-1]["arrived"] == 1


def test_two_people_who_beat_at_once_do_not_break_up_each_others_codes():
    railway, events = Railway(scenario := line("cardani", 2, ("8:00", True), ("8:00", False))), []
    fore, back = scenario.spot("p0", "p1"), scenario.spot("p1", "p0")
    for post in (0, 1):
        railway.seat(post, person=True)
    for spot, at_ms in ((fore, 0), (back, 9000), (fore, 300), (back, 9300), (back, 9600)):
        events += railway.work(spot, "ring", None, at_ms)
    events += railway.fall_silent(back)
    assert [(event["post"], event["code"]) for event in events if event["type"] == "heard"] == [
        ("p1", "2"),
        ("p0", "3"),
    ]
