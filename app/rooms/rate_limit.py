"""Rationing whatever a client could do too often."""

import time


class RateLimit:
    """A token bucket."""

    __slots__ = ("at_s", "burst", "left", "per_s")

    def __init__(self, per_s: float, burst: float) -> None:
        self.per_s, self.burst, self.left, self.at_s = per_s, burst, burst, time.monotonic()

    def has(self, count: int = 1) -> bool:
        now_s = time.monotonic()
        self.left, self.at_s = min(self.burst, self.left + (now_s - self.at_s) * self.per_s), now_s
        return self.left >= count

    def spend(self, count: int = 1) -> bool:
        if enough := self.has(count):
            self.left -= count
        return enough
