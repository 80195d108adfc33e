from pathlib import Path

from app.systems.siemens.rulebook import SiemensRules
from app.systems.siemens.wiring import fit
from app.systems.system import System

SIEMENS = System(
    "siemens",
    Path(__file__).parent,
    fit,
    SiemensRules(),
    proof_posts=3,
    sidings=False,  # a post frees the one in rear only by blocking itself, which the next post must undo
    signals="upper",
    options={"bridge": False, "columns": False},
)
SYSTEMS = (SIEMENS,)
