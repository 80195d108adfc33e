"""What must hold of every registered system, and of every bundled shift."""

import json
import random
from contextlib import suppress

import pytest

from app.mechanisms.apparatus import Apparatus
from app.mechanisms.works import Locked
from app.railway import saving
from app.railway.railway import Railway
from app.railway.simulate import run, simulate
from app.scenario.model import RandomFaults
from app.scenarios import bundled
from app.systems import REGISTRY
from app.words import PHRASES

systems = pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
SHIFTS = [scenario for scenario in bundled() if scenario.kind == "shift"]
shifts = pytest.mark.parametrize("scenario", SHIFTS, ids=lambda scenario: scenario.id)


def fair_weather(scenario):
    return scenario.model_copy(update={"faults": [], "slips": [], "random_faults": RandomFaults()})


def any_action(dice, fitting):
    control = dice.choice(list(fitting.controls.values()))
    return control.name, dice.choice(control.values or [None])


def line_of(system, posts):
    return system.plant(tuple(3000 * n for n in range(min(max(posts, system.posts[0]), system.posts[-1]))))


@systems
def test_a_remembered_movement_equals_one_worked_out_afresh(system, monkeypatch):
    def play():
        plant, dice, effects = line_of(system, 3), random.Random(2), []
        apparatus = Apparatus(plant)
        for n in range(150):
            spot, fitting = dice.choice(list(plant.fittings.items()))
            treadles = [gear.position for gear in fitting.lineside if gear.kind == "treadle"]
            if treadles and dice.random() < 0.3:
                effects += apparatus.force(fitting.full(dice.choice(treadles)), (True, False), 1000 * n)
            elif fitting.controls:
                with suppress(Locked):
                    effects += apparatus.operate(spot, *any_action(dice, fitting), 1000 * n)
        return effects, apparatus.save()

    first, again = play(), play()
    monkeypatch.setattr("app.mechanisms.apparatus._remember", lambda *_: None)
    for memory in ("_RECALLED", "_ANSWERS"):
        monkeypatch.setattr(f"app.mechanisms.apparatus.{memory}", {})
    assert first[0] and first == again == play()


@systems
def test_with_the_wires_cut_nothing_done_at_one_post_changes_another(system):
    plant, dice = line_of(system, 4), random.Random(1)
    apparatus = Apparatus(plant)
    for section in {spot.section for spot in plant.fittings}:
        apparatus.force(f"section{section}.break", (True,))
    moved = 0
    for _ in range(400):
        spot, fitting = dice.choice(list(plant.fittings.items()))
        treadles = [gear.position for gear in fitting.lineside if gear.kind == "treadle"]
        before = apparatus.save()
        effects = []
        if treadles and dice.random() < 0.3:
            effects = apparatus.force(fitting.full(dice.choice(treadles)), (True, False))
        elif fitting.controls:
            try:
                effects = apparatus.operate(spot, *any_action(dice, fitting))
            except Locked:
                assert apparatus.save() == before
        changed = {name for name, value in apparatus.save().items() if value != before[name]}
        moved += len(changed)
        assert {name.partition(".")[0] for name in changed} <= {str(spot.post)}
        assert {effect.spot.post for effect in effects} <= {spot.post}
    assert moved


@systems
def test_it_has_a_page_a_shift_and_words_for_all_that_it_shows(system):
    assert system.about.documented
    assert system.about.reconstructed
    assert any(scenario.system == system.id for scenario in SHIFTS)
    for fitting in line_of(system, 40).fittings.values():
        labels = [control.label for control in fitting.controls.values()]
        assert {*labels, *fitting.indications.values(), *fitting.faults.values()} <= PHRASES.keys()


@pytest.mark.slow
@shifts
def test_computer_keepers_bring_every_train_home_with_no_breach(scenario):
    tally = simulate(scenario)
    assert tally["arrived"] == tally["trains"] > 0
    assert (tally["hazards"], tally["collisions"], tally["breaches"]) == (0, 0, 0)


@pytest.mark.slow
@shifts
def test_in_fair_weather_no_keeper_meets_a_lock_or_needs_an_emergency_order(scenario):
    events = list(run(Railway(fair_weather(scenario))))
    assert [event for event in events if event["type"] in ("locked", "order", "overran")] == []
    assert [event for event in events if event.get("control") == "seal"] == []
    shown = {str(event["value"]) for event in events if event["type"] == "shown" and isinstance(event["value"], str)}
    untranslated = {word for word in shown if word.isalpha() and f"value.{word}" not in PHRASES}
    assert untranslated <= {"normale", "consenso", "blocato"}, "only an inscription stays in its own language"


@shifts
def test_a_saved_railway_goes_on_exactly_as_the_original(scenario):
    original = Railway(scenario)
    original.advance((scenario.start_ms + scenario.end_ms) // 2)
    copy = saving.load(scenario, json.loads(json.dumps(saving.save(original))))
    assert list(run(copy)) == list(run(original))


@pytest.mark.slow
@shifts
@pytest.mark.parametrize("seed", range(3))
def test_once_random_faults_end_every_train_that_has_not_collided_arrives(scenario, seed):
    stormy = fair_weather(scenario).model_copy(update={"random_faults": RandomFaults(count=5)})
    assert_all_accounted_for(Railway(stormy, seed), [])


@pytest.mark.slow
@shifts
@pytest.mark.parametrize("seed", range(2))
def test_computer_keepers_recover_from_whatever_a_person_has_done(scenario, seed):
    railway, dice, events = Railway(fair_weather(scenario), seed), random.Random(seed), []
    for _ in range(4):
        spot, fitting = dice.choice([each for each in scenario.plant.fittings.items() if each[1].controls])
        events += railway.advance(railway.now_ms + dice.randrange(240_000))
        events += railway.seat(spot.post, person=True)
        for _ in range(4):
            control, value = any_action(dice, fitting)
            code = dice.choice(["1", "2", "3", "3-1", "2-1", "7-7"])
            events += railway.work(spot, control, code if control == "ring" else value)
            events += railway.advance(railway.now_ms + dice.randrange(20_000))
        events += railway.seat(spot.post, person=False)
    assert_all_accounted_for(railway, events)


def assert_all_accounted_for(railway, events):
    events += run(railway)
    wrecked = {event[key] for event in events if event["type"] == "collision" for key in ("train", "other")}
    arrived = {event["train"] for event in events if event["type"] == "called" and event["last"]}
    assert arrived | wrecked == {train.id for train in railway.scenario.trains}
    assert railway.over
