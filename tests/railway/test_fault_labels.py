import pytest

from app.railway.faults import fault_label
from app.words import say
from tests.support.lines import line


@pytest.mark.parametrize(("kind", "words"), [("break", "Line wires cut"), ("gland", "Slot gland too tight")])
def test_a_fault_is_named_whether_it_is_common_or_the_systems_own(kind, words):
    assert say(fault_label(line("cardani", 2), {"kind": kind})) == words


def test_a_logged_fault_that_the_apparatus_no_longer_has_goes_by_its_kind():
    assert fault_label(line("tyer", 2), {"kind": "gland"}) == "gland"
