from dataclasses import replace
from pathlib import Path

from app.systems.cardani.rulebook import CardaniRules
from app.systems.cardani.single import SingleLineRules
from app.systems.cardani.wiring import fit, fit_single
from app.systems.system import System

CARDANI = System(
    "cardani",
    Path(__file__).parent,
    fit,
    CardaniRules(),
    options={"slot": "hydraulic"},
    choices={"slot": ("hydraulic", "mechanical")},
)
SINGLE = replace(
    CARDANI,
    id="cardani-single",
    fit=fit_single,
    rulebook=SingleLineRules(),
    track="single",
    drawing="cardani",
    plate="plate-single.toml",
    options={**CARDANI.options, "guard": "contact"},
    choices={**CARDANI.choices, "guard": ("contact", "rod")},
)
SYSTEMS = (CARDANI, SINGLE)
