"""Real time, as rooms read it and wait for it. A test gives them a clock that it sets by hand instead."""

import asyncio
import time
from collections.abc import Callable
from typing import Protocol


class Alarm(Protocol):
    def cancel(self) -> None: ...


class WallClock:
    def now_s(self) -> float:
        """Seconds since some fixed moment. It never runs backwards."""
        return time.monotonic()

    def call_later(self, after_s: float, work: Callable[[], None]) -> Alarm:
        return asyncio.get_running_loop().call_later(after_s, work)


REAL_TIME = WallClock()
