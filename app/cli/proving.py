"""The prover's commands."""

import json
from dataclasses import asdict
from typing import Annotated, Any, get_args

import typer
from rich.console import Console

from app.cli.output import AsJson, print_table, write_file
from app.study import comparison, findings
from app.study.claims import CLAIMS, OWN_FINDINGS, THREE_TRAINS
from app.study.prover import verdict
from app.study.prover.failures import PULSES
from app.study.prover.moves import Keepers, Trial
from app.study.prover.search import MOST_STATES
from app.systems import by_year, find_system
from app.words import BadInput, say

DEADLOCK = {True: "can deadlock", False: "cannot deadlock", None: "was not searched to its end for a deadlock"}
FALSE_CLEARS = {
    "never": "It cannot show a false clear.",
    "fleeting": "It can show a false clear, but only while a pulse lasts.",
    "noticed": "It can show a false clear, which a keeper can notice.",
    "hidden": "It can show a false clear that no keeper can notice.",
    "unknown": "The search for a false clear met its limit.",
}
NOTICEABLE = {"fleeting": True, "noticed": True, "hidden": False}


def prove(
    system: str,
    keepers: Annotated[Keepers, typer.Option(help="How the keepers behave.")] = "book",
    fault: Annotated[str | None, typer.Option(help="Add faults of this kind, such as break or surge.")] = None,
    slips: Annotated[int, typer.Option(min=1, help="With --keepers one-slip: allow this many.")] = 1,
    pulses: Annotated[int, typer.Option(min=1, help="With --fault surge: the most in a storm.")] = PULSES,
    trains: Annotated[int, typer.Option(min=2, max=4, help="How many trains run.")] = 2,
    most_states: Annotated[int, typer.Option(min=1, help="Past this many the verdict is unknown.")] = MOST_STATES,
    as_json: AsJson = False,
) -> None:
    """Search every order of events for a way to get two trains into one section."""
    if slips != 1 and keepers != "one-slip":
        raise BadInput("--slips needs --keepers one-slip.")
    if pulses != PULSES and fault != "surge":
        raise BadInput("--pulses needs --fault surge.")
    chosen, console = find_system(system), Console(stderr=True)
    trial = Trial(keepers, fault, slips=slips, pulses=pulses, trains=trains)
    with console.status("Searching") as status:
        tell = status.update if console.is_terminal else console.print
        found = verdict.prove(chosen, trial, most_states, lambda states: tell(f"{states:,} states"))
        false_clear = verdict.false_clear(chosen, trial, most_states)
        stuck = verdict.deadlock(chosen, most_states)
    assumed = [*found.assumptions, verdict.FALSE_CLEAR] if false_clear else found.assumptions
    assumptions = [say(key, pulses=pulses, trains=trains) for key in assumed]
    if as_json:
        more = {"assumptions": assumptions, "deadlock": stuck.possible, "deadlock_drill": stuck.drill}
        asked = {"system": system, "keepers": keepers, "fault": fault}
        print(json.dumps({**asked, **asdict(found), **more, **_false_clear_fields(false_clear)}))
        return
    heading = f"{system}, keepers {keepers}{f', fault {fault}' if fault else ''}"
    if not found.applicable:
        print(f"{heading}: does not apply, for the system has nothing that this fault could touch.")
        return
    print(f"{heading}: {found.verdict} ({found.states:,} states)")
    if false_clear:
        print(FALSE_CLEARS[false_clear.outcome])
    if not found.complete:
        print("The search met its limit. Raise it with --most-states.")
    print(f"Fault-free working by the book {DEADLOCK[stuck.possible]}.", *filter(None, [stuck.drill]), sep="\n")
    print("\nAssumed:", *assumptions, sep="\n- ")
    if found.fatal_slips:
        fatal = (
            f"{slip.instrument} {'leaves out' if slip.omitted_rule else 'adds'} {slip.control} {slip.value or ''}"
            + (f" (rule {slip.omitted_rule})" if slip.omitted_rule else "")
            for slip in found.fatal_slips
        )
        print("\nFatal slips:", *fatal, sep="\n- ")
    if found.drill:
        print(f"\nA shortest way:\n\n{found.drill}", end="")
    if false_clear and false_clear.drill:
        print(f"\nA false clear:\n\n{false_clear.drill}", end="")


def _false_clear_fields(found: verdict.FalseClear | None) -> dict[str, Any]:
    return {
        "false_clear": found and found.outcome,
        "noticeable": found and NOTICEABLE.get(found.outcome),
        "false_clear_drill": found and found.drill,
    }


def compare(
    write: Annotated[bool, typer.Option("--write", help="Search again, and save the table.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Search again, and fail if the table is stale.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show every system's verdicts, how the authors' claims fare, and our own findings."""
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
            {
                "claim": say(claim.text),
                "author": claim.author,
                "system": claim.system,
                "outcome": outcome,
                "unsafe": [name for name in against if name in claim.trials],
                "false_clears": [name for name in claim.trials if findings.FALSE_CLEAR + name in against],
            }
            for claim, outcome, against in outcomes
        ]
        own = [{"finding": say(each.text), "system": each.system, "trial": each.trial} for each in OWN_FINDINGS]
        print(json.dumps({"systems": table, "claims": claims, "findings": own}))
        return
    headings = ["system", *get_args(Keepers), "fewest slips", "also unsafe with", "false clear with"]
    print_table(headings, ([name, *_cells(name, row)] for name, row in table.items()))
    print("\nWhat the authors claimed")
    for claim, outcome, against in outcomes:
        print(f"\n{claim.author}: {say(claim.text)}\n  {' '.join([outcome.upper(), *against])}. {say(claim.caveat)}")
    print("\nOur own findings", *(say(each.text) for each in OWN_FINDINGS), sep="\n- ")


def _cells(system_id: str, row: dict[str, Any]) -> list[str]:
    further = [THREE_TRAINS, *comparison.fault_trials(find_system(system_id))]
    return [
        *(row["trials"][keepers]["verdict"] for keepers in get_args(Keepers)),
        "none" if row["fewest_slips"] is None else str(row["fewest_slips"]),
        " ".join(name for name in further if name != findings.STUCK_ARM and "drill" in row["trials"][name]),
        ", ".join(f"{name} ({each['outcome']})" for name, each in row["false_clears"].items() if each["drill"]),
    ]


COMMANDS = (prove, compare)
