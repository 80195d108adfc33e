"""Which open wiring diagrams need a new trace."""

from collections.abc import Iterable
from typing import Any

from app.mechanisms.fitting import Spot
from app.railway.railway import Railway
from app.rooms.case import trace


class Tracer:
    def __init__(self) -> None:
        self._seen: dict[int, object] = {}

    def fresh(self, railway: Railway, open_at: Iterable[Spot | None]) -> dict[Spot, dict[str, Any]]:
        """A current can cross a section in which nothing moves, so the sections on either side count too."""
        apparatus = railway.block.apparatus
        if not (spots := {spot for spot in open_at if spot}):
            return {}
        moved = {section for section, frames in apparatus.traces.items() if self._seen.get(section) is not frames}
        self._seen = dict(apparatus.traces)
        stale = (spot for spot in spots if any(abs(spot.section - section) <= 1 for section in moved))
        return {spot: trace(railway.scenario, apparatus, spot) for spot in stale}
