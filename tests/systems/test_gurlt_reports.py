"""A Gurlt post has one key, which its keeper reaches from either side."""

import pytest

from tests.support.lines import line
from tests.support.shifts import Shift


@pytest.mark.parametrize(("track", "breaches"), [("1", 0), ("2", 1)])
def test_a_train_may_be_reported_from_the_other_side_of_the_post_but_only_on_its_own_track(track, breaches):
    shift = Shift(line("gurlt", 3, ("8:00", True)), "p1")
    shift.wait_until("p1", type="arrived", post="p1")
    assert "gurlt.report" in shift.due("p1")
    shift.work("p1:p2", "report", track)
    assert shift.railway.tally()["breaches"] == breaches
    assert ("gurlt.report" in shift.due("p1")) == bool(breaches)
