"""A drill that makes no sense is refused, with the line and the reason."""

import re

import pytest

from app.study.drill import MOST_LINES, MOST_TRAINS, run_drill
from app.words import BadInput

TOO_MANY_TRAINS = [f"train {n} A B" for n in range(MOST_TRAINS + 1)]


@pytest.mark.parametrize(
    ("statements", "reason"),
    [
        (["train 1 A B", "drive 1 to A-200"], "Train 1 is already past A-200"),
        (["train 1 B A", "drive 1 to B+200"], "Train 1 is already past B+200"),
        (["train 1 A B", "drive 1 to C+1501"], "C+1501 is off the track"),
        (["train 1 B A", "drive 1 to A-1501"], "A-1501 is off the track"),
        (["drive 1 to B"], "There is no train 1 yet"),
        (["train 1 A B", "train 1 B A"], "Each train needs a number of its own"),
        (TOO_MANY_TRAINS, "Each train needs a number of its own, and a drill has at most 20"),
        (["train 1 A A"], "No train can run from A to A"),
        (["wait -1"], "A wait is from 0 to 604800 seconds"),
        (["wait 604801"], "A wait is from 0 to 604800 seconds"),
        (["wait soon"], "'soon' is not a number"),
        (["expect A going = clear"], "'A' is not an instrument"),
        (["fault A-C break"], "'A-C' is not a section"),
        (["fault A-B"], "Write: fault A-B break|earth|cross"),
    ],
)
def test_a_senseless_statement_is_refused_at_its_line(statements, reason):
    lines = ["line tyer A B C", *statements]
    with pytest.raises(BadInput, match=re.escape(f"my.drill:{len(lines)}: {reason}")):
        run_drill("\n".join(lines), "my.drill")


def test_no_train_is_placed_against_a_one_way_line():
    with pytest.raises(BadInput, match="No train can run from C to A"):
        run_drill("line hall A B C\ntrain 1 C A")


def test_a_drill_of_nothing_but_comments_is_refused():
    with pytest.raises(BadInput, match="drill:1: The drill is empty"):
        run_drill("# line tyer A B\n\n")


def test_a_drill_may_have_so_many_lines_and_no_more():
    longest = "line tyer A B" + "\n" * MOST_LINES
    assert run_drill(longest) == []
    with pytest.raises(BadInput, match="at most 20000 lines"):
        run_drill(longest + "\n")
