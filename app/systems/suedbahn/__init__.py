from pathlib import Path

from app.systems.suedbahn.rulebook import SuedbahnRules
from app.systems.suedbahn.wiring import fit
from app.systems.system import System

SUEDBAHN = System(
    "suedbahn",
    Path(__file__).parent,
    fit,
    SuedbahnRules(),
    track="one-way",
    shortest_m=1200,
    proof_posts=3,
    sidings=False,
    signals="upper",
    options={"footnote": False, "unwound": False},
)
SYSTEMS = (SUEDBAHN,)
