from dataclasses import replace
from pathlib import Path

from app.systems.lartigue.closed_rules import ClosedRules, SingleRules
from app.systems.lartigue.rulebook import OpenRules
from app.systems.lartigue.wiring import fit_closed, fit_open
from app.systems.system import System

LARTIGUE = System("lartigue", Path(__file__).parent, fit_open, OpenRules(), proof_posts=3, signals="lartigue")
CLOSED = replace(
    LARTIGUE,
    id="lartigue-closed",
    fit=fit_closed,
    rulebook=ClosedRules(),
    drawing="lartigue",
    plate="plate-closed.toml",
    proof_posts=2,
)
SINGLE = replace(CLOSED, id="lartigue-single", rulebook=SingleRules(), track="single")
SYSTEMS = (LARTIGUE, SINGLE, CLOSED)
