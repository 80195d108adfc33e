from pathlib import Path

from app.systems.regnault.rulebook import RegnaultRules
from app.systems.regnault.wiring import fit
from app.systems.system import System

SYSTEMS = (System("regnault", Path(__file__).parent, fit, RegnaultRules()),)
