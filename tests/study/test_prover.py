import json
from dataclasses import replace

import pytest

from app.reports.counterexample import drill_recording
from app.rooms.founding import archive
from app.study import comparison, findings
from app.study.drill import run_drill
from app.study.prover.moves import Trial
from app.study.prover.verdict import deadlock, false_clear, prove
from app.systems import REGISTRY
from app.words import BadInput


@pytest.mark.slow
@pytest.mark.parametrize("system", REGISTRY)
def test_the_table_is_fresh_and_every_counterexample_runs_on_the_full_simulation(system):
    row = json.loads(json.dumps(comparison.row(REGISTRY[system])))
    assert row == findings.table().get(system), "The table is stale. Run: lineclear compare --write"
    assert row["deadlock"]["possible"] is False
    assert (row["trials"]["book"]["verdict"] == "safe") == (REGISTRY[system].permissive_s is None)
    for trial in row["trials"].values():
        assert trial["verdict"] == ("unsafe" if "drill" in trial else "safe")
        if drill := trial.get("drill"):
            assert drill.endswith("expect hazards >= 1\n") and run_drill(drill) == []
            assert archive(recording := drill_recording(drill, "T")) and recording.records[-1]["hazards"] >= 1


def altered(monkeypatch, system_id, change):
    whole = REGISTRY[system_id]

    def fit(fitting):
        whole.fit(fitting)
        change(fitting)

    monkeypatch.setitem(REGISTRY, system_id, replace(whole, fit=fit))
    return REGISTRY[system_id]


def unlock_the_crank(fitting):
    fitting.controls["crank"] = replace(fitting.controls["crank"], lock=None)


def bridge_the_needles_contact(fitting):
    fitting.strap("bridge", "local", "slot_feed")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("system", "change", "fatal"),
    [("cardani-single", unlock_the_crank, "crank"), ("hodgson", bridge_the_needles_contact, "starter")],
)
def test_with_a_lock_or_a_contact_taken_out_the_verdict_changes(monkeypatch, system, change, fatal):
    assert findings.table()[system]["trials"]["one-slip"]["verdict"] == "safe"
    found = prove(altered(monkeypatch, system, change), Trial("one-slip"))
    assert found.verdict == "unsafe" and run_drill(found.drill) == []
    assert fatal in [slip.control for slip in found.fatal_slips]


def test_with_its_contacts_taken_out_working_by_the_book_deadlocks(monkeypatch):
    def strip(fitting):
        fitting.parts[:] = [part for part in fitting.parts if part.kind != "contact"]

    assert deadlock(altered(monkeypatch, "tyer", strip)).possible is True


def test_a_search_that_meets_its_limit_says_unknown():
    found = prove(REGISTRY["cardani"], Trial(), most_states=10)
    assert (found.verdict, found.drill, found.complete) == ("unknown", None, False)


def test_the_shortest_way_through_an_unlocked_block_is_one_pull():
    assert findings.par("tyer") == 1


def test_an_earth_that_comes_and_goes_defeats_hall_with_no_red_passed():
    found = prove(REGISTRY["hall"], Trial(fault="earth"))
    assert found.verdict == "unsafe" and "repair" in found.drill and "anyway" not in found.drill


def test_tyer_stands_one_storm_pulse_but_not_two():
    verdicts = [prove(REGISTRY["tyer"], Trial(fault="surge", pulses=pulses)).verdict for pulses in (1, 2)]
    assert verdicts == ["safe", "unsafe"]


def test_touching_wires_are_tried_with_a_train_on_the_other_track():
    assert "train 3 B A" in prove(REGISTRY["lartigue-closed"], Trial(fault="cross")).drill


def test_a_starter_pulled_unbidden_is_fatal_only_where_nothing_locks_it():
    def pulls(system):
        slips = findings.table()[system]["trials"]["one-slip"]["fatal_slips"]
        return any((slip["control"], slip["value"]) == ("starter", "clear") for slip in slips)

    assert [pulls(system) for system in ("cooke", "clark", "sykes", "absolute-block")] == [True, True, False, False]


def test_a_search_finds_the_same_whatever_was_searched_before():
    first = prove(replace(REGISTRY["regnault"]), Trial("one-slip"))
    regnault = replace(REGISTRY["regnault"])
    false_clear(regnault, Trial(fault="surge"))
    assert prove(regnault, Trial("one-slip")) == first


def test_a_search_for_a_false_clear_that_meets_its_limit_says_unknown():
    assert false_clear(REGISTRY["preece"], Trial(fault="break"), most_states=10).outcome == "unknown"


def test_a_fault_that_cannot_happen_is_refused():
    with pytest.raises(BadInput, match="Choose from: battery, break"):
        prove(REGISTRY["tyer"], Trial(fault="treadle"))
