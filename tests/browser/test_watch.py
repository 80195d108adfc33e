"""The whole-line view of a live game."""

import re

from playwright.sync_api import expect

from tests.browser.english import untranslated
from tests.browser.flaws import flaws
from tests.browser.spectator import expect_seq, latest_line, seq_shown, state_shown, watch
from tests.support.harness import eventually

COUNT_PULSES = """() => {
  window.pulses = 0;
  new MutationObserver(() => (window.pulses += document.querySelectorAll(".pulse").length))
    .observe(document.getElementById("panorama"), { childList: true, subtree: true });
}"""


def test_a_spectator_sees_keepers_codes_instruments_trains_and_faults(site, new_page, axe):
    room = site.room("north-kent")
    first, second = room.posts[:2]
    page = watch(new_page, room)
    expect(page.locator(".panel .instrument svg")).to_have_count(8)

    keeper = room.sit(second, "<b>Ada</b>")
    expect(page.locator(f"[data-post={second}] .panel-keeper")).to_have_text("<b>Ada</b>")
    page.evaluate(COUNT_PULSES)
    keeper.act(first, "ring", "1")
    expect(page.locator(".wire-captions [data-way=back]")).to_have_text("1A train is ready")
    assert page.evaluate("pulses") > 0
    expect(page.locator("#commentary")).to_contain_text("Lewisham rings 1 to New Cross: A train is ready")
    going = page.locator(f"[data-post={first}] .stand-readings div", has_text="Trains going").locator("dd")
    expect(going).to_have_text("clear")
    keeper.act(first, "key", "blocked")
    expect(going).to_have_text("blocked")

    room.host("/faults", kind="break", post=second, toward=room.posts[2])
    expect(page.locator(f"[data-post={second}] .panel-faults")).to_have_text("Line wires cut")
    expect(page.locator(".graph-paper .moment-fault")).to_have_count(1)
    room.host("/repair")
    expect(page.locator(".panel-faults li")).to_have_count(0)

    drawn_px = float(page.get_attribute("clipPath[id^=graph-past] rect", "width"))
    keeper.act(first, "key", "clear")
    room.ask("DELETE", f"/seats/{second}", room.host_token)
    room.host("/clock", running=True, speed=16)
    expect(page.locator("#panorama")).to_have_attribute("aria-label", re.compile("From New Cross to Lewisham: train 1"))
    room.host("/clock", running=False)
    expect(page.locator("#mode")).to_have_text("Live · Clock stopped")
    expect(page.locator("#panorama [data-train='1']")).to_be_visible()
    expect(page.locator(".graph-paper .graph-run").first).to_be_attached()
    assert float(page.get_attribute("clipPath[id^=graph-past] rect", "width")) > drawn_px
    assert flaws(page) == []
    assert axe(page) == []


def test_looking_back_is_not_pulled_forward(site, new_page):
    room = site.room("north-kent")
    keeper, toward = room.sit(room.posts[0]), room.posts[1]
    page = watch(new_page, room)
    latest = latest_line(page)
    keeper.act(toward, "key", "blocked")
    expect(page.locator("#commentary")).to_contain_text("Block keys → blocked")
    # Each action ends in a breach, so the page has then shown all that came of it.
    expect(latest).to_have_class("told told-breach")
    expect(page.locator("#panorama [data-train='1']")).to_be_attached()
    as_seen_live = state_shown(page)
    keeper.act(toward, "home", "clear")
    expect(page.locator("#commentary")).to_contain_text("Home lever → clear")
    expect(page.locator(".told-breach")).to_have_count(2)
    assert state_shown(page) != as_seen_live

    page.locator(".told", has_text="Block keys").click()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#commentary")).not_to_contain_text("Home lever")
    eventually(lambda: state_shown(page) == as_seen_live)
    expect(page.locator("#mode")).to_have_text("Looking back")
    held = seq_shown(page)
    room.host("/faults", kind="battery", post=toward, value=30)
    expect(page.locator("#moments .moment-fault")).to_have_count(1)
    expect_seq(page, held)
    expect(page.locator(".panel-faults li")).to_have_count(0)

    page.get_by_role("button", name="Back to live").click()
    expect(page.locator(".panel-faults li")).to_have_text("Weak batteries")
    expect(latest).to_contain_text("Weak batteries")


