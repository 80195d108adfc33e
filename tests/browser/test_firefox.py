"""The main flow in Firefox: two windows pass a Genoa train, one by keyboard and one by mouse."""

import shutil

from tests.browser.cabin import logged
from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.firefox import Window, firefox
from tests.support.harness import leave_out

STEP = "#advice .step"


def test_two_firefox_windows_pass_a_train(site, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        leave_out("Firefox was not found, so the cabin was not tried in it. Install firefox-esr.")
    room = site.room("genoa")
    room.host("/clock", running=True)
    room.host("/clock", running=False)
    with firefox(program, tmp_path) as session:
        sender = Window(session, DESKTOP, room.cabin_url("principe"))
        receiver = Window(session, PHONE, room.cabin_url("brignole"))
        for window in (sender, receiver):
            window.find(".face")
            window.click("#enter:enabled")

        sender.find(STEP, "Offer the train")
        sender.press("6")
        receiver.click(".code.pointed")
        receiver.click('.grip.pointed[data-value="consenso"]')
        receiver.click('.grip.pointed[data-control="ring"]')
        sender.find(STEP, "Pull the starter")
        sender.press("k")
        sender.find(".signal.clear")
        room.host("/clock", running=True, speed=32)

        sender.find(STEP, "back to stop")
        room.host("/clock", running=False)
        sender.press("k")
        sender.press("j")
        receiver.click('.grip.pointed[data-value="blocato"]')
        receiver.click('.grip.pointed[data-control="ring"]')
        sender.find(".caption", "Section blocked")
        receiver.click('.grip[data-control="home"]')
        room.host("/clock", running=True, speed=256)
        receiver.click(".for-register")
        receiver.find(".register", "Train 101 is complete, with tail lamp.")

        assert sender.evaluate("document.documentElement.scrollHeight")["value"] == DESKTOP["height"]
        assert session.errors == []
    assert not logged(room, "hazard")
