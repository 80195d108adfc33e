from pathlib import Path

from app.systems.system import System
from app.systems.tyer.rulebook import TyerRules
from app.systems.tyer.wiring import fit

SYSTEMS = (System("tyer", Path(__file__).parent, fit, TyerRules()),)
