"""Whatever a system's page says of its behaviour, a drill shows.

A drill quotes a whole sentence of its own system's page as `# Page: …`, or of another's as `# Page of ID: …`, above
the statements that show it. `tests/drills/ID/undrilled.txt` has the opening words of each sentence that no drill
could show, such as history, construction and rules of working.
"""

import re
from collections import defaultdict
from functools import cache

import pytest

from app.study.drill import statements
from app.systems import REGISTRY
from tests.support.harness import TOP

DRILLS = TOP / "tests" / "drills"
QUOTATION = re.compile(r"^# Page(?: of ([\w-]+))?: (.+)$", re.MULTILINE)
SENTENCE_END = re.compile(r"(?:(?<=[.?!])|(?<=[.?!]”))(?<!\b[A-Z]\.) (?=[A-Z“])")


def sentences(system):
    return {sentence for text in system.about.prose() for sentence in SENTENCE_END.split(text)}


@cache
def quotations():
    """By system, each quoted sentence with the rest of the drill that quotes it."""
    found = defaultdict(list)
    for path in sorted(DRILLS.rglob("*.drill")):
        text = path.read_text(encoding="utf-8")
        _, line = next(statements(text))
        for quotation in QUOTATION.finditer(text):
            found[quotation[1] or line[1]].append((quotation[2], text[quotation.end() :]))
    return found


def undrilled(system):
    lines = (DRILLS / system.id / "undrilled.txt").read_text(encoding="utf-8").splitlines()
    return tuple(line for line in lines if line and not line.startswith("#"))


@pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
def test_each_sentence_is_shown_by_a_drill_or_listed_as_claiming_no_behaviour(system):
    quoted = {sentence for sentence, _ in quotations()[system.id]}
    assert sorted(quoted - sentences(system)) == [], "A drill quotes what the page does not say."
    others, openings = sentences(system) - quoted, undrilled(system)
    assert sorted(each for each in others if not each.startswith(openings)) == [], "No drill quotes these."
    for opening in openings:
        assert sum(each.startswith(opening) for each in others) == 1, f"{opening!r} must begin just one sentence."


def test_every_quotation_is_of_a_page_and_is_followed_by_an_expectation():
    for system_id, quoted in quotations().items():
        assert system_id in REGISTRY
        for sentence, rest in quoted:
            assert any(words[0] in ("expect", "refused") for _, words in statements(rest)), sentence
