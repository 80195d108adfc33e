"""The open case: a section's wiring diagram, and what last happened in it.

Where a line wire is broken or earthed is never sent, nor any fault's position. A fault shows only in the currents.
"""

from collections.abc import Iterable, Mapping

from app.circuit.network import Flow
from app.circuit.parts import Value
from app.diagrams.plate import plate_of
from app.diagrams.sheet import Sheet, sheet
from app.mechanisms.apparatus import SolvedRound
from app.mechanisms.fitting import Spot
from app.protocol.server_messages import Diagram, Trace, TracedRound
from app.railway.railway import Railway
from app.scenario.model import Scenario


def case(scenario: Scenario, spot: Spot) -> Diagram:
    """Posts in `plate` are counted from 0, as in the layout."""
    post, toward = scenario.ids_of(spot)
    return Diagram(type="case", post=post, toward=toward, plate=_sheet(scenario, spot).picture)


def trace(railway: Railway, spot: Spot) -> Trace:
    """The first round is how things stood before, and the last is how they stand now.

    `milliamps` has the plate's parts and then its lines, with null for an open contact. `moved` pairs an index
    of the plate's moves with its new value; `values` has all of them as they stand now. `fresh` is false if
    something else has moved on the line since.
    """
    scenario, recent = railway.scenario, railway.recent_rounds()
    drawn, plant = _sheet(scenario, spot), scenario.plant
    located = [plant.located[name] for name in drawn.parts]
    index = {plant.slots[name]: n for n, name in enumerate(drawn.positions)}

    def milliamps(flows: tuple[Flow, ...]) -> list[float | None]:
        return [flows[network][n] for network, n in located]

    def rounds_of(solved: list[SolvedRound]) -> list[TracedRound]:
        rounds: list[TracedRound] = []
        for each in solved:
            moved: list[tuple[int, Value]] = [(index[slot], value) for slot, value in each.moved if slot in index]
            currents = milliamps(each.flows)
            if not rounds or moved or currents != rounds[-1]["milliamps"]:
                rounds.append({"moved": moved, "milliamps": currents})
        return rounds

    # The latest movement may have begun in the next section, and only have sent its current through this one.
    rounds = rounds_of([*recent.latest, recent.now])
    fresh = len(rounds) > 1 and bool(recent.by_section)
    if not fresh:
        rounds = rounds_of([*recent.by_section.get(spot.section, []), recent.now])
    values = [recent.values[slot] for slot in index]
    post, toward = scenario.ids_of(spot)
    return Trace(type="trace", post=post, toward=toward, rounds=rounds, values=values, fresh=fresh)


def _sheet(scenario: Scenario, spot: Spot) -> Sheet:
    return sheet(plate_of(scenario.apparatus), scenario.plant, spot.section)


class Tracer:
    """Works out which open diagrams need a new trace."""

    def __init__(self) -> None:
        self._seen: Mapping[int, object] = {}

    def fresh(self, railway: Railway, open_at: Iterable[Spot | None]) -> dict[Spot, Trace]:
        """A current can cross a section in which nothing moves, so the sections on either side count too."""
        if not (spots := {spot for spot in open_at if spot}):
            return {}
        by_section = railway.recent_rounds().by_section
        moved = {section for section, rounds in by_section.items() if self._seen.get(section) is not rounds}
        self._seen = by_section
        stale = (spot for spot in spots if any(abs(spot.section - section) <= 1 for section in moved))
        return {spot: trace(railway, spot) for spot in stale}
