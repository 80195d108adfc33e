"""A log is compared with today's engine. Where they differ the log wins, or the moment is refused."""

import copy
import re

import pytest

from app.files.recording import numbered, parse_recording
from app.game.run import Run
from app.protocol.events import AdviceEvent, FaultEvent, ShownEvent
from app.protocol.options import Options
from app.railway import resuming, saving
from app.railway.simulate import run, simulate
from app.rooms.founding import new_run
from app.scenario.model import Fault
from app.scenario.timetable import clock_ms
from app.scenarios import find_scenario
from app.words import Refusal
from tests.support.games import TWO_TRAINS, Game
from tests.support.lines import line
from tests.upgrades import releases_to_come
from tests.upgrades.release import KEYS, REWIRED, recording, stored_room


def played(name, seconds=420):
    """A log of today's engine, in which a person obeys, slips, meets a lock and dawdles."""
    scenario = find_scenario(name)
    post, toward = scenario.ids[1], scenario.ids[0]
    game = Game(scenario, post)
    game.obey(post, seconds // 2)
    controls = scenario.plant.fittings[scenario.spot(post, toward)].controls
    for control in list(controls.values())[:3]:
        game.work(post, toward, control.name, (control.values or [None])[-1])
    game.run.put("silence", post=post, toward=toward)
    game.wait(70)
    game.obey(post, seconds // 2)
    game.run.put("pace", speed=2)
    return scenario, game.run


def up_to(records, wanted):
    """To the end of the instant of the last record that has these fields."""
    moment = [record for record in records if wanted.items() <= record.items()][-1]
    return [record for record in records if record["t"] <= moment["t"]]


def assert_shows_what_the_log_shows(resumed, rewired=()):
    """Only an indication that is new, or has been `rewired`, may be news to the log."""
    assert not resumed.stranded
    logged = {(event["post"], event["indication"]) for event in resumed.picture.every(ShownEvent)} - set(rewired)
    resumed.catch_up()
    assert {
        (event["post"], event["indication"]) for event in resumed.fresh if event["type"] == "shown"
    } & logged == set()
    assert set(resumed.railway.faults.state.standing) == {
        Fault(**{field: event[field] for field in Fault.model_fields}) for event in resumed.picture.every(FaultEvent)
    }


@pytest.mark.parametrize("name", KEYS["rooms"])
def test_with_no_change_a_run_is_taken_up_exactly_and_reenacting_it_comes_to_the_same(name, monkeypatch):
    scenario, original = played(name)
    records, truth = list(original.fresh), saving.save(original.railway)
    exact = Run(scenario, later=records)
    assert not exact.reenacted and saving.save(exact.railway) == truth

    monkeypatch.setattr(resuming, "_replays_alike", lambda *_: False)
    reenacted = saving.save(Run(scenario, later=records).railway)
    for part in ("positions", "desks", "trains", "standing_faults", "not_yet_due", "breaches", "arrived", "charged_ms"):
        assert reenacted[part] == truth[part], part


@pytest.mark.parametrize("name", KEYS["rooms"])
@pytest.mark.parametrize("change", ["keep_every_arm_at_stop", "slow_the_keepers", "add_an_idle_mark_at_each_post"])
def test_a_released_room_goes_on_from_what_its_log_shows(name, change, monkeypatch):
    scenario, snapshot, records = stored_room(name)
    getattr(releases_to_come, change)(monkeypatch)
    rewired = REWIRED.get(name, ())
    assert_shows_what_the_log_shows(Run(scenario, snapshot, records[snapshot["picture"]["seq"] :]), rewired)
    assert_shows_what_the_log_shows(Run(scenario, later=records), rewired)


def test_a_recording_of_a_corrected_apparatus_is_taken_over_and_its_keepers_carry_on(monkeypatch):
    scenario, records = parse_recording(recording("genoa"))
    before = up_to(records, {"type": "left"})
    with monkeypatch.context() as patch:
        releases_to_come.keep_every_arm_at_stop(patch)
        assert Run(scenario, later=before).reenacted
        founding = new_run(scenario, Options(), before)
    railway = Run(scenario, founding.state).railway
    tally = list(run(railway))[-1]
    assert (tally["type"], tally["arrived"], tally["hazards"]) == ("finished", 8, 0)


def test_an_indication_that_the_log_has_otherwise_is_set_as_the_log_has_it():
    scenario, original = played("north-kent")
    records = copy.deepcopy(original.fresh)
    needle = [record for record in records if record["type"] == "shown" and "arm" not in record["indication"]][-1]
    alike = (record["value"] for record in records if record.get("indication") == needle["indication"])
    needle["value"] = next(value for value in alike if value != needle["value"])
    resumed = Run(scenario, later=records)
    desk = resumed.railway.block.desks[scenario.spot(needle["post"], needle["toward"])]
    assert resumed.reenacted and desk.shown[needle["indication"]] == needle["value"]


def test_an_action_on_a_control_that_is_gone_does_not_stop_a_take_over():
    scenario, original = played("genoa")
    records = [{**each, "control": "handle"} if each.get("control") == "crank" else each for each in original.fresh]
    resumed = Run(scenario, later=records)
    assert resumed.reenacted
    assert_shows_what_the_log_shows(resumed)


def test_the_logs_hazards_and_breaches_stand_whatever_today_would_be_found():
    game = Game(scenario := line("tyer", 2, *TWO_TRAINS), "p0")
    game.work("p0", "p1", "starter", "clear")
    game.wait(150)
    assert game.run.railway.tally()["hazards"] == 1 and game.run.railway.tally()["breaches"]
    pardoned = [record for record in game.run.fresh if record["type"] not in ("hazard", "breach")]
    tally = Run(scenario, later=pardoned).railway.tally()
    assert (tally["hazards"], tally["breaches"]) == (0, 0)


def test_advice_that_todays_rulebook_gives_otherwise_is_told_afresh():
    game = Game(scenario := line("tyer", 2, *TWO_TRAINS), "p0")
    game.wait(10)
    due = game.run.picture.get(AdviceEvent, "p0")["due"]
    silent = [{**each, "due": []} if each["type"] == "advice" else each for each in game.run.fresh]
    resumed = Run(scenario, later=silent)
    resumed.catch_up()
    assert due and [event["due"] for event in resumed.fresh if event["type"] == "advice"] == [due]


def test_a_moment_with_a_wreck_on_the_line_is_taken_over():
    scenario, events = find_scenario("clayton-tunnel"), []
    simulate(scenario, each=events.append)
    records = list(numbered(events, scenario.start_ms))
    crash_ms = next(record["t"] for record in records if record["type"] == "collision")
    resumed = Run(scenario, later=[record for record in records if record["t"] < crash_ms + 300_000])
    assert not (resumed.stranded or resumed.reenacted) and resumed.railway.tally()["collisions"] == 1


def test_trains_that_run_otherwise_are_refused_with_the_time_up_to_which_they_agree(monkeypatch):
    scenario, records = parse_recording(recording("genoa"))
    releases_to_come.slow_the_drivers(monkeypatch)
    with pytest.raises(Refusal) as refusal:
        new_run(scenario, Options(), up_to(records, {"type": "arrived"}))
    time, train = re.search(r"after ([\d:]+), this release does not run train (\S+) as", str(refusal.value)).groups()
    assert train in [service.id for service in scenario.trains]
    earlier = [record for record in records if record["t"] < clock_ms(time) + 1000]
    assert new_run(scenario, Options(), earlier).state["railway"]["trains"]


def test_a_recording_that_fits_no_line_is_refused_in_words():
    scenario, records = parse_recording(recording("genoa"))
    foreign = [{**each, "kind": "locusts"} if each["type"] == "fault" else each for each in records]
    with pytest.raises(Refusal, match="does not fit its line"):
        new_run(scenario, Options(), up_to(foreign, {"type": "fault"}))
