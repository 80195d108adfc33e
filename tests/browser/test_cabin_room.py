"""All that surrounds a cabin: the start, the host's panel, the telephone, a lesson, the end and a rematch."""

import json
import re

from playwright.sync_api import expect

from app.systems import REGISTRY
from tests.browser.cabin import enter, grip, logged, through_the_door
from tests.support.harness import eventually


def test_the_clock_waits_for_a_quorum_and_the_cabin_says_for_whom(site, new_page):
    room = site.room("genoa")
    guest = enter(new_page(), room, "brignole")
    expect(guest.locator("#stopped")).to_contain_text(f"Waiting for one more player. The room’s code is {room.code}.")
    expect(guest.locator("#start")).to_be_hidden()
    expect(guest.locator("#run")).to_be_hidden()
    neighbour = room.sit("principe", "Ada")
    expect(guest.locator("#stopped")).to_contain_text("Waiting for Ada (Piazza Principe) to enter the cabin.")
    neighbour.request("ready", ready=True)
    neighbour.wait("clock", running=True)
    expect(guest.locator("#stopped")).to_be_hidden()
    neighbour.close()


def test_a_guest_is_given_the_clock_once_the_host_has_gone(site, new_page):
    room, host = site.room("genoa"), site.visitor()
    host.get(f"{room.url}?key={room.host_token}")
    seated = host.enter(host.post(f"/r/{room.code}/sit", post="principe", name="Ada"))
    guest = enter(new_page(), room, "brignole")
    expect(guest.locator("#stopped")).to_contain_text("Waiting for Ada")
    expect(guest.locator("#start")).to_be_hidden()
    seated.close()
    guest.get_by_role("button", name="Start now").click()
    expect(guest.locator("#stopped")).to_be_hidden()


def test_the_host_invites_talks_opens_the_case_and_sets_a_fault(site, new_page):
    room = site.room("genoa")
    host = enter(new_page(), room, "principe", host=True)
    host.get_by_role("button", name="Invite").click()
    host.wait_for_function("() => document.querySelector('.invite img').naturalWidth")
    host.get_by_label("Speed of the clock").select_option("4")
    eventually(lambda: logged(room, "clock", speed=4))
    host.keyboard.press("Escape")

    neighbour = room.sit("brignole")
    host.get_by_role("button", name="Telephone").click()
    host.get_by_label("Your own words").fill("<b>jk</b>")
    host.keyboard.press("Enter")
    assert neighbour.wait("talk")["text"] == "<b>jk</b>"
    expect(host.locator(".telephone li")).to_contain_text("<b>jk</b>")
    host.get_by_role("button", name="Open the case").click()
    expect(host.locator(":root[data-case] .instrument")).to_be_visible()

    host.get_by_role("button", name="Host").click()
    host.get_by_label("Fault", exact=True).select_option(label="Line wires cut: Piazza Principe → Piazza Brignole")
    host.get_by_role("button", name="Set the fault").click()
    host.get_by_role("button", name="Mend").click()
    eventually(lambda: logged(room, "repair", kind="break"))
    host.get_by_label("Players may open the case").uncheck()
    expect(host.locator(":root[data-case], .open-case:visible")).to_have_count(0)

    assert room.ask("DELETE", "/seats/principe", room.host_token).is_success
    expect(host.locator("#ended")).to_be_visible()
    neighbour.close()


def test_a_lesson_goes_step_by_step_to_its_question_and_a_rematch_is_followed(site, new_page):
    room = site.room("lesson-intervals")
    page = enter(new_page(), room, "blackheath")
    expect(page.locator("#lesson")).to_contain_text("Step 1 of")
    grip(page, "starter").click()
    expect(page.locator("#lesson")).to_contain_text("Step 2 of")
    room.run_out()
    expect(page.locator(".register")).to_contain_text("have collided.")

    page.get_by_role("button", name="Waiting ten minutes").click()
    expect(page.locator("#question .verdict")).to_contain_text("Not quite.")
    expect(page.locator("#question .right")).to_contain_text("Holding the express")
    expect(page.get_by_role("link", name="See how it went")).to_have_attribute("href", f"/r/{room.code}/debrief")
    expect(page.locator("#advice")).to_have_text("The run is over.")

    host = site.visitor()
    host.get(f"{room.url}?key={room.host_token}")
    host.post(f"/r/{room.code}/rematch")
    expect(page).to_have_url(re.compile(rf"/r/(?!{room.code})\w+"))


