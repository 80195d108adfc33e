"""What the pages that refresh themselves do while the server is away."""

import re
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from playwright.sync_api import Page, Route, expect

from app.locales import tongue
from app.store.database import UNAVAILABLE
from app.web.pages.rendering import ENVIRONMENT
from tests.browser.cabin import enter
from tests.browser.english import untranslated
from tests.node.test_cluster import answers
from tests.support.classes import Class
from tests.support.harness import TOP, Site, eventually, free_port, leave_out

NewPage = Callable[..., Page]
POLLS = re.compile(r"/(lines|seats|list|round\?after=\d+)$")
LONGEST_POLL_MS = 4000
FAILURES: dict[str, Callable[[Route], None]] = {
    "an empty 502": lambda route: route.fulfill(status=502),
    "an empty 503": lambda route: route.fulfill(status=503),
    "a proxy's 504 page": lambda route: route.fulfill(status=504, content_type="text/html", body="<h1>Gateway</h1>"),
    "a proxy with no route": lambda route: route.fulfill(status=404, body="404 page not found"),
    "no network": lambda route: route.abort(),
    "a hang": lambda route: None,
}


def desk_url(lesson: Class) -> str:
    return f"{lesson.path}/desk?key={lesson.teacher.http.cookies['teacher']}"


def with_clock(new_page: NewPage, address: str, **options: Any) -> Page:
    """A page whose timers the test can hurry."""
    page = new_page(**options)
    page.clock.install()
    page.goto(address)
    expect(page.locator("[hx-get]")).to_have_attribute("data-htmx-powered", "true")
    return page


def hurry_until(page: Page, *, warned: bool) -> None:
    def settled() -> bool:
        page.clock.fast_forward(LONGEST_POLL_MS)
        page.wait_for_timeout(100)
        return page.get_by_role("alert").filter(has=page.locator(".toast")).count() == warned

    eventually(settled)


@pytest.fixture(scope="module")
def polling(site: Site) -> dict[str, str]:
    """The address of each template that polls."""
    lesson, waiting, played = Class([site, site]), site.room(), site.room()
    lesson.join("Ada")
    for post in played.posts[:2]:
        keeper = played.sit(post, post)
        keeper.request("ready", ready=True)
        keeper.close()
    played.run_out()
    return {
        "class/desk.html": site.url + desk_url(lesson),
        "class/marks.html": f"{site.url}{lesson.path}/marks?key={lesson.students['Ada'].http.cookies['student']}",
        "room.html": waiting.url,
        "debrief.html": f"{played.url}/debrief?key={played.host_token}",
        "games.html": f"{site.url}/games",
    }


def test_every_template_that_uses_htmx_is_tried_here(polling: dict[str, str]) -> None:
    folder = TOP / "templates"
    pages = {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in folder.rglob("*.html")}
    assert {name for name, text in pages.items() if " hx-" in text} == set(polling)


@pytest.mark.parametrize("template", ["class/desk.html", "class/marks.html", "room.html", "debrief.html", "games.html"])
def test_a_page_keeps_what_it_had_and_warns_until_the_server_is_back(
    new_page: NewPage, polling: dict[str, str], template: str
) -> None:
    page = with_clock(new_page, polling[template])
    polled = page.locator("[hx-get]")
    for name, fail in FAILURES.items():
        before = polled.inner_text()
        page.route(POLLS, fail)
        hurry_until(page, warned=True)
        expect(page.get_by_text("This page is out of date.")).to_be_in_viewport()
        assert polled.inner_text() == before, name
        page.unroute(POLLS)
        hurry_until(page, warned=False)
    page.errors.clear()


@pytest.mark.parametrize("template", ["class/desk.html", "debrief.html"])
def test_the_servers_own_refusal_is_shown(
    site: Site, new_page: NewPage, polling: dict[str, str], template: str
) -> None:
    page = with_clock(new_page, polling[template])
    page.route(POLLS, lambda route: route.continue_(url=f"{site.url}/nowhere"))
    page.clock.fast_forward(LONGEST_POLL_MS)
    expect(page.locator("[hx-get]")).to_have_text("There is no such page.")
    expect(page.locator("#lost")).to_be_empty()
    page.errors.clear()


@pytest.mark.parametrize("locale", ["de", "fr"])
def test_the_servers_own_503_gives_its_reason_once_in_the_readers_language(
    new_page: NewPage, polling: dict[str, str], axe: Callable[[Page], list[Any]], locale: str
) -> None:
    page = with_clock(new_page, polling["class/desk.html"], phone=True, locale=locale)
    reason = tongue(locale).say(UNAVAILABLE)
    body = ENVIRONMENT.get_template("parts/problem.html").render(problem=reason)
    page.route(POLLS, lambda route: route.fulfill(status=503, content_type="text/html; charset=utf-8", body=body))
    hurry_until(page, warned=True)
    expect(page.locator("#lost")).to_contain_text(reason)
    expect(page.locator("[hx-get]")).to_contain_text("Ada")
    warning = page.locator("#lost .toast").element_handle()
    for _ in range(2):
        with page.expect_response(POLLS):
            page.clock.fast_forward(LONGEST_POLL_MS)
    assert warning.evaluate("toast => toast.isConnected"), "a screen reader would say it again at every poll"
    assert untranslated(page) == [] and axe(page) == []
    page.errors.clear()


def test_the_hosts_panel_says_that_a_change_met_a_proxys_error(site: Site, new_page: NewPage) -> None:
    page = enter(new_page(), site.room(), "principe", host=True)
    page.get_by_role("button", name="Host").click()
    expect(page.locator("#set-fault option").first).to_be_attached()
    page.route("**/settings", FAILURES["an empty 502"])
    page.get_by_label("Skip dead time").click()
    expect(page.locator("#host-says")).to_have_text("The server cannot be reached.")
    page.errors.clear()


@pytest.fixture
def proxied(tmp_path: Path) -> Iterator[tuple[Site, str]]:
    """A server, and the address of a real Caddy in front of it."""
    if not (program := shutil.which("caddy")):
        leave_out("Caddy is not installed, so the desk was not tried behind a proxy.")
    with Site(tmp_path) as node:
        url = f"http://127.0.0.1:{free_port()}"
        environment = {"SITE": url, "NODES": f"127.0.0.1:{node.port}", "BIND": "127.0.0.1", "HOME": str(tmp_path)}
        command = [program, "run", "--config", TOP / "deploy" / "Caddyfile"]
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as caddy:
            try:
                eventually(lambda: answers(f"{url}/healthz"))
                yield node, url
            finally:
                caddy.kill()


def test_the_desk_behind_caddy_outlasts_a_stopped_server(new_page: NewPage, proxied: tuple[Site, str]) -> None:
    node, url = proxied
    lesson = Class([node, node])
    lesson.join("Ada")
    desk, acting = new_page(url + desk_url(lesson)), new_page(url + desk_url(lesson))
    node.stop()
    with acting.expect_navigation() as sent, desk.expect_response(lambda reply: reply.status >= 502):
        acting.get_by_role("button", name="Freeze everyone").click(no_wait_after=True)
    expect(desk.locator("[hx-get]")).to_contain_text("Ada")
    expect(desk.get_by_role("alert")).to_contain_text("This page is out of date. The server does not answer.")
    assert sent.value.status in (502, 503)
    expect(acting.get_by_text("What you sent may not have arrived.")).to_be_visible()
    node.start()
    lesson.join("Brunel")
    expect(desk.locator("[hx-get]")).to_contain_text("Brunel")
    expect(desk.locator("#lost")).to_be_empty()
    desk.errors.clear()
    acting.errors.clear()
