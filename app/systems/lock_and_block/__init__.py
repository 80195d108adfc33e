"""Three blocks in which the post ahead holds the key to the starter in rear."""

from pathlib import Path

from app.systems.lock_and_block import hodgson, rodary, sykes
from app.systems.system import System

FOLDER = Path(__file__).parent
SYSTEMS = (
    System("hodgson", FOLDER, hodgson.fit, hodgson.HodgsonRules(), plate="plate-hodgson.toml"),
    System("sykes", FOLDER, sykes.fit, sykes.SykesRules(), plate="plate-sykes.toml"),
    System("rodary", FOLDER, rodary.fit, rodary.RodaryRules(), plate="plate-rodary.toml", proof_posts=3),
)
