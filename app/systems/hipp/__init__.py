from pathlib import Path

from app.systems.hipp.rulebook import HippRules
from app.systems.hipp.wiring import fit
from app.systems.system import System

SYSTEMS = (
    System(
        "hipp",
        Path(__file__).parent,
        fit,
        HippRules(),
        track="one-way",
        posts=range(3, 4),
        shortest_m=600,
        proof_posts=3,
        sidings=False,
        signals="louvre",
        options={"disc": False, "double_check": True, "strokes": 1},
    ),
)
