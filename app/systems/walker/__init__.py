from pathlib import Path

from app.systems.system import System
from app.systems.walker.rulebook import BellRules, PreeceRules, WalkerRules
from app.systems.walker.wiring import fit_bells, fit_preece, fit_walker

FOLDER = Path(__file__).parent

SYSTEMS = (
    System("walker-bells", FOLDER, fit_bells, BellRules(), plate="plate-bells.toml"),
    System("walker", FOLDER, fit_walker, WalkerRules()),
    System("preece", FOLDER, fit_preece, PreeceRules(), plate="plate-preece.toml"),
)
