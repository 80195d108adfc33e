import pytest
from pydantic import ValidationError

from tests.support.lines import line
from tests.support.shifts import Shift, changed

OERLIKON = line("hipp", 3, ("8:00", True))


def test_the_check_clock_gives_as_many_as_twelve_strokes():
    shift = Shift(changed(OERLIKON, options={"strokes": 12}))
    shift.finish()
    assert shift.heard("p0") == ["12"]


@pytest.mark.parametrize("strokes", [0, 13])
def test_a_number_of_strokes_that_the_clock_cannot_give_is_refused(strokes):
    with pytest.raises(ValidationError, match="'strokes' takes a number from 1 to 12"):
        changed(OERLIKON, options={"strokes": strokes})
