"""Shifts made to measure."""

from datetime import date

import pytest

from app.game.run import scenario_from, scenario_text
from app.scenarios import composing, find_scenario


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line_id", "minutes"), [("genoa", 10), ("north-kent", 20), ("gallarate-varese", 45), ("metro", 10)]
)
def test_a_shift_lasts_as_asked_and_a_higher_level_is_more_crowded(line_id, minutes):
    easy, hard = (composing.compose(composing.Order(line_id, minutes, level, 1)) for level in (1, 3))
    for shift in (easy, hard):
        assert 0.65 * minutes <= (shift.end_ms - shift.start_ms) / 60_000 / shift.speed <= 1.15 * minutes
        assert shift.faults and scenario_from(scenario_text(shift)).posts == find_scenario(line_id).posts
    assert len(hard.trains) > len(easy.trains)


def test_a_shift_has_a_quiet_start_and_then_a_rush():
    starts = [train.departs_ms for train in composing.compose(composing.Order("genoa", 20, 2, 1)).trains]
    middle = len(starts) // 2
    assert starts[middle + 1] - starts[middle - 1] < 0.8 * (starts[2] - starts[0])
    assert composing.of_the_day(date(2030, 1, 1)).seed != composing.of_the_day(date(2030, 1, 2)).seed
