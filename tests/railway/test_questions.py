"""What a railway answers, and that nothing outside its package looks any further into it."""

import ast

from app.railway.questions import Questions
from app.railway.railway import Railway
from app.scenario.model import Fault
from tests.support.harness import TOP
from tests.support.lines import line

PARTS = set(Questions.__annotations__) - {"scenario", "over"}


def test_no_code_outside_the_package_reaches_for_a_part():
    found = []
    for path in [*(TOP / "app").rglob("*.py"), *(TOP / "benchmarks").glob("*.py")]:
        if TOP / "app" / "railway" not in path.parents:
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                is_part = isinstance(node, ast.Attribute) and node.attr in PARTS
                if is_part and "railway" in ast.unparse(node.value).lower():
                    found.append(f"{path.name}:{node.lineno}: {ast.unparse(node)}")
    assert found == [], "Add a question to app/railway/questions.py."


def test_a_train_is_placed_as_the_posts_are_whichever_way_it_runs():
    railway = Railway(line("tyer", 2, ("8:00", True), ("8:00", False)))
    railway.advance(railway.now_ms)
    assert [(train.id, train.place_m, train.in_sight_of) for train in railway.trains()] == [
        ("1", -50, (0,)),
        ("2", 2050, (1,)),
    ]
    railway.advance(railway.now_ms + 120_000)
    now, later = railway.trains()[1], railway.trains(railway.now_ms + 5000)[1]
    assert now.speed > 0 and later.place_m < now.place_m < 2000


def test_a_duty_is_due_since_the_rulebook_first_asked_for_it():
    railway = Railway(line("tyer", 2, ("8:00", True)))
    railway.seat(0, person=True)
    asked_ms = railway.now_ms
    railway.advance(asked_ms + 30_000)
    [due] = railway.due(0)
    assert (due.duty.control, due.since_ms) == ("ring", asked_ms)
    assert [railway.is_worked_by_person(post) for post in (0, 1)] == [True, False]


def test_an_answer_is_a_copy_that_cannot_change_the_railway():
    railway = Railway(scenario := line("tyer", 2))
    spot = scenario.spot("p0", "p1")
    railway.work(spot, "ring", None, 700)
    railway.set_fault(cut := Fault(kind="break", post="p0", toward="p1"))
    railway.codes_being_beaten()[spot].clear()
    railway.standing_faults().clear()
    assert (railway.codes_being_beaten(), railway.standing_faults()) == ({spot: [700]}, [cut])
    assert railway.continues_code(spot, 1000) and not railway.can_speak(spot)
