"""A person may send any set message from any instrument, even one that has no part for it to bear on."""

import pytest

from app.railway.railway import Railway
from app.rules.emergency import MESSAGES
from app.scenarios import shift_of
from app.systems import REGISTRY


@pytest.mark.parametrize("system", REGISTRY)
def test_every_message_from_every_instrument_reaches_the_neighbour(system):
    scenario = shift_of(system)
    railway = Railway(scenario)
    for spot in scenario.plant.fittings:
        for message in MESSAGES:
            events = railway.work(spot, "telephone", message)
            told = [(event["post"], event["message"]) for event in events if event["type"] == "told"]
            assert told == [(scenario.ids[spot.toward], message)]
            railway.advance(railway.now_ms + 5000)
