"""The author of a new system need write nothing but its duties."""

from dataclasses import replace

from app.rules.rulebook import Rulebook
from app.rules.signals import work_home, work_starter
from app.systems import REGISTRY
from tests.support.lines import line
from tests.support.shifts import Shift


class DutiesAlone(Rulebook):
    def duties(self, desk):
        yield from work_starter(desk, granted=desk.going is not None)
        yield from work_home(desk, announced=False)


def test_a_rulebook_of_duties_alone_coaches_a_train_through_and_awaits_nothing(monkeypatch):
    monkeypatch.setitem(REGISTRY, "regnault", replace(REGISTRY["regnault"], rulebook=DutiesAlone()))
    shift = Shift(line("regnault", 2, ("8:00", True)), "p0")
    shift.wait_until("p0", type="finished", arrived=1, breaches=0)
    assert not any(advice["awaiting"] for advice in shift.found(type="advice"))
