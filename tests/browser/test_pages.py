"""The pages outside the cabin, as a visitor, a teacher and a builder meet them."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.english import untranslated
from tests.browser.flaws import flaws
from tests.files.feed import zipped
from tests.support.classes import Class

LONG_NAME = "Wolfeschlegelsteinhausenbergerdorffwelchevoralternwaren"
PUBLIC = (
    "/",
    "/join",
    "/games",
    "/lessons",
    "/incidents",
    "/teach",
    "/systems",
    "/systems/siemens",
    "/proofs",
    "/build",
)


def assert_sound(page, axe):
    assert axe(page) == [], page.url
    assert untranslated(page) == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
    # The builder's bar floats over the form until the page is scrolled to its place.
    page.evaluate("document.querySelector('.bar') && scrollTo(0, document.body.scrollHeight)")
    assert flaws(page) == [], page.url


@pytest.mark.parametrize(("phone", "locale"), [(False, "en"), (True, "de")])
def test_every_page_fits_and_passes_axe(site, new_page, axe, phone, locale):
    page, room, lesson = new_page(phone=phone, locale=locale), site.room("winwick"), Class([site, site])
    lesson.sit(LONG_NAME).act("blackheath", "starter", "clear")
    lesson.do("desk/notice", text=LONG_NAME)
    room.run_out()
    teacher, student = lesson.teacher.http.cookies["teacher"], lesson.students[LONG_NAME].http.cookies["student"]
    waiting = site.room()
    waiting.seat(waiting.posts[0], LONG_NAME)
    private = (
        f"/r/{waiting.code}?key={waiting.host_token}",
        f"/r/{room.code}/debrief?key={room.host_token}",
        lesson.path,
        f"{lesson.path}/marks?key={student}",
        *(f"{lesson.path}/{name}?key={teacher}" for name in ("desk", "roll", "report")),
    )
    for path in (*PUBLIC, *private):
        page.goto(site.url + path)
        expect(page.locator("html")).to_have_attribute("lang", locale)
        assert_sound(page, axe)


def test_the_desk_follows_a_student_live_without_losing_the_teachers_typing(site, new_page):
    teacher = new_page(f"{site.url}/teach")
    teacher.get_by_role("button", name="Open the class").click()
    teacher.get_by_text("Send a message").click()
    teacher.get_by_label("Message").fill("Well done")
    student = new_page(f"{site.url}/join?code={teacher.locator('.big-code').inner_text()}", phone=True)
    student.get_by_label("Your name").fill("Ada")
    student.get_by_role("button", name="Join").tap()
    student.get_by_role("button", name=re.compile("Enter")).tap()
    student.get_by_role("button", name="Raise hand").tap()
    expect(teacher.locator(".urgent")).to_contain_text("Hand raised")
    expect(teacher.get_by_label("Message")).to_be_focused()
    teacher.keyboard.press("Enter")
    expect(student.get_by_text("Well done").first).to_be_visible()
    teacher.get_by_role("button", name="Withdraw it").click()
    expect(student.locator("#notice")).to_be_hidden()


def test_the_builder_points_to_an_error_keeps_the_draft_and_plays_a_feed(site, new_page):
    page = new_page(f"{site.url}/build")
    cell = page.get_by_label("3, Lewisham")
    cell.fill("9.99")
    cell.press("Tab")
    expect(cell).to_have_attribute("aria-invalid", "true")
    page.reload()
    expect(page.locator("#said")).to_contain_text("'9:99' is not a time")
    page.errors.clear()
    page.get_by_text("Take a real railway’s day").click()
    page.get_by_label("GTFS feed").set_input_files({"name": "f.zip", "mimeType": "application/zip", "buffer": zipped()})
    for label, text in (("From the station", "Alder"), ("To the station", "Cedar"), ("Date", "2024-04-30")):
        page.get_by_label(label).fill(text)
    page.get_by_label("Date").press("Enter")
    expect(page.locator("#said")).to_contain_text("Posts: 4. Trains: 3.")
    page.get_by_role("button", name="Trial run").click()
    expect(page.locator("#said")).to_contain_text("brought 3 of 3 trains in")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Alder – Cedar")
