from pathlib import Path

from app.systems.gurlt.rulebook import GurltRules
from app.systems.gurlt.wiring import fit
from app.systems.system import System

SYSTEMS = (System("gurlt", Path(__file__).parent, fit, GurltRules(), posts=range(2, 6), signals="upper"),)
