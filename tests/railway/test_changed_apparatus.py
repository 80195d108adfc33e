"""A saved railway is loaded by a release whose apparatus is not the same."""

from dataclasses import replace

from app.railway import saving
from app.systems import REGISTRY
from tests.support.lines import line
from tests.support.shifts import Shift


def test_a_treadle_that_was_down_at_the_save_and_is_gone_today_does_not_stop_the_run(monkeypatch):
    regnault = REGISTRY["regnault"]

    def fit_with_a_slow_treadle(fitting):
        regnault.fit(fitting)
        fitting.treadle("slow", "going", 20, hold_ms=120_000)

    with monkeypatch.context() as patch:
        patch.setitem(REGISTRY, "regnault", replace(regnault, fit=fit_with_a_slow_treadle))
        shift = Shift(line("regnault", 2, ("8:00", True)))
        shift.wait_until(type="left")
        shift.wait(60)
        saved = saving.save(shift.railway)
    railway = saving.load(shift.scenario, saved)
    railway.advance(railway.now_ms + 600_000)
    assert railway.tally()["arrived"] == 1
