"""The workbench and the puzzle, played in a browser."""

import re

import pytest
from playwright.sync_api import expect

from app.study.drill import run_drill, statements
from app.study.findings import counterexample
from tests.browser.flaws import flaws


@pytest.fixture
def bench(site, new_page):
    def open_bench(path, **options):
        page = new_page(f"{site.url}/systems/{path}", **options)
        page.wait_for_selector("[data-ready]")
        return page

    return open_bench


def instrument(page, name):
    return page.locator(f'[data-instrument="{name}"]')


def work(page, name, control, value=None):
    place = f'[data-control="{control}"]' + (f'[data-value="{value}"]' if value else "")
    instrument(page, name).locator(place).click()


def press(page, name):
    page.get_by_role("button", name=name).click()


def expect_last_statement(page, pattern):
    expect(page.locator("#statements")).to_have_value(re.compile(rf"(^|\n){pattern}\n$"))


def test_a_train_is_held_until_its_signal_clears_and_the_work_is_a_drill(bench):
    page = bench("cardani/workbench")
    status = page.locator("#status")
    press(page, "New train at A")
    press(page, "Push 1")
    expect(status).to_contain_text("Train 1 is held by the starter at A")
    work(page, "B:A", "crank", "consenso")
    work(page, "B:A", "ring")
    expect(instrument(page, "A:B")).to_contain_text("Trains going: clear")
    work(page, "A:B", "starter")
    expect(page.locator("#track .signal.clear")).to_have_count(1)

    box = page.get_by_role("button", name="Push train 1 on").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 320, box["y"] + 20, steps=4)
    page.mouse.up()
    expect_last_statement(page, r"drive 1 to (A\+\d{3,}|B-\d+)")
    expect(page.locator("#track .signal.clear")).to_have_count(0)
    drill = page.locator("#statements").input_value()
    assert run_drill(f"{drill}expect A:B going = between\nexpect train 1 > A+500\n") == []


def test_a_cut_wire_stops_the_current_until_it_is_undone(bench):
    page = bench("tyer/workbench")
    press(page, "Menu")
    page.keyboard.press("Escape")
    expect(page.locator("#menu")).to_be_hidden()
    press(page, "Faults")
    cut = page.get_by_role("group", name="Between A and B").get_by_role("button", name="Line wires cut")
    cut.click()
    expect(cut).to_have_attribute("aria-pressed", "true")
    weak = page.get_by_role("group", name="At C").get_by_role("button")
    for pressed in ("true", "false"):
        weak.click()
        expect(weak).to_have_attribute("aria-pressed", pressed)
    expect_last_statement(page, "repair\nfault A-B break")
    page.keyboard.press("Escape")
    work(page, "B:A", "key", "blocked")
    expect_last_statement(page, "B:A key blocked")
    expect(instrument(page, "A:B")).to_contain_text("Trains going: clear")
    press(page, "Undo")
    expect_last_statement(page, "fault A-B break")
    page.keyboard.press("Control+z")
    expect(page.locator("#fault-count")).to_be_empty()
    work(page, "B:A", "key", "blocked")
    expect(instrument(page, "A:B")).to_contain_text("Trains going: blocked")
    press(page, "Start again")
    expect(instrument(page, "A:B")).to_contain_text("Trains going: clear")


def test_a_lock_and_a_senseless_statement_say_why(bench):
    page = bench("cardani/workbench")
    work(page, "B:A", "home")
    expect(instrument(page, "B:A").locator(".slip")).to_contain_text("The home lever is locked")
    press(page, "Drill")
    page.get_by_label("Another statement").fill("drive 9 to B")
    press(page, "Carry out")
    expect(page.locator("#drill-status")).to_contain_text("There is no train 9")
    expect_last_statement(page, "line cardani A B C")


