"""The cabin by keyboard alone, by screen reader, and under axe."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.cabin import enter, logged, scrolls
from tests.browser.flaws import flaws
from tests.support.harness import eventually


def test_a_train_is_sent_by_keyboard_alone_with_the_keys_that_the_coach_speaks(site, new_page):
    room = site.room("north-kent")
    page = enter(new_page(), room, room.posts[0])
    room.host("/clock", running=True, speed=16)
    expect(page.locator("#stand")).to_be_focused()
    focus = page.evaluate_handle("document.activeElement")
    spoken = page.get_by_role("log")
    for step in ("stroke", "Pull the starter", "back to stop"):
        told = re.compile(rf"{step}[^.]*\. Key (\w)[.,]")
        expect(spoken).to_contain_text(told)
        page.keyboard.press(told.search(spoken.text_content())[1].lower())
    eventually(lambda: logged(room, "worked", post=room.posts[0], control="starter", value="stop"))
    expect(spoken).to_contain_text("Train 1 left.")
    assert logged(room, "left", post=room.posts[0], train="1")
    assert page.evaluate("focus => focus === document.activeElement", focus)

    page.keyboard.press("Tab")
    page.keyboard.press("Escape")
    expect(page.get_by_role("application").get_by_role("toolbar").get_by_role("button")).to_be_focused()
    page.keyboard.press("Enter")
    expect(spoken).to_contain_text(re.compile(r"Lewisham\. [^:]*\. .*Starter lever: stop"))
    page.keyboard.press("Space")
    expect(spoken).to_contain_text(re.compile(r"It is 09:\d\d\."))
    page.keyboard.press("Shift+U")
    expect(spoken).to_contain_text("Lewisham: “Has train 1 arrived")


def test_a_screen_reader_hears_a_code_once_and_a_held_train_once(site, new_page):
    room = site.room("genoa")
    page, neighbour = new_page(), room.sit("brignole")
    page.goto(*room.cabin_url("principe"))
    neighbour.wait("seat", post="principe", present=True)
    room.host("/clock", running=True, speed=512)
    eventually(lambda: len(logged(room, "whistle", post="principe", train="101")) > 3)
    room.host("/clock", running=False)
    spoken = page.get_by_role("log", include_hidden=True)
    expect(spoken).to_be_empty()

    page.get_by_role("button", name="Enter the cabin").click()
    expect(spoken).to_contain_text("Key J, or 6 on the card.")
    neighbour.act("principe", "ring", "2-2")
    expect(spoken).to_contain_text("Piazza Brignole: Heard 2-2")
    said = spoken.text_content()
    assert said.count("Heard") == 1
    assert said.count("Train 101 whistles") <= 1
    assert spoken.locator("p").count() <= 3
    neighbour.close()


@pytest.mark.parametrize("phone", [False, True])
def test_axe_finds_nothing_serious_and_every_target_is_large_enough(site, new_page, axe, phone):
    room, page = site.room("north-kent"), new_page(phone=phone)
    for address in room.cabin_url(room.posts[2], host=True):
        page.goto(address)
    expect(page.locator(".face").first).to_be_attached()
    for opener in ("#gate-title", "#enter", ".for-telephone", "#open-host", "#open-help"):
        page.locator(opener).click()
        assert axe(page) == flaws(page) == []
        small = page.locator("button:visible").evaluate_all(
            "all => all.filter(each => Math.min(each.offsetWidth, each.offsetHeight) < 44).map(each => each.outerHTML)"
        )
        assert small == []
        assert not scrolls(page)
        if opener.startswith("#open"):
            page.keyboard.press("Escape")
    if phone:
        page.set_viewport_size({"width": 750, "height": 340})
        page.locator(".bay-tabs .back").tap()
        assert flaws(page) == [] and not scrolls(page)
        for control in page.locator(".lintel button:visible, .faced .grip, .paper-tabs button, #coach").all():
            control.tap(trial=True)
