from pathlib import Path

from app.systems.absolute.rulebook import AbsoluteRules
from app.systems.absolute.wiring import fit
from app.systems.system import HOME_M, System

QUARTER_MILE_M = 402

SYSTEMS = (
    System(
        "absolute-block",
        Path(__file__).parent,
        fit,
        AbsoluteRules(),
        arrival_m=QUARTER_MILE_M - HOME_M,
        options={"welwyn": False, "home_control": False, "bells.*": ""},
    ),
)
