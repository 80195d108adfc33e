from datetime import date

import pytest

from app.files.gtfs.feed import Feed
from app.files.gtfs.stretch import gtfs_scenario
from app.files.scenario import parse_scenario, write_scenario
from app.railway.simulate import simulate
from app.words import BadInput
from tests.files.feed import FEED, zipped

WEEKDAY, HOLIDAY = date(2024, 4, 30), date(2024, 5, 1)


def made(data=None, start="alder", end="Cedar", day=WEEKDAY, system="lartigue"):
    return gtfs_scenario(Feed(data or zipped(), "feed.zip"), start, end, day, system)


def test_platforms_are_merged_and_every_rail_trip_with_two_calls_on_the_stretch_is_taken():
    scenario = made()
    assert [(post.name, round(post.km, 1)) for post in scenario.posts] == [
        ("Alder", 0),
        ("Birch", 3.3),
        ("Holly Halt", 5),
        ("Cedar", 6.7),
    ]
    assert [(train.id, [call.post for call in train.calls]) for train in scenario.trains] == [
        ("001", ["alder", "birch", "cedar"]),
        ("003", ["birch", "holly-halt", "cedar"]),
        ("002", ["cedar", "birch", "alder"]),
    ]
    assert scenario.end_ms == (24 * 60 + 6) * 60_000
    assert simulate(parse_scenario(write_scenario(scenario)))["arrived"] == 3


def test_a_holiday_runs_its_own_service_and_a_frequency_its_repeats():
    assert [train.departs_ms // 60_000 for train in made(day=HOLIDAY).trains] == [720, 750]


def test_a_one_way_system_takes_one_direction():
    assert [train.id for train in made(system="hall").trains] == ["001", "003"]


def test_a_folder_reads_as_the_zip(tmp_path):
    for name, text in FEED.items():
        (tmp_path / name).write_text(text.lstrip("\ufeff").replace(",", ";"), encoding="utf-16")
    assert made(tmp_path) == made()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": "Aldr"}, "Did you mean: Alder"),
        ({"end": "Alder"}, "two different stations"),
        ({"day": date(2030, 1, 1)}, "calendar runs from 20240101 to 20241231"),
        ({"data": zipped(stops=None)}, "no stops.txt"),
        ({"data": zipped(routes="route_id,route_type\nrail,3")}, "no rail routes"),
        ({"data": zipped(stop_times=FEED["stop_times.txt"].replace("8:11:00", "soon"))}, "stop_times.txt:4: 'soon'"),
        ({"data": zipped()[:200]}, "damaged or cut short"),
    ],
    ids=range(7),
)
def test_errors_name_the_cause(arguments, message):
    with pytest.raises(BadInput, match=message):
        made(**arguments)