def test_the_coach_points_the_way_and_strokes_make_one_code(bench, axe):
    page = bench("cardani/workbench")
    advice = page.locator("#advice")
    press(page, "New train at A")
    expect(advice).to_contain_text("At A: Offer the train to B")
    # Both strokes fall in one task, so that a busy machine cannot part them.
    instrument(page, "A:B").locator(".grip.pointed").evaluate(
        """(key) => { for (const type of ["keydown", "keyup", "keydown", "keyup"])
            key.dispatchEvent(new KeyboardEvent(type, { key: "Enter" })) }"""
    )
    expect_last_statement(page, "train 1 A C\nA:B ring 2")
    expect(advice).to_contain_text("At B:")
    assert axe(page) == [] and flaws(page) == []
    page.locator("#coach").click()
    expect(advice).to_be_hidden()
    expect(page.locator(".pointed")).to_have_count(0)


def test_the_puzzle_is_won_by_keys_alone(bench, axe):
    page = bench("tyer/puzzle")
    status = page.locator("#status")
    expect(page.get_by_role("button", name="Faults")).to_have_count(0)
    page.keyboard.press("k")
    expect(page.locator("#score")).to_have_text("Moves: 1 · Par: 1")
    for news in ("stands at A.", "has passed the starter"):
        page.keyboard.press("ArrowRight")
        expect(status).to_contain_text(news)
    another = page.get_by_role("button", name="New train at A")
    another.press("Enter")
    expect(status).to_contain_text("out of sight")
    page.keyboard.press("ArrowRight")
    expect(status).to_contain_text("within earshot of B")
    another.press("Enter")
    expect(status).to_contain_text("Train 2 stands")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("dialog", name="You have broken the block")).to_contain_text("Moves: 1. That is par")
    assert axe(page) == []
    expect_last_statement(page, "expect hazards >= 1")
    assert run_drill(page.locator("#statements").input_value()) == []


def test_a_counterexample_is_taken_over_and_followed_to_its_hazard(bench):
    _, *steps = (" ".join(words) for _, words in statements(counterexample("tyer", "any")) if words[0] != "expect")
    page = bench("tyer/workbench?proof=any&upto=1")
    expect_last_statement(page, re.escape(steps[0]))
    for step in steps[1:]:
        expect(page.locator("#next")).to_contain_text(step)
        page.locator("#next").click()
    expect(page.locator("#status")).to_have_class(re.compile("grave"))
    expect(page.locator("#next")).to_be_disabled()
    page.goto(page.url.replace("any", "nonesuch"))
    expect(page.get_by_role("link", name="Open an empty workbench")).to_be_visible()


def test_a_phone_shows_one_instrument_and_the_far_bell_calls(bench, axe):
    page = bench("tyer/workbench", phone=True)
    far = page.locator("#tabs").get_by_role("button", name="B towards A")
    expect(instrument(page, "B:A")).not_to_be_in_viewport(ratio=0.1)
    work(page, "A:B", "ring")
    expect(far).to_have_class(re.compile("calling"))
    far.tap()
    expect(instrument(page, "B:A")).to_be_in_viewport(ratio=0.95)
    expect(instrument(page, "B:A")).to_contain_text("Heard 1")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert axe(page) == [] and flaws(page) == []

    page.set_viewport_size({"width": 844, "height": 390})
    for part in (instrument(page, "B:A"), *map(page.locator, (".bench-head", "#track", "#trains", "#tabs"))):
        expect(part).to_be_in_viewport(ratio=0.99)
    assert instrument(page, "B:A").locator(".instrument").bounding_box()["height"] > 280
    assert flaws(page) == []


def test_the_work_outlasts_a_lost_connection(bench):
    page = bench("tyer/workbench")
    work(page, "B:A", "key", "blocked")
    expect_last_statement(page, "B:A key blocked")
    page.evaluate("dispatchEvent(new Event('offline'))")
    expect(page.locator("#status")).to_contain_text("The connection is lost")
    expect(page.locator("#status")).to_contain_text("You keep every post")
    expect_last_statement(page, "B:A key blocked")
    expect(instrument(page, "A:B")).to_contain_text("Trains going: blocked")


def test_an_option_from_a_systems_page_is_fitted_and_named(bench):
    page = bench("cardani-single/workbench?option=guard%3Drod")
    expect(page.locator("#status")).to_contain_text("Fitted: guard=rod.")
