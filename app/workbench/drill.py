"""A drill that is worked by hand: a code comes a stroke at a time, and every movement of a run can be watched."""

from collections.abc import Callable

from app.mechanisms.fitting import Spot
from app.railway.journal import Event
from app.study.drill import Drill


class BenchDrill(Drill):
    def __init__(self, words: list[str]) -> None:
        super().__init__(words)
        self.watch: Callable[[], list[Event]] = list
        """Called whenever the apparatus may have moved. What it returns joins the statement's events."""

    def stroke(self, spot: Spot, at_ms: int) -> list[Event]:
        """One stroke of a code that may go on. `at_ms` is by the hand's own clock."""
        return self._by_hand(lambda: self.railway.work(spot, "ring", None, at_ms))

    def fall_silent(self, spot: Spot) -> list[Event]:
        return self._by_hand(lambda: self.railway.fall_silent(spot))

    def _by_hand(self, work: Callable[[], list[Event]]) -> list[Event]:
        before = self._currents()
        self.events = work()
        self._let_settle()
        self._observe(before)
        return self.events

    def _let_settle(self) -> None:
        railway = self.railway
        self.events += [*railway.settle(), *self.watch()]
        while (next_ms := railway.next_ms) is not None:
            self.events += [*railway.advance(next_ms), *self.watch()]
        super()._let_settle()
