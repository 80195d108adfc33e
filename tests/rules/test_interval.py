"""Working by time interval, on lines that lack some of the usual levers."""

from dataclasses import replace

from app.mechanisms.signals import hand_signal
from app.systems import REGISTRY
from tests.support.lines import line
from tests.support.shifts import Shift, changed


def test_posts_with_no_home_signal_work_by_their_starters_alone():
    shift = Shift(changed(line("rodary", 2, ("8:00", True)), working="interval"))
    assert shift.finish()["arrived"] == 1
    assert [event["rule"] for event in shift.found(type="worked")] == ["signal.clear_starter", "signal.replace_starter"]


def test_a_one_way_line_needs_starters_only_where_trains_leave(monkeypatch):
    def fit(fitting):
        hand_signal(fitting, "starter" if fitting.site.sends else "home")

    monkeypatch.setitem(REGISTRY, "regnault", replace(REGISTRY["regnault"], fit=fit, track="one-way"))
    shift = Shift(changed(line("regnault", 2, ("8:00", True), ("8:01", True)), working="interval"))
    assert shift.finish()["arrived"] == 2
    first, second = shift.found(type="left")
    assert second["t"] - first["t"] >= 180_000
