from app.study.prover import search
from app.study.prover.moves import Trial
from app.study.prover.verdict import deadlock, prove
from app.systems import REGISTRY


def test_a_search_reports_how_many_states_it_has_found_so_far(monkeypatch):
    monkeypatch.setattr(search, "REPORT_EVERY", 20)
    reports = []
    found = prove(REGISTRY["regnault"], Trial(), progress=reports.append)
    assert len(reports) == found.states // 20 > 1
    assert reports == sorted(reports)
    assert 20 <= reports[0] < reports[-1] <= found.states


def test_a_search_for_a_deadlock_that_meets_its_limit_says_neither_yes_nor_no():
    found = deadlock(REGISTRY["regnault"], most_states=10)
    assert (found.possible, found.drill) == (None, None)
