"""Strokes given by their times, as a hand beats them."""

import pytest

from app.rules import codes
from app.words import BadInput


@pytest.mark.parametrize("times", [None, "", "0 soon", "-5 0", "1000000", " ".join(map(str, range(41)))])
def test_what_is_no_list_of_times_is_refused(times):
    with pytest.raises(BadInput, match="from 1 to 40 times"):
        codes.taps(times)


@pytest.mark.parametrize("times", ["500 250", "0 250 250"])
def test_times_that_do_not_rise_are_refused(times):
    with pytest.raises(BadInput, match="must rise"):
        codes.taps(times)
