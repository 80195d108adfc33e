"""What a block system is made of."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict

from app.circuit.parts import Value
from app.mechanisms.fitting import BACK, FORE, Fitting, Site, Spot, Track
from app.mechanisms.plant import Plant
from app.rules.rulebook import Rulebook

HOME_M = 300


class About(BaseModel):
    """A system's page, from its table in `about.toml`."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    name: str
    inventor: str
    country: str
    year: int
    basis: Literal["described", "reconstructed"]
    featured: bool = False
    summary: str
    cured: str
    """The weakness of earlier systems that this one answered."""
    apart: str
    """What sets it apart from its nearest relations."""
    story: list[str]
    working: list[str]
    documented: list[str]
    reconstructed: list[str]
    left_out: list[str] = []
    """What the sources mention and the model lacks."""
    options: dict[str, str] = {}
    """What each option fits, by its setting as a drill writes it, such as `guard=rod`."""
    sources: list[str]

    def prose(self) -> list[str]:
        """Every paragraph and list item of the page."""
        lists = (self.story, self.working, self.documented, self.reconstructed, self.left_out, self.options.values())
        return [self.summary, self.cured, self.apart, *(text for texts in lists for text in texts)]


@dataclass(frozen=True, eq=False)
class System:
    """A variant is `dataclasses.replace` of its parent, with only what differs."""

    id: str
    folder: Path
    """Holds `about.toml`."""
    fit: Callable[[Fitting], None]
    rulebook: Rulebook
    track: Track = "double"
    drawing: str = ""
    """The name of its instrument's drawing, if that is not its id."""
    plate: str = "plate.toml"
    """Its wiring diagram, in `folder`."""
    posts: range = range(2, 41)
    shortest_m: int = 0
    """The shortest section in which its treadles keep their order."""
    proof_posts: int = 2
    """The shortest line that shows the whole cycle."""
    sidings: bool = True
    """False if the apparatus needs every train to run from one end of the line to the other."""
    arrival_m: int = 25
    """Double line: how far past the post a tail must be for the train to count as arrived."""
    permissive_s: int | None = None
    """How long a driver waits at a signal before he may pass it with care."""
    signals: str = "lower"
    """How the window draws its signals."""
    shows_clear: tuple[str, ...] = ("clear",)
    """The values of its indication `going` that say that the section is free."""
    options: Mapping[str, Value] = field(default_factory=dict)
    """What a scenario may change, with the defaults."""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For an option that takes one of a few words: those words."""

    @cached_property
    def about(self) -> About:
        pages = tomllib.loads((self.folder / "about.toml").read_text(encoding="utf-8"))
        return About.model_validate(pages[self.id])

    def alternatives(self) -> list[dict[str, Value]]:
        """Each way of setting one switch or choice otherwise than it is by default."""
        switches = {name: (False, True) for name, usual in self.options.items() if isinstance(usual, bool)}
        settings: dict[str, tuple[Value, ...]] = {**switches, **self.choices}
        return [{name: value} for name, values in settings.items() for value in values if value != self.options[name]]

    def plant(
        self, places_m: tuple[int, ...], home_m: int = HOME_M, options: Mapping[str, Value] | None = None
    ) -> Plant:
        return _plant(self, places_m, home_m, tuple(sorted({**self.options, **(options or {})}.items())))


@lru_cache(maxsize=128)
def _plant(system: System, places_m: tuple[int, ...], home_m: int, options: tuple[tuple[str, Value], ...]) -> Plant:
    spots = [Spot(post, side) for post in range(len(places_m)) for side in (BACK, FORE)][1:-1]
    fittings = [Fitting(Site(spot, places_m, system.track, home_m, dict(options))) for spot in spots]
    for fitting in fittings:
        system.fit(fitting)
    return Plant(fittings)
