"""Recordings in the whole-line view."""

import pytest
from playwright.sync_api import expect

from app.files.recording import write_recording
from app.reports.counterexample import drill_recording
from tests.browser.flaws import flaws
from tests.browser.spectator import expect_seq, latest_line, seq_shown, watch
from tests.support.harness import Room, eventually

CLIPPED = """() => [...document.querySelectorAll(".masthead, .transport, .tool, #mode, .panel-keeper, dialog[open]")]
  .filter((each) => each.scrollWidth > each.clientWidth + 1 || each.getBoundingClientRect().top < 0)
  .map((each) => each.id || each.className)"""


@pytest.fixture(scope="module")
def clayton(site):
    room = site.room("clayton-tunnel")
    room.run_out()
    return room


def moments_of(room):
    return [each for each in room.get("/replay").json()["moments"] if each["type"] != "repair"]


def open_drill(site, new_page, *lines):
    """Upload a drill's recording, which like a counterexample's has no seats, settings or clock."""
    recording = write_recording(drill_recording("\n".join(lines), "Drill"))
    visitor = site.visitor()
    reply = visitor.post("/games/upload", files={"file": recording})
    assert reply.status_code == 200, reply.text
    room = Room(site, reply.url.path.split("/")[2], None, visitor.http.cookies["key-host"])
    return watch(new_page, room)


def test_a_finished_run_opens_at_its_start_and_is_walked_by_keyboard(clayton, new_page, axe):
    moments = moments_of(clayton)
    page = watch(new_page, clayton)
    expect(page.locator("#mode")).to_have_text("Replay")
    expect(page.locator("#moments .moment-collision")).to_be_visible()
    expect(page.locator(".graph-paper .moment")).to_have_count(0)
    expect(page.get_by_role("button", name="Play the replay")).to_be_visible()
    body, latest = page.locator("body"), latest_line(page)

    for moment in moments:
        page.keyboard.press("n")
        expect_seq(page, moment["seq"])
        expect(latest).to_have_class(f"told told-{moment['type']}")
    page.keyboard.press("p")
    expect_seq(page, moments[-2]["seq"])

    page.keyboard.press("ArrowLeft")
    expect(body).not_to_have_attribute("data-seq", str(moments[-2]["seq"]))
    assert seq_shown(page) < moments[-2]["seq"]
    page.keyboard.press("ArrowRight")
    expect(latest).to_have_attribute("data-seq", str(moments[-2]["seq"]))

    page.locator("#scrubber").press("End")
    expect(page.locator("#commentary")).to_contain_text("The record ends here.")
    page.keyboard.press("t")
    expect(page.locator("#remark")).to_contain_text("Go back to a moment before the end")
    assert axe(page) == []

    page.get_by_role("button", name="To the start").click()
    expect(page.locator("#commentary")).not_to_contain_text("The record ends here.")
    page.get_by_role("button", name="Play the replay").click()
    expect(page.locator("#play")).to_be_focused()
    expect(page.locator("#commentary")).to_contain_text("The record ends here.")


def test_a_collision_is_marked_where_it_happened_and_gets_no_tally(clayton, new_page, axe):
    collision = moments_of(clayton)[-1]
    page = watch(new_page, clayton, f"#seq={collision['seq']}")
    expect(latest_line(page)).to_contain_text(f"collides with train {collision['other']}")
    expect(page.locator("#panorama .moment")).to_have_class("moment moment-collision")
    expect(page.locator("#paused")).to_be_visible()
    expect(page.locator("#begin")).to_be_hidden()
    page.keyboard.press("t")
    assert axe(page) == []
    page.keyboard.press("Escape")
    page.locator("#scrubber").press("End")
    expect(page.locator("#commentary")).to_contain_text("The record ends here.")
    expect(page.locator("#commentary")).not_to_contain_text("Trains arrived")


def test_a_drill_is_told_statement_by_statement_and_a_code_stays_on_its_wire_only_while_paused(site, new_page):
    statements = ["train 1 A B", "wait 1", "A:B ring 1"]
    page = open_drill(site, new_page, "line tyer A B", *statements[:2], "# The slip: <none>", statements[2])
    expect(page.locator("#mode")).to_have_text("Replay")
    told, caption = page.locator(".told-statement code"), page.locator(".wire-captions p")
    expect(told).to_have_text(statements[:1])
    page.keyboard.press("ArrowRight")
    expect(told).to_have_text(statements[1::-1])

    page.locator("#scrubber").press("End")
    expect(told).to_have_text(statements[::-1])
    expect(page.locator(".told-statement strong")).to_have_text("The slip: <none>")
    expect(caption).to_contain_text("A train is ready")
    page.set_viewport_size({"width": 1920, "height": 1080})
    expect(page.locator("#line")).to_have_css("--line-width", "1920px")
    expect(caption).to_be_visible()

    page.get_by_role("button", name="Play").click()
    expect(caption).to_be_hidden()
    eventually(lambda: page.evaluate("soundsPlayed"))


