"""What the table says. `test_prover.py` checks that it is what the prover finds."""

from collections import Counter

import pytest

from app.reports.counterexample import drill_recording
from app.study import findings
from app.study.claims import CLAIMS, LONG_STORM, OWN_FINDINGS
from app.study.drill import Drill, statements
from app.study.findings import grades
from app.study.prover.false_clears import signs
from app.study.prover.verdict import proof_line
from app.systems import REGISTRY
from app.web.pages.proofs import COLUMNS

TABLE = findings.table()
FALSE_CLEARS = [
    (system, trial) for system, row in TABLE.items() for trial, found in row["false_clears"].items() if found["drill"]
]


def shows_clear(text, *, sound):
    """Whether the drill's sign is at clear in the end, and whether it went there during the last statement."""
    instrument, name = text.split("# The false clear: ")[1].split()[:2]
    (_, line), *rest = statements(text)
    drill = Drill(line)
    for _, words in rest:
        if words[0] != "expect":
            skipped = sound and words[0] in ("fault", "repair", "surge")
            locked = sound and ":" in words[0] and is_locked(drill, words)
            drill.do(["wait", "0"] if skipped or locked else [*words, "anyway"] if words[0] == "drive" else words)
    post, toward = instrument.split(":")
    clear = drill.scenario.apparatus.shows_clear
    sign = {"type": "shown", "post": post, "toward": toward, "indication": name}
    flicked = any(sign.items() <= event.items() and event["value"] in clear for event in drill.events)
    return drill.railway.shown(drill.scenario.spot(post, toward))[name] in clear, flicked


def is_locked(drill, words):
    value = words[2] if words[2:] and words[1] != "ring" else None
    return drill.railway.block.apparatus.lock(drill.scenario.spot(*words[0].split(":")), words[1], value)


@pytest.mark.parametrize(("system", "trial"), FALSE_CLEARS)
def test_each_false_clear_shows_on_the_full_simulation_and_not_without_its_fault(system, trial):
    found = TABLE[system]["false_clears"][trial]
    stays, flicks = shows_clear(found["drill"], sound=False)
    assert (flicks and not stays) if found["outcome"] == "fleeting" else stays
    assert shows_clear(found["drill"], sound=True) == (False, False)
    assert drill_recording(found["drill"], "T").records[-1]["type"] == "finished"


def test_only_bells_and_tapes_have_no_sign_that_could_be_false():
    assert {system.id for system in REGISTRY.values() if not signs(proof_line(system))} == {"walker-bells", "gurlt"}
    assert grades("walker-bells", "break") == ["blind"]


def test_a_fault_with_nothing_to_touch_does_not_apply():
    lacking = {kind: {system for system in TABLE if grades(system, kind) == ["inapplicable"]} for kind in COLUMNS}
    assert lacking["battery"] == {"siemens"}
    assert lacking["cross"] == {"walker-bells", "tyer", "gurlt", "hodgson", "cardani", "cardani-single", "suedbahn"}
    assert "tyer" in lacking["treadle"] and not lacking["break"]


def test_a_stuck_arm_defeats_every_system_so_it_has_no_column_and_tests_no_claim():
    assert {row["trials"]["arm"]["verdict"] for row in TABLE.values()} == {"unsafe"}
    assert "arm" not in COLUMNS and not any("arm" in claim.trials for claim in CLAIMS)


def test_a_hazard_that_the_rules_allow_is_not_laid_to_a_fault():
    assert grades("hall-permissive", "break") == ["truthful"]
    assert (TABLE["hipp"]["fewest_slips"], findings.slips_trial("hipp")) == (0, "three-trains")


def test_half_a_turn_is_not_counted_beside_the_whole_one():
    assert [slip["value"] for slip in findings.fatal_slips("lartigue")] == [None] * 3


def test_how_the_claims_fare():
    outcomes = {claim.id: findings.outcome(claim) for claim in CLAIMS}
    assert {name: against for name, (outcome, against) in outcomes.items() if outcome != "holds"} == {
        "suedbahn-failure": ["false-clear-break", "battery", "false-clear-treadle", LONG_STORM],
        "siemens-storm": [LONG_STORM],
        "hall-storm": ["false-clear-surge", "false-clear-long-storm"],
    }


@pytest.mark.parametrize("finding", OWN_FINDINGS, ids=lambda finding: finding.id)
def test_each_own_finding_has_its_hazard_and_is_no_part_of_a_claim(finding):
    assert findings.counterexample(finding.system, finding.trial)
    assert not any(claim.system == finding.system and finding.trial in claim.trials for claim in CLAIMS)


def test_staying_at_consenso_and_answering_frees_the_signal_though_mere_forgetting_does_not():
    assert findings.counterexample("cardani", "forgotten") is None
    assert "blocato" not in findings.counterexample("cardani", "answered")


def test_the_storms_that_work_the_escapements_are_as_long_as_the_pages_say():
    assert [findings.pulses(system, LONG_STORM) for system in ("siemens", "suedbahn")] == [20, 8]


def test_no_long_storm_is_safer_than_a_short_one():
    assert [
        system for system in TABLE if "unsafe" in set(grades(system, "surge")) - set(grades(system, LONG_STORM))
    ] == []


@pytest.mark.parametrize(
    ("fault", "earlier", "weakness", "later", "cure"),
    [
        ("break", "clark", "noticed", "bartholomew", "safe"),
        ("break", "tyer", "noticed", "preece", "safe"),
        ("break", "tyer", "noticed", "walker", "safe"),
        ("break", "cooke", "noticed", "absolute-block", "safe"),
        ("earth", "tyer", "hidden", "regnault", "noticed"),
        ("earth", "tyer", "hidden", "lartigue", "safe"),
        ("surge", "tyer", "noticed", "preece", "fleeting"),
        ("surge", "tyer", "noticed", "siemens", "safe"),
    ],
)
def test_the_cures_of_the_timeline_show_in_the_table(fault, earlier, weakness, later, cure):
    assert weakness in grades(earlier, fault) and grades(later, fault) == [cure]


def test_each_lock_that_was_added_takes_more_to_break():
    def slips(system):
        return TABLE[system]["fewest_slips"]

    assert [slips(system) for system in ("tyer", "hodgson", "cardani")] == [1, 2, 2]
    assert findings.par("tyer") < findings.par("hodgson") < findings.par("cardani")
    assert [slips(system) for system in ("hall-permissive", "hall-positive", "hall")] == [0, 1, 2]


def test_only_systems_of_one_principle_have_the_same_row():
    def row(system):
        slips = TABLE[system]["fewest_slips"], len(findings.fatal_slips(system))
        return str((slips, findings.par(system), [grades(system, trial) for trial in COLUMNS]))

    alike = [
        {system for system in TABLE if row(system) == same} for same, n in Counter(map(row, TABLE)).items() if n > 1
    ]
    assert alike == [{"walker-bells", "gurlt"}, {"bartholomew", "preece", "walker"}, {"cardani", "cardani-single"}]
