"""People work trains from the cabin page, by mouse and by touch, over a network that is not perfect."""

import gzip

import pytest
from playwright.sync_api import expect

from tests.browser.cabin import advised, enter, grip, logged, scrolls, through_the_door
from tests.support.harness import eventually

NOTE_BELLS = """
window.bells = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (when) {
  if (this.buffer.duration > 1.5) bells.push(when);
  start.call(this, when);
};
"""


def test_two_browsers_pass_a_train_by_clicking_and_tapping(site, new_page):
    room = site.room("genoa")
    sender = enter(new_page(), room, "principe", host=True)
    receiver = enter(new_page(phone=True), room, "brignole")
    sender.get_by_role("button", name="Stop the clock").click()
    expect(receiver.locator("#stopped")).to_contain_text("The clock is stopped")

    advised(sender, "Offer the train")
    sender.locator(".code.pointed").click()
    expect(receiver.locator(".caption")).to_contain_text("Will you take a train?")
    receiver.locator(".code.pointed").tap()
    advised(receiver, "to Consenso")
    grip(receiver, "crank", "consenso").tap()
    advised(receiver, "one more stroke")
    grip(receiver, "ring").tap()
    advised(sender, "Pull the starter")
    grip(sender, "starter").click()
    expect(sender.locator(".signal.clear")).to_have_count(1)
    room.host("/clock", speed=32)
    sender.locator("#start").click()

    advised(sender, "back to stop")
    room.host("/clock", running=False)
    grip(sender, "starter").click()
    grip(sender, "ring").click()
    advised(receiver, "to Blocato")
    grip(receiver, "crank", "blocato").tap()
    grip(receiver, "crank", "normale").tap()
    expect(receiver.locator(".slip")).to_contain_text("The crank is latched")
    grip(receiver, "ring").tap()
    expect(sender.locator(".caption")).to_contain_text("Section blocked")
    grip(receiver, "home").tap()
    room.host("/clock", running=True, speed=256)

    receiver.get_by_role("button", name="Register").tap()
    expect(receiver.locator(".register")).to_contain_text("Train 101 is complete, with tail lamp.")
    assert not logged(room, "hazard")
    assert not logged(room, "overran")
    assert not scrolls(sender)
    assert not scrolls(receiver)


def test_offline_a_control_is_refused_for_good_and_a_reload_finds_all_as_it_was(site, new_page):
    room = site.room("genoa")
    page, neighbour = enter(new_page(), room, "brignole"), room.sit("principe")
    grip(page, "crank", "consenso").click()
    expect(grip(page, "crank", "consenso")).to_have_attribute("aria-pressed", "true")

    page.context.set_offline(True)
    expect(page.locator("#link")).to_contain_text("No connection")
    grip(page, "starter").click()
    expect(page.locator(".slip")).to_have_text("You are offline, so that was not done.")
    neighbour.act("brignole", "ring", "2")
    page.context.set_offline(False)
    expect(page.locator("#link")).to_be_hidden()
    expect(page.locator(".register li")).to_contain_text(["Crank", "Will you take a train?"])
    register = page.locator(".register").text_content()

    page.reload()
    through_the_door(page)
    expect(grip(page, "crank", "consenso")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".register")).to_have_text(register)
    assert not logged(room, "worked", control="starter")
    assert not logged(room, "locked", control="starter")
    page.errors[:] = [error for error in page.errors if "ERR_INTERNET_DISCONNECTED" not in error]
    neighbour.close()


def test_the_bell_keeps_the_senders_rhythm_under_jitter(site, new_page):
    room, page = site.room("genoa"), new_page()
    page.add_init_script(NOTE_BELLS)
    enter(page, room, "brignole")
    sent_ms = [0, 250, 500, 1300, 1550]
    for delays_ms in ([0, 150, 0, 150, 20], [150, 0, 140, 0, 150]):
        due_ms = page.evaluate(
            """async ([sent, delays]) => {
              const rhythm = new (await import("/static/js/sound/rhythm.js")).Rhythm();
              return sent.map((at, n) => at + delays[n] + rhythm.stroke(at, n === 0, 1, at + delays[n]));
            }""",
            [sent_ms, delays_ms],
        )
        assert [ms - due_ms[0] for ms in due_ms] == sent_ms

    # The worst jitter of all: a whole code in one bunch.
    sender = room.sit("principe")
    for ms in sent_ms:
        sender.send(type="act", id=str(ms), toward="brignole", control="ring", at=10_000 + ms)
    expect(page.locator(".caption")).to_contain_text("Heard 3-2")
    sounded_s = page.evaluate("bells")
    assert [1000 * (each - sounded_s[0]) for each in sounded_s] == pytest.approx(sent_ms, abs=50)
    sender.close()


def test_a_seal_asks_first_and_a_crank_let_go_early_does_part_of_its_work(site, new_page):
    room = site.room("buckau")
    page = enter(new_page(), room, room.posts[0])
    grip(page, "seal").click()
    page.get_by_role("button", name="Leave it").click()

    crank = page.locator(".faced .crank").first
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 2)
    crank.hover()
    page.mouse.down()
    page.clock.run_for(600)
    crank.dispatch_event("pointercancel")
    [worked] = eventually(lambda: logged(room, "worked", post=room.posts[0]))
    assert worked["control"] == crank.get_attribute("data-control")
    assert 0 < int(worked["value"]) < 20
    expect(page.locator(".slip")).to_contain_text("Let go too soon")


def test_the_first_load_is_small_and_asks_no_other_host(site, new_page):
    page, asked = new_page(), []
    page.on("request", lambda request: asked.append(request))
    enter(page, site.room("genoa"), "principe")
    assert all(request.url.startswith(site.url) for request in asked)
    replies = [request.response() for request in asked]
    assert sum(len(gzip.compress(reply.body())) for reply in replies if reply.ok) < 300_000


def test_a_player_who_comes_back_is_told_that_the_computer_stood_in(site, new_page):
    room = site.room()
    page = enter(new_page(), room, room.posts[0])
    room.host("/clock", running=True)
    expect(page.locator("#stopped")).to_be_hidden()
    page.context.set_offline(True)
    eventually(lambda: any(each.get("person") is False for each in room.records()))
    page.context.set_offline(False)
    expect(page.locator("#notice")).to_contain_text("A computer keeper worked your post")
    page.errors.clear()
