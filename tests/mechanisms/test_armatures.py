import pytest

from app.mechanisms.armatures import Polarised


class Works(dict):
    def ma(self, coil):
        return self[coil]


@pytest.mark.parametrize(("rest", "afterwards"), [(None, "left"), ("upright", "upright")])
def test_a_polarised_tongue_stays_where_it_was_thrown_unless_it_has_a_place_of_rest(rest, afterwards):
    tongue, works = Polarised("coil", "tongue", 10, "right", "left", rest), Works(coil=-12, tongue="right")
    tongue(works)
    assert works["tongue"] == "left"
    works["coil"] = 0
    tongue(works)
    assert works["tongue"] == afterwards
