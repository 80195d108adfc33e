from dataclasses import replace
from pathlib import Path

from app.systems.hall.rulebook import HallRules, HandKeyRules, PermissiveRules
from app.systems.hall.wiring import fit_1902
from app.systems.hall.wiring_1900 import fit_1900
from app.systems.system import System

HALL = System(
    "hall",
    Path(__file__).parent,
    fit_1902,
    HallRules(),
    track="one-way",
    proof_posts=4,  # The wires between two stations differ from those to the terminus.
    sidings=False,
    signals="lamp",
)
POSITIVE = replace(
    HALL,
    id="hall-positive",
    fit=fit_1900,
    rulebook=HandKeyRules(),
    drawing="hall",
    plate="plate-1900.toml",
    proof_posts=3,
)
PERMISSIVE = replace(POSITIVE, id="hall-permissive", rulebook=PermissiveRules(), permissive_s=60, signals="lamp-green")
SYSTEMS = (HALL, PERMISSIVE, POSITIVE)
