from tests.support.lines import line
from tests.support.shifts import Shift


def test_a_computer_keeper_who_was_not_understood_beats_his_last_code_once_more():
    shift = Shift(line("cardani", 2, ("8:00", True)), "p1")
    shift.wait_until(type="heard", post="p1")
    shift.beat("p1:p0", "4")
    assert shift.heard("p1") == ["2", "2"]
    assert shift.last(type="worked", post="p0")["rule"] == "emergency.send_again"
