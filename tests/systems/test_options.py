"""A system's options, as its page lists them."""

import pytest

from app.study.drill import run_drill
from app.systems import REGISTRY
from app.words import BadInput, Refusal
from app.workbench.bench import Bench, Start

LISTED = [(system.id, setting) for system in REGISTRY.values() for setting in system.about.options]


@pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
def test_the_page_lists_every_switch_and_choice(system):
    settings = {f"{name}={value}".lower() for each in system.alternatives() for name, value in each.items()}
    assert settings <= set(system.about.options)


@pytest.mark.parametrize(("system", "setting"), LISTED)
def test_each_that_is_listed_can_be_tried_on_the_workbench(system, setting):
    assert Bench(system, Start(option=setting)).snapshot()["statements"][0].endswith(setting)


def test_the_workbench_refuses_one_that_is_not_listed():
    with pytest.raises(Refusal):
        Bench("tyer", Start(option="guard=rod"))


def test_a_wrong_choice_is_answered_with_the_right_ones():
    with pytest.raises(BadInput, match="contact or rod"):
        run_drill("line cardani-single A B guard=pole")


def test_a_bell_code_with_no_pause_is_still_a_code():
    assert run_drill("line absolute-block A B bells.cancel=14\nA:B ring 14\nexpect B:A heard = 14") == []
