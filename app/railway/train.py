"""A train on the line."""

from dataclasses import dataclass, field

from app.railway.itinerary import Itinerary
from app.railway.motion import Leg, state_at
from app.scenario.timetable import Service, Stock

FAR_M = 1e9


@dataclass
class Journey:
    """All about a train that changes, and is saved."""

    number: int
    """Its place in the timetable."""
    legs: list[Leg]
    aim: tuple[float, float] = (-FAR_M, 0.0)
    """The stopping place and the speed limit for which the legs were planned."""
    step: int = 0
    call: int = 0
    leaves_ms: int | None = None
    """While it stands at a call: when it may go."""
    ready: bool = False
    held_at: int | None = None
    held_since_ms: int = 0
    whistle_ms: int = 0
    halt_ms: int = 0
    """After detonators, or a signal overrun, the driver stands until then."""
    authority: list[int] = field(default_factory=list)
    """The steps of the signals that he may pass at stop."""
    caution_m: float = -FAR_M
    """He drives at sight up to here."""
    warned_m: float = -FAR_M
    """A distant signal has told him to be ready to stop, up to here."""
    near: list[int] = field(default_factory=list)
    sections: list[int] = field(default_factory=list)
    follows_to_home: bool = False
    """It entered its section behind a train that the far home signal protected, and has yet to pass that signal."""
    wrecked: bool = False
    ordered_m: float | None = None
    """Drills and the workbench: he goes no further than this."""
    anyway: bool = False


@dataclass
class Train:
    service: Service
    stock: Stock
    itinerary: Itinerary
    calls: list[int]
    """The post of each call."""
    journey: Journey

    @property
    def id(self) -> str:
        return self.service.id

    @property
    def set_out(self) -> bool:
        return self.itinerary.passed(self.journey.step, "leave", self.itinerary.origin)

    def now(self, at_ms: int) -> Leg:
        return state_at(self.journey.legs, at_ms)