def test_the_longest_list_of_readings_is_shown_whole_and_in_german(site, new_page):
    page = watch(new_page, site.room("lesson-absolute-block"), locale="de")
    expect(page.locator(".stand-readings").first).to_be_visible()
    assert flaws(page) == untranslated(page) == []


def test_a_line_worked_by_time_interval_shows_its_sand_glass(site, new_page):
    room = site.room("lesson-intervals")
    page = watch(new_page, room)
    glass = page.locator("[data-post=blackheath] .sandglass")
    expect(page.locator("#system")).to_have_text("Time intervals")
    expect(glass).to_have_text("3 minutes")
    expect(page.locator(".stand-place button")).to_have_count(0)
    expect(page.locator("[data-post=blackheath] dt")).to_have_text(["Starting signal", "Home signal"])

    room.sit("blackheath").act("charlton", "starter", "clear")
    room.host("/clock", running=True, speed=16)
    expect(glass).to_have_text("Wait 3:00")
    room.host("/clock", running=False)
    page.reload()
    expect(glass).to_have_text("Wait 3:00")


def test_a_spectator_steps_into_a_cabin_hears_it_opens_the_case_and_can_work_nothing(site, new_page, axe):
    room = site.room("north-kent")
    page = watch(new_page, room, f"#post={room.posts[1]}", phone=True)
    expect(page.locator("#visit-title")).to_have_text("Lewisham · Computer keeper")
    expect(page.locator("#visited .faced .face").first).to_be_visible()
    assert page.locator(".grip, button.code").count() == 0
    page.get_by_role("button", name="Sound").click()
    room.sit(room.posts[2]).act(room.posts[1], "ring", "1")
    eventually(lambda: page.evaluate("soundsPlayed"))
    expect(page.locator("#visited .faced")).to_contain_text("A train is ready")
    assert flaws(page) == []
    assert axe(page) == []

    page.get_by_role("button", name="The whole line").click()
    page.get_by_role("button", name="Open the case at Lewisham, towards Blackheath").click()
    expect(page.locator(".case .engraving")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_public_game_is_watched_without_a_key_and_its_delay_hides_what_is_new(site, new_page):
    room = site.room("north-kent")
    room.host("/settings", public=True, delay_s=600)
    room.host("/faults", kind="break", post=room.posts[0], toward=room.posts[1])
    page = new_page(f"{room.url}/watch")
    expect(page.locator("#mode")).to_contain_text("Delayed by 600 s")
    page.get_by_role("button", name="To the start").click()
    expect(page.locator("#mode")).to_have_text("Looking back")
    expect(page.locator(".moment-fault")).to_have_count(0)
    expect(page.get_by_role("button", name="Take over from here")).to_be_hidden()
    page.keyboard.press("l")
    room.host("/settings", delay_s=0)
    expect(page.locator(".panel-faults li")).to_have_text("Line wires cut")


def test_a_view_that_is_delayed_or_closed_says_so_and_comes_back_by_itself(site, new_page, axe):
    room = site.room("north-kent")
    page = watch(new_page, room)
    page.locator(".stand button").first.click()
    expect(page.locator(".case")).to_be_visible()
    room.host("/settings", delay_s=60)
    expect(page.locator("#mode")).to_contain_text("Delayed by 60 s")
    expect(page.locator(".case")).to_have_count(0)
    page.locator(".stand button").first.click()
    expect(page.locator("#remark")).to_have_text("The case stays shut in a delayed view.")
    room.host("/settings", watch=False)
    expect(page.locator("#curtain")).to_contain_text("The host has closed this game to spectators.")
    expect(page.locator("#panorama")).to_be_hidden()
    assert axe(page) == []

    with page.expect_websocket() as knock:
        pass
    eventually(lambda: page.evaluate("true") and knock.value.is_closed())
    room.host("/settings", watch=True)
    expect(page.locator("#panorama")).to_be_visible()
