from pathlib import Path

from app.systems.clark.rulebook import BartholomewRules, ClarkRules, SpagnolettiRules
from app.systems.clark.wiring import fit_bartholomew, fit_clark, fit_spagnoletti
from app.systems.system import System

FOLDER = Path(__file__).parent

SYSTEMS = (
    System("clark", FOLDER, fit_clark, ClarkRules(), shows_clear=("normal", "clear")),
    System("bartholomew", FOLDER, fit_bartholomew, BartholomewRules(), plate="plate-bartholomew.toml"),
    System("spagnoletti", FOLDER, fit_spagnoletti, SpagnolettiRules(), plate="plate-spagnoletti.toml"),
)
