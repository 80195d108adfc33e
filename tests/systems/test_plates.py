"""Every wiring diagram shows the very circuit that is solved."""

import pytest

from app.diagrams.check import flaws, trial_plants, unused
from app.diagrams.plate import plate_of
from app.diagrams.post import PostDrawing
from app.systems import REGISTRY


def wires_from_the_top(drawing):
    return [end.name for end in sorted(drawing.terminals, key=lambda end: end.at[1]) if end.spot == drawing.spot]


@pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)
def test_every_part_is_drawn_and_joined_as_in_the_wiring_list(system):
    for plant in trial_plants(system):
        drawings = {spot: PostDrawing(plate_of(system), plant, spot) for spot in plant.fittings}
        for spot, fitting in plant.fittings.items():
            drawing = drawings[spot]
            assert flaws(drawing) == [], spot
            assert {placed.part.name for placed in drawing.parts} >= {part.name for part in fitting.parts}
            here, there = (wires_from_the_top(drawings[end]) for end in (spot, spot.facing))
            assert [fitting.terminals[name] for name in here] == there, f"line wires cross at {spot}"


def test_no_plate_draws_a_part_that_no_wiring_list_has():
    assert unused(REGISTRY.values()) == []
