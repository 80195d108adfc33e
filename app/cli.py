"""The `lineclear` command. Exit status 0 is success, 1 a failed expectation, 2 bad input."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.files.scenario import read_scenario
from app.files.text import read_text
from app.railway.simulate import simulate as run_scenario
from app.scenarios import bundled, find_scenario
from app.settings import read_settings
from app.study.drill import run_drill
from app.systems import by_year
from app.words import BadInput

cli = typer.Typer(
    help="Work a railway with the block instruments of 1844-1905.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(box=None, pad_edge=False)
    for n, heading in enumerate(headings):
        table.add_column(heading, no_wrap=n == 0)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    Console().print(table)


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="0.0.0.0 lets others on your network in.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    database: Annotated[str | None, typer.Option(help="An SQLite or PostgreSQL URL.")] = None,
) -> None:
    """Migrate the database, then serve the game."""
    from app.web.serve import serve as run_server  # The other commands start faster without the web stack.

    run_server(read_settings(database), host, port)


@cli.command()
def systems(as_json: AsJson = False) -> None:
    """List the block systems."""
    rows = [
        {"id": system.id, **system.about.model_dump(include={"name", "year", "basis"}), "track": system.track}
        for system in by_year()
    ]
    if as_json:
        print(json.dumps(rows))
    else:
        _table(list(rows[0]), (list(row.values()) for row in rows))


@cli.command()
def scenarios(as_json: AsJson = False) -> None:
    """List the bundled scenarios."""
    rows = [{**each.model_dump(include={"id", "title", "system", "kind"}), "posts": each.ids} for each in bundled()]
    if as_json:
        print(json.dumps(rows))
    else:
        _table(list(rows[0]), ([*list(row.values())[:-1], len(row["posts"])] for row in rows))


@cli.command()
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


@cli.command()
def simulate(
    scenario: Annotated[str, typer.Argument(help="A bundled scenario's id, or a TOML file.")],
    seed: Annotated[int | None, typer.Option(min=0, max=2**63 - 1)] = None,
    as_json: AsJson = False,
) -> None:
    """Run a scenario to its end with computer keepers."""
    is_file = scenario.lower().endswith(".toml") or Path(scenario).is_file()
    chosen = read_scenario(Path(scenario)) if is_file else find_scenario(scenario)
    tally = run_scenario(chosen, seed)
    if as_json:
        print(json.dumps(tally))
    else:
        print(f"{chosen.title}: " + ", ".join(f"{name} {count}" for name, count in tally.items()))


def main() -> None:
    try:
        cli()
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(2)
