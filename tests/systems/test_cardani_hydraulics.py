"""What a drill cannot show of the hydraulics: how long the treadle takes to open, and which slot has a gland."""

import pytest

from app.study.drill import Drill, run_drill
from app.words import BadInput


@pytest.mark.parametrize(("after_ms", "needle"), [(3500, "between"), (4500, "clear")])
def test_the_treadle_pushes_a_consent_back_for_four_seconds_after_the_last_wheel(after_ms, needle):
    drill = Drill(["line", "cardani", "A", "B"])
    for statement in ("train 1 A B", "B:A crank consenso", "B:A ring 1", "A:B starter clear"):
        drill.do(statement.split())
    railway, spot = drill.railway, drill.scenario.spot
    railway.order_train("1", 1000)
    railway.settle()
    while railway.trains()[0].place_m < 120:  # The treadle lies at 20 m, and the train is 100 m long.
        railway.advance(railway.now_ms + 100)
    railway.advance(railway.now_ms + after_ms)
    railway.work(spot("B", "A"), "ring", None)
    assert railway.shown(spot("A", "B"))["going"] == needle


@pytest.mark.parametrize("system", ["cardani", "cardani-single"])
@pytest.mark.parametrize("fault", ["gland", "slack"])
def test_the_mechanical_slot_has_no_gland_to_fail(system, fault):
    assert run_drill(f"line {system} A B\nfault A:B {fault}") == []
    with pytest.raises(BadInput, match=fault):
        run_drill(f"line {system} A B slot=mechanical\nfault A:B {fault}")
