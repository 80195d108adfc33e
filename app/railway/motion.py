"""Motion as a few legs of steady acceleration, so that the railway can jump from event to event."""

import math
from collections.abc import Sequence
from typing import NamedTuple

EMERGENCY = 1.5
CLOSE_M = 0.01


class Leg(NamedTuple):
    """From `at_ms` until the next leg. The last leg of a plan is a standstill, or a steady speed."""

    at_ms: float
    along_m: float
    speed: float
    gain: float

    def after(self, seconds: float, gain: float = 0.0) -> "Leg":
        along_m = self.along_m + (self.speed + self.gain * seconds / 2) * seconds
        return Leg(self.at_ms + seconds * 1000, along_m, max(0.0, self.speed + self.gain * seconds), gain)


def state_at(legs: Sequence[Leg], at_ms: float) -> Leg:
    leg = next((leg for leg in reversed(legs) if leg.at_ms <= at_ms), legs[0])
    return leg.after((at_ms - leg.at_ms) / 1000)


def time_at(legs: Sequence[Leg], along_m: float) -> float:
    """When the plan reaches a place; infinity if it stops short."""
    for n, leg in enumerate(legs):
        if n + 1 < len(legs) and legs[n + 1].along_m < along_m:
            continue
        ahead_m = max(0.0, along_m - leg.along_m)
        speeds = leg.speed + math.sqrt(max(0.0, leg.speed**2 + 2 * leg.gain * ahead_m))
        if speeds:
            return leg.at_ms + 2000 * ahead_m / speeds
    return math.inf


def plan(now: Leg, stop_m: float, limit: float, pull: float, brake: float) -> list[Leg]:
    """Run to `stop_m` as fast as the limit allows. If it is too near to stop at, brake hard and overshoot."""
    room_m, speed = stop_m - now.along_m, now.speed
    if speed**2 / (2 * brake) >= room_m - CLOSE_M:
        hard = min(brake * EMERGENCY, speed**2 / (2 * room_m)) if room_m > CLOSE_M else brake * EMERGENCY
        phases = [(-hard, speed / hard)] if hard else []
    else:
        top = min(limit, math.sqrt((2 * room_m * pull + speed**2) * brake / (pull + brake)))
        gain = pull if top >= speed else -brake
        level_m = room_m - (top**2 - speed**2) / (2 * gain) - top**2 / (2 * brake)
        phases = [(gain, (top - speed) / gain), (0.0, level_m / top), (-brake, top / brake)]
    legs = []
    for gain, seconds in phases:
        if seconds > 1e-6:
            legs.append(now._replace(gain=gain))
            now = legs[-1].after(seconds)
    return [*legs, now._replace(speed=0.0, gain=0.0)]