def test_a_counterexample_is_taken_over_at_the_workbench(site, new_page):
    visitor = site.visitor()
    code = visitor.post("/proofs/tyer/one-slip").url.path.split("/")[2]
    page = watch(new_page, Room(site, code, None, visitor.http.cookies["key-host"]))
    expect(page.locator("#moments .moment-hazard")).to_be_visible()
    page.keyboard.press("n")
    expect(page.locator(".told-statement strong")).to_contain_text("The slip")
    page.keyboard.press("t")
    expect(page.get_by_label("Your name")).to_have_count(0)
    page.get_by_role("button", name="Take over", exact=True).click()
    page.wait_for_url("**/systems/tyer/workbench?proof=one-slip&upto=*")


def test_a_jump_asked_for_during_a_slow_seek_follows_it(site, new_page):
    visitor = site.visitor()
    code = visitor.post("/proofs/tyer/one-slip").url.path.split("/")[2]
    page, held = new_page(), []
    page.route("**/replay/at?w=0", lambda route: held.append(route))
    page.goto(f"{site.url}/r/{code}/watch?key={visitor.http.cookies['key-host']}")
    expect(page.locator("#moments .moment-hazard")).to_be_visible()
    eventually(lambda: page.wait_for_timeout(20) or held)
    page.keyboard.press("n")
    held[0].continue_()
    expect(page.locator(".told-statement strong")).to_contain_text("The slip")


def test_a_link_to_a_moment_is_followed_even_if_the_address_is_rewritten_at_once(site, new_page):
    page = open_drill(site, new_page, "line tyer A B", "wait 720", "wait 1440", "wait 1")
    expect(page.locator("#time")).to_have_text("00:00:00")
    page.evaluate("location.hash = 'seq=999999'; history.replaceState(null, '', '#')")
    expect(page.locator("#time")).to_contain_text("00:36:0")


def test_the_speed_goes_from_a_quarter_to_32_and_scales_the_recording(site, new_page):
    page = open_drill(site, new_page, "line tyer A B", "wait 720", "wait 1440", "wait 1")
    expect(page.locator("#mode")).to_have_text("Replay")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000") + 60)
    for key, rate in (("-", 0.25), ("+", 32)):
        for _ in range(8):
            page.keyboard.press(key)
        expect(page.locator("#speed")).to_have_value(str(rate))
        page.keyboard.press("k")
        page.clock.run_for(3000)
        expect(page.get_by_role("button", name="Pause")).to_be_visible()
        expect(page.locator("#paused")).to_be_hidden()
        page.keyboard.press("k")
        assert int(page.input_value("#scrubber")) == pytest.approx(3000 * rate, rel=0.2, abs=1000)
    expect(page.locator(".told-statement code")).to_have_text(["wait 1440", "wait 720"])


@pytest.mark.parametrize("language", ["de", "fr"])
def test_no_label_is_clipped_and_a_change_of_language_keeps_the_moment(clayton, new_page, language):
    seq = moments_of(clayton)[-1]["seq"]
    page = watch(new_page, clayton, f"#seq={seq}")
    expect_seq(page, seq)
    page.keyboard.press("?")
    page.locator(f"a[hreflang={language}]").click()
    expect(page.locator("html")).to_have_attribute("lang", language)
    expect_seq(page, seq)
    expect(latest_line(page)).not_to_contain_text("collides")
    page.keyboard.press("?")
    for width, height in ((1366, 768), (1024, 768), (390, 844), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(CLIPPED) == []
    page.keyboard.press("Escape")
    assert flaws(page) == [] and all(word.strip() for word in page.locator(".tool:visible").all_inner_texts())
    expect(page.locator("#panels")).to_be_in_viewport(ratio=0.99)
    page.locator("#turn-over").click()
    for part in ("#graph", ".commentary"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_a_copied_link_opens_that_moment_in_that_cabin_for_someone_else(clayton, new_page):
    hazard = next(each for each in moments_of(clayton) if each["type"] == "hazard")
    page = watch(new_page, clayton, f"#seq={hazard['seq']}", permissions=["clipboard-read", "clipboard-write"])
    expect(page.locator("#panorama .moment-hazard")).to_have_count(1)
    page.locator(f"[data-post={hazard['post']}] .panel-door").click()
    page.keyboard.press("c")
    expect(page.locator("#remark")).to_have_text("The link is copied.")

    other = new_page(page.evaluate("navigator.clipboard.readText()"))
    expect_seq(other, hazard["seq"])
    expect(other.locator("#visit-title")).to_contain_text("Clayton Tunnel South")


@pytest.mark.parametrize(
    ("more", "held", "hazards"),
    [((), "train 2.", 0), (("B:A home clear", "drive 2 to B-250"), "train 1, 2.", 1)],
)
def test_a_train_inside_a_home_at_stop_is_out_of_the_section_until_another_follows_it_in(
    site, new_page, more, held, hazards
):
    first = ("line tyer A B", "A:B starter clear", "B:A home clear", "train 1 A B", "drive 1 to B-50", "B:A home stop")
    page = open_drill(site, new_page, *first, "train 2 A B", "drive 2 to A+1000", *more)
    expect(page.locator("#time")).to_have_text("00:00:00")
    page.evaluate("location.hash = 'seq=999999'")
    expect(page.locator("#time")).not_to_have_text("00:00:00")
    expect(page.get_by_label(f"From A to B: {held}", exact=True)).to_be_visible()
    expect(page.locator("#moments .moment-hazard")).to_have_count(hazards)
