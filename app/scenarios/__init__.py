"""The bundled lines, lessons and incidents: one TOML file each, named by its id."""

from functools import cache
from pathlib import Path

from app.files.scenario import read_scenario
from app.railway.scenario import Scenario
from app.words import BadInput

FILES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*/*.toml"))}


@cache
def find_scenario(scenario_id: str) -> Scenario:
    if scenario_id not in FILES:
        raise BadInput(f"There is no scenario {scenario_id[:60]!r}. `lineclear scenarios` lists them.")
    return read_scenario(FILES[scenario_id])


def bundled() -> list[Scenario]:
    return [find_scenario(scenario_id) for scenario_id in FILES]
