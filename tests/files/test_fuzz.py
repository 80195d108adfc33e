"""Each parser is given good input with pieces changed. It must accept it or raise `BadInput`, and nothing else."""

import re
from contextlib import suppress
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.files.class_list import parse_class_list
from app.files.gtfs.feed import Feed
from app.files.gtfs.stretch import gtfs_scenario
from app.files.scenario import parse_scenario
from app.files.timetable import parse_timetable
from app.protocol.client_messages import parse_frame
from app.rooms.founding import archive_file
from app.study.drill import run_drill
from app.words import BadInput
from tests.files.feed import FEED, zipped
from tests.files.test_timetable import CLEAN, SAVED

TESTS = Path(__file__).parents[1]
FORMAT_1 = TESTS / "fixtures" / "format-1"
ODD = [
    "",
    "0",
    "-1",
    "1e999",
    "nan",
    "9" * 30,
    "null",
    "[]",
    "{}",
    '"',
    "\n",
    "\0",
    "A",
    "٣",
    "[" * 3000,
    "true",
    "99:99",
]
DAY = date(2024, 4, 30)


def feed_with(name):
    return lambda text: gtfs_scenario(Feed(zipped(**{name: text}), "f"), "Alder", "Cedar", DAY, "tyer"), FEED[
        f"{name}.txt"
    ]


PARSERS = {
    "drill": (run_drill, (TESTS / "drills/cardani/cardani-storm-caught.drill").read_text(encoding="utf-8")),
    "timetable": (lambda text: parse_timetable(text.encode(), "f"), CLEAN),
    "class list": (lambda text: parse_class_list(text.encode(), "f"), "first name;surname\nZoë;Ash\nLi;Wei\n"),
    "scenario": (parse_scenario, (FORMAT_1 / "scenario.toml").read_text(encoding="utf-8")),
    "recording": (lambda text: archive_file(text.encode(), "f"), (FORMAT_1 / "recording.jsonl").read_text("utf-8")),
    "messages": (parse_frame, '[{"type":"act","id":"a","toward":"b","control":"ring","value":"3-1","at":1.5}]'),
    **{f"gtfs {name}": feed_with(name) for name in ("stops", "stop_times", "calendar")},
}


@pytest.mark.slow
@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=120)
@given(data=st.data())
def test_changed_text(name, data):
    parse, good = PARSERS[name]
    pieces = re.split(r"(\W)", good)
    for _ in range(data.draw(st.integers(1, 3))):
        odd = st.sampled_from(ODD) | st.sampled_from(pieces[:400]) | st.text(max_size=4)
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(odd)
    try:
        parse("".join(pieces))
    except BadInput as error:
        assert 0 < len(str(error)) < 1000


@given(st.integers(0, len(SAVED["xlsx times"])), st.binary(min_size=1, max_size=8))
def test_a_damaged_workbook_is_refused_or_reads_the_same(place, noise):
    good = SAVED["xlsx times"]
    with suppress(BadInput):
        assert parse_timetable(good[:place] + noise + good[place + len(noise) :], "f") == parse_timetable(good, "f")
