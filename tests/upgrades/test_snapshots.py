"""A snapshot means the same to a later release, and one of an earlier version is upgraded."""

import hashlib
import json
from dataclasses import fields

import pytest

from app.game import upgrade
from app.game.run import Run
from app.railway import faults, keepers, marker, saving, traffic
from app.railway.railway import Railway
from app.railway.simulate import run
from app.railway.train import Journey
from app.scenario.model import RandomFaults
from app.scenarios import find_scenario
from tests.support.lines import line
from tests.upgrades.release import KEYS, stored_room
from tests.upgrades.releases_to_come import add_an_idle_mark_at_each_post

SHAPES = {2: "4c77649381c9054e", 3: "fe876f6b6b6da4e3"}


def saved(railway):
    return json.loads(json.dumps(saving.save(railway)))


def without_prose(schema):
    if not isinstance(schema, dict):
        return schema
    return {key: without_prose(value) for key, value in schema.items() if key not in ("description", "title")}


def test_the_shape_changes_only_with_the_version():
    shape = json.dumps(without_prose(saving.SHAPE.json_schema()), sort_keys=True)
    advice = "If a saved field has changed, raise upgrade.VERSION and add a step from the last. Then pin the shape."
    assert hashlib.sha256(shape.encode()).hexdigest()[:16] == SHAPES[upgrade.VERSION], advice


@pytest.mark.parametrize(
    ("state", "known"),
    [
        (Journey, {"number", "step", "near", "sections", "ordered_m", "anyway"}),
        (traffic.Movements, {"booked", "journeys"}),
        (keepers.Staff, set()),
        (marker.MarkerState, set()),
        (faults.Troubles, {"standing"}),
    ],
)
def test_no_field_of_the_engines_state_is_forgotten(state, known):
    """`known` are those that are saved under another name, worked out on loading, or only for drills."""
    schema = saving.SHAPE.json_schema()
    kept = schema["$defs"]["_Train"] if state is Journey else schema
    assert {field.name for field in fields(state)} - set(kept["properties"]) == known


@pytest.mark.parametrize("moment", range(1, 13))
def test_with_an_idle_mark_added_at_each_post_a_saved_genoa_goes_on_just_the_same(moment, monkeypatch):
    genoa = find_scenario("genoa")
    original = Railway(genoa)
    original.advance(genoa.start_ms + (genoa.end_ms - genoa.start_ms) * moment // 13)
    snapshot, expected = saved(original), list(run(original))
    add_an_idle_mark_at_each_post(monkeypatch)
    loaded = saving.load(genoa, snapshot)
    assert loaded.traffic.trains and list(run(loaded)) == expected


@pytest.mark.parametrize("name", KEYS["rooms"])
def test_a_train_of_version_1_keeps_its_place_among_marks_that_have_changed(name, monkeypatch):
    scenario, snapshot, _ = stored_room(name)
    add_an_idle_mark_at_each_post(monkeypatch)
    trains = Run(scenario, snapshot).railway.traffic.trains
    for old in snapshot["railway"]["movements"]["runs"]:
        train = trains[old["number"]]
        met = [mark for mark in train.itinerary.marks[: train.journey.step] if mark.kind != "idle"]
        assert (len(met), train.journey.near, train.journey.sections) == (old["step"], old["near"], old["sections"])


def test_an_order_of_version_1_stays_with_its_signal(monkeypatch):
    scenario, snapshot, _ = stored_room("north-kent")
    add_an_idle_mark_at_each_post(monkeypatch)
    [train] = [train for train in Run(scenario, snapshot).railway.traffic.trains.values() if train.journey.authority]
    [signal] = [train.itinerary.marks[step] for step in train.journey.authority]
    assert (scenario.ids[signal.spot.post], signal.kind) == ("lewisham", "starter")
    assert not train.itinerary.passed(train.journey.step, "home", signal.spot.post)


def test_a_standing_random_fault_of_version_1_is_mended_though_today_would_draw_another():
    scenario, snapshot, _ = stored_room("genoa")
    stormy = scenario.model_copy(update={"random_faults": RandomFaults(count=1, kinds=["earth"])})
    [struck] = [event for event in snapshot["picture"]["events"] if event["type"] == "fault"]
    mend_ms = struck["t"] + faults.drawn(stormy, stormy.seed)[0].for_s * 1000
    snapshot["railway"]["agenda"].append(["mend:0", mend_ms])
    events = Run(stormy, snapshot).railway.advance(mend_ms)
    assert [event["kind"] for event in events if event["type"] == "repair"] == ["break"]


def test_a_code_that_is_being_beaten_is_finished_after_the_load():
    railway = Railway(scenario := line("cardani", 2, ("8:00", True)))
    railway.seat(0, person=True)
    railway.work(spot := scenario.spot("p0", "p1"), "ring", None, 0)
    loaded = saving.load(scenario, saved(railway))
    events = loaded.work(spot, "ring", None, 300) + loaded.fall_silent(spot)
    assert [event["code"] for event in events if event["type"] == "heard"] == ["2"]


def test_random_faults_are_not_drawn_again_when_more_become_possible(monkeypatch):
    stormy = find_scenario("genoa").model_copy(update={"random_faults": RandomFaults(count=6)})
    original = Railway(stormy)
    while not original.faults.state.standing:
        original.advance(original.next_ms)
    snapshot, expected = saved(original), list(run(original))
    fewer = faults.possible(stormy)[3:]
    monkeypatch.setattr(faults, "possible", lambda scenario: fewer)
    assert faults.drawn(stormy, stormy.seed) != original.drawn
    assert list(run(saving.load(stormy, snapshot))) == expected


def test_a_snapshot_from_a_newer_release_is_named_as_such_and_left_as_it_is():
    scenario, snapshot, _ = stored_room("genoa")
    newer = {**snapshot, "version": upgrade.VERSION + 1}
    loaded = Run(scenario, newer)
    assert "newer release" in str(loaded.stranded) and loaded.save() == newer
