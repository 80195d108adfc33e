"""The bundled lines, lessons and incidents: one TOML file each, named by its id."""

from functools import cache
from pathlib import Path

from app.files.scenario import read_scenario
from app.scenario.model import Scenario
from app.words import BadInput

FILES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*/*.toml"))}


@cache
def find_scenario(scenario_id: str) -> Scenario:
    if scenario_id not in FILES:
        raise BadInput(f"There is no scenario {scenario_id[:60]!r}. `lineclear scenarios` lists them.")
    return read_scenario(FILES[scenario_id])


def bundled() -> list[Scenario]:
    return [find_scenario(scenario_id) for scenario_id in FILES]


def shifts() -> list[Scenario]:
    return sorted((each for each in bundled() if each.kind == "shift"), key=lambda each: each.apparatus.about.year)


def shift_of(system_id: str) -> Scenario:
    return next(each for each in shifts() if each.system == system_id)


def course() -> list[Scenario]:
    """The lessons, in the order in which they are meant to be taken."""
    numbered = [(each.lesson.number, each.id, each) for each in bundled() if each.lesson]
    return [each for _, _, each in sorted(numbered)]