def test_on_a_phone_a_bell_calls_from_behind_a_paper(site, new_page):
    room = site.room("genoa")
    page, neighbour = enter(new_page(phone=True), room, "brignole"), room.sit("principe")
    page.get_by_role("button", name="Timetable").tap()
    expect(grip(page, "ring")).to_be_hidden()
    neighbour.act("brignole", "ring", "2")
    page.locator(".bay-tabs .calling").tap()
    expect(grip(page, "ring")).to_be_visible()
    neighbour.close()


def test_the_window_draws_each_systems_signals_and_a_distant_is_never_at_stop(site, new_page):
    page = enter(new_page(), site.room("genoa"), "principe")
    styles = sorted({system.signals for system in REGISTRY.values()})
    drawn = page.evaluate(
        """async (styles) => {
          const { signal } = await import("/static/js/cabin/window/signals.js");
          return styles.map((style) => signal(style, "starter").innerHTML);
        }""",
        styles,
    )
    assert len(set(drawn)) == len(styles), "a style that is not known is drawn as the usual one"
    assert (
        page.evaluate("import('/static/js/words.js').then((words) => words.sayValue('stop', 'distant'))") == "caution"
    )


def test_in_a_class_a_hand_a_notice_a_freeze_and_a_new_round_all_reach_the_cabin(site, new_page, axe):
    teacher = site.visitor()
    desk = teacher.post("/teach", scenario="lesson-cardani", size=2).url.path
    page = new_page(site.url + desk.removesuffix("/desk"), phone=True)
    page.locator("input[name=name]").fill("Ada")
    page.keyboard.press("Enter")
    through_the_door(page)
    expect(page.locator("#stopped")).to_contain_text("Waiting for a partner")
    teacher.post(f"{desk}/start")
    expect(page.locator("#stopped")).to_be_hidden()
    expect(page.locator("#run")).to_be_hidden()

    page.get_by_role("button", name="Raise hand").tap()
    expect(page.locator("#hand")).to_have_attribute("aria-pressed", "true")
    assert axe(page) == []
    teacher.post(f"{desk}/notice", text="Look at the board")
    expect(page.locator("#notice")).to_contain_text("From the teacher: Look at the board")
    page.locator("#notice button").tap()
    teacher.post(f"{desk}/switch/frozen", on=True)
    expect(page.locator("#stopped")).to_contain_text("The teacher has frozen the line.")
    grip(page, "ring").tap()
    expect(page.locator(".slip")).to_contain_text("Everything is frozen")

    teacher.post(f"{desk}/round", scenario="lesson-tyer")
    expect(page.locator("#gate-system")).to_have_text("Tyer")


def test_the_coach_stays_with_a_duty_when_another_arises_across_the_cabin(site, new_page):
    room, page, sockets = site.room("north-kent"), new_page(), []

    def listen_in(socket):
        socket.connect_to_server()
        sockets.append(socket)

    page.route_web_socket("**/socket", listen_in)
    back, post, fore = room.posts[:3]
    enter(page, room, post)
    expect(page.locator("#stopped")).to_be_visible()
    for towards, faced in (([fore], "fore"), ([back, fore], "fore"), ([back], "back")):
        due = [{"toward": each, "rule": "any", "control": "starter", "value": "clear"} for each in towards]
        sockets[0].send(json.dumps({"type": "advice", "post": post, "due": due, "awaiting": {}}))
        sockets[0].send(json.dumps({"type": "notice", "text": str(towards)}))
        expect(page.locator("#notice")).to_contain_text(str(towards))
        expect(page.locator(f".bay.{faced} .grip.pointed")).to_be_visible()
