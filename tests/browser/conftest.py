import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.harness import TOP, leave_out

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
AXE = TOP / "node_modules" / "axe-core" / "axe.min.js"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    """Playwright keeps an event loop running, so it must be gone before other files' tests start their own."""
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None))
        except Error:
            leave_out("Chromium was not found, so no browser test ran. Install it, or set CHROMIUM to its path.")
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Each page is a separate browser. A console error fails the test, unless it is taken out of `page.errors`."""
    pages = []

    def open_page(*addresses, phone=False, **options):
        context = browser.new_context(viewport=PHONE if phone else DESKTOP, has_touch=phone, **options)
        page = context.new_page()
        page.errors = []
        page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        pages.append(page)
        for address in addresses:
            page.goto(address)
        return page

    yield open_page
    errors = [error for page in pages for error in page.errors]
    for page in pages:
        page.context.close()
    assert errors == []


@pytest.fixture
def axe():
    """The serious and critical faults of a page."""
    if not AXE.exists():
        leave_out("axe was not found, so accessibility was not checked. Install Node.js and run npm install.")

    def check(page):
        page.evaluate(AXE.read_text(encoding="utf-8"))
        faults = page.evaluate("axe.run({preload: false})")["violations"]
        serious = [fault for fault in faults if fault["impact"] in ("serious", "critical")]
        return [(fault["id"], node["html"][:160]) for fault in serious for node in fault["nodes"]]

    return check
