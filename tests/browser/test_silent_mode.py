"""The note on an iPhone's silent mode, in Chromium with Safari's name and a faked `navigator.audioSession`."""

from collections.abc import Callable
from typing import Any

import pytest
from playwright.sync_api import Page, expect

from tests.browser.cabin import through_the_door
from tests.browser.english import untranslated
from tests.browser.flaws import flaws
from tests.support.harness import Site

NewPage = Callable[..., Page]
WEBKIT = "AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5"
IPHONE = f"Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) {WEBKIT} Mobile/15E148 Safari/604.1"
MAC = f"Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) {WEBKIT} Safari/605.1.15"
ANDROID = "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 Mobile Safari/537.36"
WARNING, CHOICE = "Silent mode on an iPhone or iPad mutes the bells.", "Ring even in silent mode"
WORKBENCH = "/systems/tyer/workbench"


def device(new_page: NewPage, agent: str = IPHONE, *, fingers: int = 5, session: bool = True, **options: Any) -> Page:
    page = new_page(phone=True, user_agent=agent, **options)
    fake = '{ type: "auto" }' if session else "undefined"
    page.add_init_script(
        f"Object.defineProperties(navigator, {{ maxTouchPoints: {{ value: {fingers} }},"
        f" audioSession: {{ value: {fake} }} }})"
    )
    return page


def at_the_door(page: Page, site: Site) -> Page:
    page.goto(site.room().cabin_url("principe")[0])
    expect(page.locator("#enter")).to_be_enabled()
    return page


def watching(page: Page, site: Site) -> Page:
    room = site.room()
    page.goto(f"{room.url}/watch?key={room.watch_token}")
    expect(page.locator("#time")).not_to_be_empty()
    return page


def session_type(page: Page) -> str:
    return page.evaluate("navigator.audioSession.type")


def test_the_choice_is_off_until_made_and_then_holds_on_every_page(site: Site, new_page: NewPage) -> None:
    page = at_the_door(device(new_page), site)
    expect(page.locator("#gate").get_by_text(WARNING)).to_be_in_viewport()
    assert session_type(page) == "auto"
    page.locator("#gate").get_by_text(CHOICE).tap()
    assert session_type(page) == "playback"
    page.locator("#enter").tap()
    page.locator("#open-help").tap()
    expect(page.locator("#help").get_by_label(CHOICE)).to_be_checked()

    page.goto(site.url + WORKBENCH)
    expect(page.get_by_role("dialog", name="Sound").get_by_label(CHOICE)).to_be_checked()
    assert session_type(page) == "playback"

    assert session_type(watching(page, site)) == "playback"
    page.locator("#explain").tap()
    page.locator("#about").get_by_label(CHOICE).press("Space")
    assert session_type(page) == "auto"
    assert session_type(watching(page, site)) == "auto"


def test_a_spectator_is_told_once_when_he_asks_for_sound(site: Site, new_page: NewPage) -> None:
    page = watching(device(new_page), site)
    note = page.get_by_role("dialog", name="Sound")
    expect(note).to_be_hidden()
    page.locator("#sound").press("Enter")
    expect(note).to_contain_text(WARNING)
    page.keyboard.press("Enter")
    expect(page.locator(".asking")).to_have_count(0)
    expect(page.locator("#sound")).to_be_focused()
    page.goto(site.url + WORKBENCH)
    expect(page.locator("#menu")).to_contain_text(WARNING)
    expect(note).to_be_hidden()


@pytest.mark.parametrize(
    ("agent", "fingers", "session", "warned", "offered"),
    [(MAC, 5, True, 1, 1), (IPHONE, 5, False, 1, 0), (MAC, 0, True, 0, 0), (ANDROID, 5, True, 0, 0)],
    ids=["iPad", "older iPhone", "Mac", "Android"],
)
def test_who_is_told_and_who_may_choose(
    site: Site, new_page: NewPage, agent: str, fingers: int, session: bool, warned: int, offered: int
) -> None:
    gate = at_the_door(device(new_page, agent, fingers=fingers, session=session), site).locator("#gate")
    assert (gate.get_by_text(WARNING).count(), gate.get_by_label(CHOICE).count()) == (warned, offered)


def test_the_choice_works_where_storage_is_blocked(site: Site, new_page: NewPage) -> None:
    page = device(new_page)
    page.add_init_script('Object.defineProperty(window, "localStorage", { get() { throw new Error("blocked"); } })')
    through_the_door(at_the_door(page, site)).locator("#open-help").tap()
    expect(page.get_by_label("Sound", exact=True)).to_be_checked()
    page.locator("#help").get_by_label(CHOICE).check()
    assert session_type(page) == "playback"


@pytest.mark.parametrize(("locale", "width", "height"), [("de", 390, 844), ("fr", 844, 390)])
def test_the_note_fits_and_passes_axe(
    site: Site, new_page: NewPage, axe: Callable[[Page], list[Any]], locale: str, width: int, height: int
) -> None:
    page = device(new_page, locale=locale)
    page.set_viewport_size({"width": width, "height": height})
    for address in (site.room().cabin_url("principe")[0], site.url + WORKBENCH):
        page.goto(address)
        choice, way_on = page.locator("dialog[open] .silent-mode label"), page.locator("dialog[open] button")
        expect(way_on).to_be_enabled()
        expect(way_on).to_be_in_viewport(ratio=1)
        expect(choice).to_be_in_viewport(ratio=1)
        assert choice.bounding_box()["height"] >= 44
        assert (flaws(page), untranslated(page), axe(page)) == ([], [], [])
