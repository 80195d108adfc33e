"""The open case, in a browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.cabin import enter
from tests.browser.english import untranslated

CROWDED = """(engraving) => {
  const all = (selector) => [...engraving.querySelectorAll(selector)];
  const words = all("text tspan").filter((each) => each.textContent.trim());
  const things = new Map([...words, ...all(".solid, .blank")].map((each) => [each, each.getBoundingClientRect()]));
  // A line's box is taller than its letters.
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + a.height / 3 < b.bottom
    && b.top < a.bottom - a.height / 3;
  const crowds = (word, [other, box]) => other.parentNode !== word.parentNode && meet(things.get(word), box);
  return words.filter((word) => [...things].some((thing) => crowds(word, thing))).map((word) => word.textContent);
}"""


@pytest.fixture
def opened(site, new_page):
    """A workbench with the case open between A and B."""

    def open_case(system, **options):
        page = new_page(f"{site.url}/systems/{system}/workbench", **options)
        page.wait_for_selector("[data-ready]")
        page.locator('[data-instrument="A:B"] .open-case').click()
        expect(page.locator(".engraving")).to_be_visible()
        return page

    return open_case


def carry_out(page, statement):
    page.get_by_role("button", name="Drill").click()
    page.get_by_label("Another statement").fill(statement)
    page.get_by_role("button", name="Carry out").click()
    expect(page.get_by_label("Another statement")).to_be_empty()
    page.get_by_role("button", name="Close", exact=True).click()


@pytest.mark.parametrize("phone", [False, True], ids=["desktop", "phone"])
def test_a_stroke_is_followed_one_cause_at_a_time(opened, axe, phone):
    page = opened("cardani", phone=phone)
    plunger = page.locator('[data-instrument="A:B"] [data-control="ring"]')
    expect(plunger).to_be_in_viewport(ratio=1)
    plunger.click()
    said, live = page.locator(".case-said"), page.locator(".engraving .live")
    expect(said).to_contain_text("Step through")
    for words, flowing in [
        ("How things stood before", False),
        ("A: The plunger joins the battery to the line", False),
        ("A: Contact made: 1·2, 3·4", False),
        ("A: 129 mA reaches E4", True),
        ("129 mA flows along the line from B to A", True),
        ("B: 129 mA reaches E2 (Line magnet)", True),
        ("B: The neutral armature is drawn up", True),
    ]:
        page.get_by_role("button", name="Step ▶").click()
        expect(said).to_contain_text(words)
        assert bool(live.count()) == flowing
    expect(page.locator(".engraving .contact.pointed")).to_be_in_viewport()
    assert page.locator(".engraving").evaluate(CROWDED) == []
    assert axe(page) == []
    page.keyboard.press("ArrowLeft")
    expect(said).to_contain_text("reaches E2")
    page.get_by_role("button", name="Live").click()
    expect(live).to_have_count(0)
    page.keyboard.press("Escape")
    expect(page.locator(".case")).to_have_count(0)


def test_a_cut_wire_shows_only_as_no_current(opened):
    page = opened("tyer")
    carry_out(page, "fault A-B break")
    carry_out(page, "B:A key blocked")
    expect(page.locator(".case-story")).to_contain_text("No current flows.")
    expect(page.locator(".case-story")).not_to_contain_text("mA")


def test_twenty_half_waves_are_not_told_one_by_one(opened):
    page = opened("siemens")
    carry_out(page, "A:B block")
    expect(page.locator(".case-story")).to_contain_text("And so on")
    assert page.locator(".case-story li").count() < 30


def test_a_run_over_several_treadles_is_one_story(opened):
    page = opened("hall")
    carry_out(page, "train 1 A C")
    carry_out(page, "drive 1 to B-100")
    story = page.locator(".case-story")
    expect(story).to_contain_text("A: Wheels press the treadle")
    expect(story).to_contain_text("B: Wheels press the treadle")
    engraving = page.locator(".engraving")
    expect(engraving).to_contain_text("mA")
    assert engraving.evaluate(CROWDED) == []


def test_a_spectator_opens_a_case(site, new_page):
    room = site.room("north-kent")
    here, there = room.posts[:2]
    keeper = room.sit(there)
    page = new_page(f"{room.url}/watch?key={room.watch_token}")
    page.get_by_role("button", name="Open the case").first.click()
    expect(page.locator(".engraving")).to_be_visible()
    keeper.act(here, "key", "blocked")
    expect(page.locator(".case-story")).to_contain_text("Black needle: blocked.")
    keeper.close()


def test_a_cabin_with_its_case_open_holds_no_english_for_a_french_keeper(site, new_page):
    page = enter(new_page(locale="fr"), site.room("yare-valley"), "buckenham")
    page.locator(".faced .open-case").click()
    expect(page.locator(".engraving")).to_be_visible()
    assert untranslated(page) == []


def test_a_keeper_in_a_room_sees_his_neighbours_current(site, new_page):
    room = site.room("north-kent")
    here, there = room.posts[:2]
    room.host("/settings", wiring=True)
    neighbour = room.sit(there)
    page = new_page(*room.cabin_url(here))
    page.get_by_role("dialog").get_by_role("button").first.click()
    page.get_by_role("button", name="Open the case").click()
    expect(page.locator(".engraving")).to_be_visible()
    neighbour.act(here, "key", "blocked")
    expect(page.locator(".case-story")).to_contain_text("Black needle: blocked.")
    expect(page.locator(".engraving .mechanism", has_text="Black needle").first).to_contain_text("blocked")
    neighbour.close()
