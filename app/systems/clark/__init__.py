from app.systems.system import System

SYSTEMS: tuple[System, ...] = ()
