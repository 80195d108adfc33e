"""The registry. Each folder here is a system or a family, and lists its members in `SYSTEMS`."""

import pkgutil
from importlib import import_module

from app.systems.system import System
from app.words import BadInput

REGISTRY: dict[str, System] = {
    system.id: system
    for module in pkgutil.iter_modules(__path__)
    if module.ispkg
    for system in import_module(f"{__name__}.{module.name}").SYSTEMS
}


def find_system(system_id: str) -> System:
    if system_id not in REGISTRY:
        raise BadInput(f"There is no block system {system_id[:40]!r}. Choose from: {', '.join(REGISTRY)}.")
    return REGISTRY[system_id]


def by_year() -> list[System]:
    return sorted(REGISTRY.values(), key=lambda system: (system.about.year, system.id))
