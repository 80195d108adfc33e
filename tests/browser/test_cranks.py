"""The cranks of the Siemens and Lartigue instruments, dragged round and held by key."""

import math

import pytest
from playwright.sync_api import expect

from tests.browser.cabin import enter, logged
from tests.support.harness import eventually


def shown(room, post, toward, indication):
    return logged(room, "shown", post=post, toward=toward, indication=indication)[-1]["value"]


def sit(page, room, post):
    """The page's clock stands still, so a held crank turns only as far as the test lets it."""
    enter(page, room, post)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 2)
    return page


def drag(page, crank, pivot, degrees):
    """Take hold beside the pivot, which is in the drawing's coordinates, and go round it."""
    x, y = crank.evaluate(
        """(crank, pivot) => {
          const at = new DOMPoint(...pivot).matrixTransform(crank.parentElement.querySelector("svg").getScreenCTM());
          return [at.x, at.y];
        }""",
        pivot,
    )
    page.mouse.move(x + 24, y)
    page.mouse.down()
    for angle in range(0, degrees, 45 if degrees > 0 else -45):
        page.mouse.move(x + 24 * math.cos(math.radians(angle)), y + 24 * math.sin(math.radians(angle)))
    page.clock.run_for(100)  # a press that takes no time is a screen reader's, and turns the whole way
    page.mouse.up()


def test_a_siemens_field_dragged_halfway_is_finished_by_holding_the_key(site, new_page):
    room = site.room("buckau")
    page = sit(new_page(), room, "westerhuesen")
    crank = page.locator('.crank[data-control="block"]')
    drag(page, crank, (356, 240), 600)
    eventually(lambda: shown(room, "westerhuesen", "bude-1", "going") == "between")
    page.locator('.grip[data-control="starter"]').click()
    expect(page.locator(".slip")).to_contain_text("The winch is locked")

    page.keyboard.down(crank.get_attribute("aria-keyshortcuts").lower())
    page.clock.run_for(2000)
    eventually(lambda: shown(room, "westerhuesen", "bude-1", "going") == "blocked")


@pytest.mark.parametrize(("degrees", "arm"), [(-200, "clear"), (-330, "stop")])
def test_a_lartigue_crank_announces_the_train_before_it_latches_the_arm(site, new_page, degrees, arm):
    room = site.room("st-denis-creil")
    page = sit(new_page(), room, "st-denis")
    drag(page, page.locator('.crank[data-control="cover"]'), (104, 392), degrees)
    eventually(lambda: shown(room, "pierrefitte", "st-denis", "small_arm") == "out")
    assert shown(room, "st-denis", "pierrefitte", "starter_arm") == arm
