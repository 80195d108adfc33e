"""The escapement of a Siemens field, between a post and the one in rear."""

import pytest

from app.mechanisms.apparatus import Apparatus
from app.mechanisms.fitting import FORE, Spot
from app.systems import REGISTRY

REAR, OWN = Spot(0, FORE), Spot(1, FORE)


@pytest.fixture
def blocked():
    apparatus = Apparatus(REGISTRY["siemens"].plant((0, 3000, 6000, 9000)))
    apparatus.operate(REAR, "block", None)
    return apparatus


def surges_to_free(apparatus, sign):
    for count in range(1, 100):
        apparatus.force(REAR.prefix + "storm", (sign * (-1) ** (count - 1), 0))
        if apparatus.shown(REAR)["going"] == "clear":
            return count
    return None


@pytest.mark.parametrize(("sign", "count"), [(-1, 20), (1, 21)])
def test_alternating_surges_free_a_field(blocked, sign, count):
    assert surges_to_free(blocked, sign) == count


@pytest.mark.parametrize(("tooth", "sign"), [(20, -1), (7, 1)])
def test_an_anchor_that_an_earlier_release_saved_as_0_lies_where_its_rack_says(blocked, tooth, sign):
    blocked.load({REAR.prefix + "going_anchor": 0, REAR.prefix + "going_rack": tooth})
    assert surges_to_free(blocked, sign) == tooth


@pytest.mark.parametrize("turns", [(1, 1, 1), (7, 12), (8, 11), (3, 4, 5)])
def test_a_crank_turned_by_fits_passes_one_tooth_for_each_reversal_in_both_fields(blocked, turns):
    for reversals in turns:
        blocked.operate(OWN, "block", str(reversals))
    assert (blocked.works[OWN]["going_rack"], blocked.works[REAR]["going_rack"]) == (sum(turns), 20 - sum(turns))


def test_a_field_finished_with_turns_to_spare_is_left_alone_by_the_alarm(blocked):
    blocked.operate(OWN, "block", "7")
    blocked.operate(OWN, "block", "20")
    blocked.operate(OWN.facing, "ring", None)
    assert blocked.shown(OWN)["going"] == "blocked"
