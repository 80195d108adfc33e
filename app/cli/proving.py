"""The prover's commands."""

import json
from dataclasses import asdict
from typing import Annotated, get_args

import typer
from rich.console import Console

from app.cli.output import AsJson, print_table, write_file
from app.study import comparison, findings
from app.study.claims import CLAIMS
from app.study.prover import verdict
from app.study.prover.moves import Keepers, Trial
from app.study.prover.search import MOST_STATES
from app.systems import by_year, find_system
from app.words import say

DEADLOCK = {True: "can deadlock", False: "cannot deadlock", None: "was not searched to its end for a deadlock"}


def prove(
    system: str,
    keepers: Annotated[Keepers, typer.Option(help="How the keepers behave.")] = "book",
    fault: Annotated[str | None, typer.Option(help="Add one fault of this kind, such as break or surge.")] = None,
    most_states: Annotated[int, typer.Option(min=1, help="Past this many the verdict is unknown.")] = MOST_STATES,
    as_json: AsJson = False,
) -> None:
    """Search every order of events for a way to get two trains into one section."""
    chosen, console = find_system(system), Console(stderr=True)
    with console.status("Searching") as status:
        tell = status.update if console.is_terminal else console.print
        found = verdict.prove(chosen, Trial(keepers, fault), most_states, lambda states: tell(f"{states:,} states"))
        stuck = verdict.deadlock(chosen, most_states)
    assumptions = [say(key) for key in found.assumptions]
    if as_json:
        more = {"assumptions": assumptions, "deadlock": stuck.possible, "deadlock_drill": stuck.drill}
        print(json.dumps({"system": system, "keepers": keepers, "fault": fault, **asdict(found), **more}))
        return
    print(
        f"{system}, keepers {keepers}{f', fault {fault}' if fault else ''}: {found.verdict} ({found.states:,} states)"
    )
    if not found.complete:
        print("The search met its limit. Raise it with --most-states.")
    print(f"Fault-free working by the book {DEADLOCK[stuck.possible]}.", *filter(None, [stuck.drill]), sep="\n")
    print("\nAssumed:", *assumptions, sep="\n- ")
    if found.fatal_slips:
        slips = (
            f"{slip.instrument} {'leaves out' if slip.omitted_rule else 'adds'} {slip.control} {slip.value or ''}"
            + (f" (rule {slip.omitted_rule})" if slip.omitted_rule else "")
            for slip in found.fatal_slips
        )
        print("\nFatal slips:", *slips, sep="\n- ")
    if found.drill:
        print(f"\nA shortest way:\n\n{found.drill}", end="")


def compare(
    write: Annotated[bool, typer.Option("--write", help="Search again, and save the table.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Search again, and fail if the table is stale.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show every system's verdicts, and how the authors' claims fare."""
    table = findings.table()
    if write or check:
        fresh = {}
        for system in by_year():
            Console(stderr=True).print(f"Searching {system.id}")
            fresh[system.id] = comparison.row(system)
        if write:
            write_file(findings.FILE, (json.dumps(fresh, indent=1, ensure_ascii=False) + "\n").encode())
            findings.table.cache_clear()
        elif stale := sorted(name for name in {*fresh, *table} if fresh.get(name) != table.get(name)):
            Console(stderr=True).print(f"Stale: {', '.join(stale)}. Run: lineclear compare --write")
            raise typer.Exit(1)
        table = fresh
    outcomes = [(claim, *findings.outcome(claim)) for claim in CLAIMS]
    if as_json:
        claims = [
            {"claim": say(claim.text), "outcome": outcome, "unsafe": unsafe} for claim, outcome, unsafe in outcomes
        ]
        print(json.dumps({"systems": table, "claims": claims}))
        return
    columns = get_args(Keepers)
    rows = (
        [
            name,
            *(row["trials"][column]["verdict"] for column in columns),
            " ".join(kind for kind, each in row["trials"].items() if kind not in columns and "drill" in each),
        ]
        for name, row in table.items()
    )
    print_table(["system", *columns, "also unsafe with"], rows)
    for claim, outcome, unsafe in outcomes:
        print(f"\n{claim.author}: {say(claim.text)}\n  {' '.join([outcome.upper(), *unsafe])}. {say(claim.caveat)}")


COMMANDS = (prove, compare)
