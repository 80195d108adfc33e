"""What is different when a person has the post."""

import pytest

from tests.support.lines import line
from tests.support.shifts import Shift, changed


def test_a_person_who_answers_before_the_closing_silence_has_heard_the_code():
    shift = Shift(line("cardani", 2, ("8:00", True)), "p0", "p1")
    for _ in range(2):
        shift.work("p0:p1", "ring")
        shift.wait(0.3)
    assert shift.heard("p1") == []
    shift.work("p1:p0", "crank", "consenso")
    assert shift.heard("p1") == ["2"]
    assert shift.last(type="worked", post="p1")["rule"] == "cardani.to_consenso"
    assert shift.railway.tally()["breaches"] == 0


def test_taking_a_seat_that_he_already_has_gives_a_person_no_more_time():
    shift = Shift(line("cardani", 2, ("8:00", True)), "p0")
    assert shift.due("p0") == ["cardani.offer"]
    shift.wait(40)
    shift.put("seat", post="p0", person=True)
    shift.wait(30)
    assert [breach["rule"] for breach in shift.found(type="breach")] == ["cardani.offer"]


@pytest.mark.parametrize(("people", "lever"), [([], "clear"), (["p1"], "stop")])
def test_a_planned_slip_is_made_by_a_computer_keeper_but_never_for_a_person(people, lever):
    slip = {"at": "7:50:10", "post": "p1", "toward": "p0", "control": "starter", "value": "clear"}
    shift = Shift(changed(line("tyer", 2, ("8:00", True)), start="7:50", slips=[slip]), *people)
    shift.wait(10)
    assert shift.shown("p1:p0", "starter") == lever
