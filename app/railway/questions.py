"""All that code outside this package may ask of a railway. No question changes anything."""

from collections.abc import Mapping
from typing import NamedTuple

from app.circuit.parts import Value
from app.mechanisms.apparatus import RecentRounds
from app.mechanisms.fitting import Spot
from app.protocol.fields import Tally
from app.railway.block import Block
from app.railway.faults import Faults
from app.railway.journal import Journal
from app.railway.keepers import Keepers, name
from app.railway.marker import Marker
from app.railway.orders import Orders
from app.railway.traffic import Traffic
from app.rules.rulebook import Duty
from app.scenario.model import Fault, Scenario


class DueDuty(NamedTuple):
    spot: Spot
    duty: Duty
    since_ms: int
    """When the rulebook first asked for it."""


class TrainOnLine(NamedTuple):
    id: str
    origin: int
    direction: int
    place_m: float
    """Where its head is, measured as the posts' places are."""
    speed: float
    in_sight_of: tuple[int, ...]


class Questions:
    """The half of `Railway` that only looks."""

    scenario: Scenario
    over: bool

    # The parts, which are for this package alone.
    journal: Journal
    block: Block
    faults: Faults
    traffic: Traffic
    orders: Orders
    keepers: Keepers
    marker: Marker

    @property
    def now_ms(self) -> int:
        return self.journal.now_ms

    @property
    def next_ms(self) -> int | None:
        """When something will next happen by itself."""
        return min(self.journal.agenda.values(), default=None)

    def tally(self) -> Tally:
        state = self.traffic.state
        return Tally(
            trains=len(self.scenario.trains),
            arrived=state.arrived,
            hazards=state.hazards,
            collisions=state.collisions,
            breaches=self.marker.state.breaches,
        )

    def is_worked_by_person(self, post: int) -> bool:
        return self.keepers.state.keepers[post].person

    def due(self, post: int) -> list[DueDuty]:
        """What the rulebook asks of a post's keeper now."""
        since_ms = self.keepers.state.keepers[post].since_ms
        return [DueDuty(spot, duty, since_ms[name(spot, duty)]) for spot, duty in self.keepers.due(post)]

    def shown(self, spot: Spot) -> Mapping[str, Value]:
        """What an instrument shows, by indication."""
        return self.block.desks[spot].shown

    def line_ma(self, spot: Spot) -> float:
        """The strongest current in an instrument's line wires. Positive runs in from the line."""
        return self.block.apparatus.line_ma(spot)

    def recent_rounds(self) -> RecentRounds:
        """How the apparatus last moved, for the wiring diagram."""
        return self.block.apparatus.recent_rounds()

    def codes_being_beaten(self) -> dict[Spot, list[int]]:
        """By instrument, when the strokes of an unfinished code fell, by the hand's own clock."""
        return {spot: list(code.times) for spot, code in self.block.beating.items()}

    def continues_code(self, spot: Spot, at_ms: int) -> bool:
        """Whether a stroke at this time would belong to the code that is being beaten there."""
        return self.block.continues(spot, at_ms)

    def can_speak(self, spot: Spot) -> bool:
        """Whether the speaking wire to the neighbour carries."""
        return self.orders.can_speak(spot)

    def standing_faults(self) -> list[Fault]:
        return list(self.faults.state.standing)

    def trains(self, at_ms: int | None = None) -> list[TrainOnLine]:
        """The trains that are out: where they are now, or where their present plans have them at `at_ms`."""
        found = []
        for train in self.traffic.trains.values():
            way, here = train.itinerary, train.now(self.now_ms if at_ms is None else at_ms)
            place_m, near = way.direction * here.along_m, tuple(train.journey.near)
            found.append(TrainOnLine(train.id, way.origin, way.direction, place_m, here.speed, near))
        return found
