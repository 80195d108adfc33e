"""A whole shift through a real screen reader, Orca, with the clock left running. It runs only when named.

The player is told only what Orca speaks, and his keys go through the X server, where Orca sees them first.
"""

import faulthandler
import os
import re
import shutil
import subprocess
import time
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.players import ByEar, work_the_shift
from tests.support.harness import eventually

KEYSYMS = {"Enter": "Return", "Space": "space", "Tab": "Tab", ",": "comma", ".": "period", "-": "minus", "/": "slash"}
SETTINGS = {
    "orca/orca-customizations.py": """import os, orca.debug
orca.debug.debugLevel = orca.debug.LEVEL_INFO
orca.debug.debugFile = open(os.environ["XDG_DATA_HOME"] + "/orca.log", "w", buffering=1)
""",
    "speech-dispatcher/speechd.conf": 'AudioOutputMethod "alsa"\nAudioALSADevice "null"\nTimeout 2\n',
}


@pytest.fixture
def speech(tmp_path, monkeypatch):
    """Starts a desktop with Orca on it, and gives all that Orca has said."""
    for name, text in SETTINGS.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("ACCESSIBILITY_ENABLED", "1")
    log = tmp_path / "orca.log"

    def said():
        return re.findall(r"SPEECH OUTPUT: '(.*?)' ?(?:voice=\w+)?\{", log.read_text()) if log.exists() else []

    with ExitStack() as started:

        def start(*command):
            process = started.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
            started.callback(process.terminate)
            return process.stdout

        monkeypatch.setenv(
            "DISPLAY", ":" + start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x900x24").readline().strip()
        )
        bus = start("dbus-daemon", "--session", "--nofork", "--print-address").readline().strip()
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", bus)
        start("orca")
        eventually(said)
        yield said


class WithOrca(ByEar):
    def press(self, key):
        subprocess.run(["xdotool", "key", KEYSYMS.get(key, key.lower())], check=True)

    def enter(self):
        eventually(lambda: "Enter the cabin" in " ".join(self.speech()))
        super().enter()


def test_a_shift_is_worked_through_orca(site, speech):
    # The shift outlasts pytest's watchdog, and has a limit of its own.
    faulthandler.cancel_dump_traceback_later()
    room = site.room(os.environ.get("LINE", "north-kent"))
    room.host("/settings", quorum=1)
    with sync_playwright() as playwright:
        arguments = ["--force-renderer-accessibility"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), headless=False, args=arguments)
        page = browser.new_page(no_viewport=True)
        # There is no window manager to give the page the keyboard.
        eventually(lambda: subprocess.call(["xdotool", "search", "--name", "about:blank", "windowfocus"]) == 0)
        subprocess.run(["xdotool", "mousemove", "300", "400", "click", "1"], check=True)
        player = WithOrca(page, room, room.posts[1])
        player.speech = speech
        began = time.monotonic()
        work_the_shift(room, [player], 1800, wait_for_them=False)
        minutes = (time.monotonic() - began) / 60
    records = [record for record in room.records() if record.get("post") == player.post]
    actions, breaches = (sum(record["type"] == type_ for record in records) for type_ in ("worked", "breach"))
    words = len(" ".join(speech()).split())
    print(f"{minutes:.1f} minutes, {actions} actions, {breaches} breaches, {words / minutes:.0f} words a minute")
