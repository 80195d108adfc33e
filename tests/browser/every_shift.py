"""A whole shift on every bundled line, by ear and by touch. It is too long for CI, so it runs only when named."""

import faulthandler

import pytest

from app.scenarios import FILES, find_scenario
from tests.browser.flaws import flaws
from tests.browser.players import ByEar, ByTouch, work_the_shift

SHIFTS = [name for name in FILES if find_scenario(name).kind == "shift"]


@pytest.mark.parametrize("line", SHIFTS)
def test_a_shift_is_worked_by_ear_and_by_touch_without_sound(site, new_page, line):
    # A shift may outlast pytest's watchdog, and has a limit of its own.
    faulthandler.cancel_dump_traceback_later()
    room = site.room(line)
    room.host("/clock", speed=128)
    by_ear = ByEar(new_page(reduced_motion="reduce"), room, room.posts[0])
    by_touch = ByTouch(new_page(phone=True, reduced_motion="reduce"), room, room.posts[1])
    work_the_shift(room, [by_ear, by_touch], 900)
    assert flaws(by_ear.page) == flaws(by_touch.page) == []
