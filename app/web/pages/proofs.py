"""The prover's table, the authors' claims, our own findings, and each counterexample as a replay."""

from fastapi import APIRouter, HTTPException, Response

from app.railway.faults import fault_label
from app.reports.counterexample import drill_recording
from app.rooms.founding import archive
from app.study import findings
from app.study.claims import CLAIMS, LONG_STORM, OWN_FINDINGS
from app.study.prover import verdict
from app.study.prover.failures import PULSES
from app.systems import by_year, find_system
from app.web.dependencies import TheServer, TheVisitor, open_room
from app.web.pages.rendering import ThePage, download
from app.web.pages.room import keep_token

COLUMNS = ("break", "earth", "cross", "battery", "treadle", "surge", LONG_STORM)
"""The faults that have one. A system's own are listed under the table."""

router = APIRouter(prefix="/proofs")


@router.get("")
async def comparison(page: ThePage) -> Response:
    table = findings.table()
    systems = [system for system in by_year() if system.id in table]
    assumptions = [*verdict.ALWAYS, *verdict.BY_KEEPERS["one-slip"], verdict.FAULTS, verdict.STORM, verdict.FALSE_CLEAR]
    lines = {system.id: verdict.proof_line(system) for system in systems}
    return page.show(
        "proofs.html",
        systems=systems,
        table=table,
        lines=lines,
        findings=findings,
        columns=COLUMNS,
        pulses=PULSES,
        label=lambda system, kind: fault_label(lines[system], {"kind": kind}),
        claims=[(claim, *findings.outcome(claim)) for claim in CLAIMS],
        own_findings=OWN_FINDINGS,
        assumptions=assumptions,
    )


def _drill(system_id: str, trial: str) -> str:
    if not (drill := findings.counterexample(system_id, trial)):
        raise HTTPException(404)
    return drill


@router.get("/{system_id}/{trial}.drill")
async def drill_file(system_id: str, trial: str) -> Response:
    return download(_drill(system_id, trial).encode(), f"{system_id}-{trial}.drill", "text/plain; charset=utf-8")


@router.post("/{system_id}/{trial}")
async def watch(page: ThePage, server: TheServer, visitor: TheVisitor, system_id: str, trial: str) -> Response:
    drill = _drill(system_id, trial)
    visitor.open_room()
    founding = archive(drill_recording(drill, find_system(system_id).about.name))
    code, host_token = await open_room(server, visitor, founding, archived=True, proof=trial)
    keep_token(page, code, "host", host_token)
    return page.go(f"/r/{code}/watch")
