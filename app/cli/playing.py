"""Running the game without a server."""

import json
from pathlib import Path
from typing import Annotated

import typer

from app.cli.output import AsJson, print_table, write_file
from app.files.recording import Recording, numbered, write_recording
from app.files.scenario import read_scenario
from app.files.text import read_text
from app.protocol.events import Event
from app.railway.simulate import simulate as run_scenario
from app.scenarios import bundled, find_scenario
from app.study.drill import run_drill
from app.systems import by_year


def systems(as_json: AsJson = False) -> None:
    """List the block systems."""
    rows = [
        {"id": system.id, **system.about.model_dump(include={"name", "year", "basis"}), "track": system.track}
        for system in by_year()
    ]
    if as_json:
        print(json.dumps(rows))
    else:
        print_table(list(rows[0]), (list(row.values()) for row in rows))


def scenarios(as_json: AsJson = False) -> None:
    """List the bundled scenarios."""
    rows = [{**each.model_dump(include={"id", "title", "system", "kind"}), "posts": each.ids} for each in bundled()]
    if as_json:
        print(json.dumps(rows))
    else:
        print_table(list(rows[0]), ([*list(row.values())[:-1], len(row["posts"])] for row in rows))


def drill(files: list[Path], as_json: AsJson = False) -> None:
    """Run drills, and name each line that fails."""
    results = {str(path): run_drill(read_text(path), str(path)) for path in files}
    if as_json:
        print(json.dumps([{"file": name, "failures": [f._asdict() for f in each]} for name, each in results.items()]))
    else:
        for name, failures in results.items():
            lines = [f"{name}:{line}: {statement}: {reason}" for line, statement, reason in failures]
            print("\n".join(lines) or f"{name}: passed")
    raise typer.Exit(1 if any(results.values()) else 0)


def simulate(
    scenario: Annotated[str, typer.Argument(help="A bundled scenario's id, or a TOML file.")],
    seed: Annotated[int | None, typer.Option(min=0, max=2**63 - 1)] = None,
    record: Annotated[Path | None, typer.Option(help="Save the run as a recording.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run a scenario to its end with computer keepers."""
    is_file = scenario.lower().endswith(".toml") or Path(scenario).is_file()
    chosen = read_scenario(Path(scenario)) if is_file else find_scenario(scenario)
    if seed is not None:
        chosen = chosen.model_copy(update={"seed": seed})
    events: list[Event] = []
    tally = run_scenario(chosen, each=events.append if record else None)
    if record:
        write_file(record, write_recording(Recording(chosen, list(numbered(events, chosen.start_ms)))))
    if as_json:
        print(json.dumps(tally))
    else:
        print(f"{chosen.title}: " + ", ".join(f"{name} {count}" for name, count in tally.items()))


COMMANDS = (systems, scenarios, drill, simulate)
