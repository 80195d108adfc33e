from pathlib import Path

from app.systems.cardani.rulebook import CardaniRules
from app.systems.cardani.wiring import fit
from app.systems.system import System

CARDANI = System("cardani", Path(__file__).parent, fit, CardaniRules())
SYSTEMS = (CARDANI,)
