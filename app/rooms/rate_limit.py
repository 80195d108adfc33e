"""Rationing whatever a client could do too often."""

from app.rooms.wall_clock import REAL_TIME, WallClock


class RateLimit:
    """A token bucket: it holds `burst` tokens at most, and gains `per_s` of them each second."""

    __slots__ = ("at_s", "burst", "left", "per_s", "wall_clock")

    def __init__(self, per_s: float, burst: float, wall_clock: WallClock = REAL_TIME) -> None:
        self.per_s, self.burst, self.wall_clock = per_s, burst, wall_clock
        self.left, self.at_s = burst, wall_clock.now_s()

    def has(self, count: int = 1) -> bool:
        now_s = self.wall_clock.now_s()
        self.left, self.at_s = min(self.burst, self.left + (now_s - self.at_s) * self.per_s), now_s
        return self.left >= count

    def spend(self, count: int = 1) -> bool:
        if enough := self.has(count):
            self.left -= count
        return enough
