from pathlib import Path

from app.systems.cooke.rulebook import CookeRules
from app.systems.cooke.wiring import NEEDLES, fit
from app.systems.system import System

SYSTEMS = (
    System(
        "cooke",
        Path(__file__).parent,
        fit,
        CookeRules(),
        track="single",
        posts=range(2, len(NEEDLES) + 2),
        shows_clear=("normal",),
    ),
)
