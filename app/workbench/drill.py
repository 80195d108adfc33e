"""A drill that is worked by hand: a code comes a stroke at a time, and every movement of a run can be watched."""

from collections.abc import Callable

from app.mechanisms.fitting import Spot
from app.protocol.events import Event
from app.protocol.server_messages import Trace
from app.study.drill import Drill

Happening = Event | Trace


class BenchDrill(Drill):
    def __init__(self, words: list[str]) -> None:
        super().__init__(words)
        self.watch: Callable[[], list[Trace]] = list
        """Called whenever the apparatus may have moved."""
        self.watched: list[Happening] = []
        """The last statement's events, with what `watch` gave in its place among them."""

    def do(self, words: list[str]) -> None:
        self.watched = []
        super().do(words)

    def stroke(self, spot: Spot, at_ms: int) -> list[Happening]:
        """One stroke of a code that may go on. `at_ms` is by the hand's own clock."""
        return self._by_hand(lambda: self.railway.work(spot, "ring", None, at_ms))

    def fall_silent(self, spot: Spot) -> list[Happening]:
        return self._by_hand(lambda: self.railway.fall_silent(spot))

    def _by_hand(self, work: Callable[[], list[Event]]) -> list[Happening]:
        before = self._currents()
        self.events = work()
        self._let_settle()
        self._observe(before)
        return self.watched

    def _let_settle(self) -> None:
        self.watched = list(self.events)
        super()._let_settle()

    def _take_step(self, events: list[Event]) -> None:
        super()._take_step(events)
        self.watched += [*events, *self.watch()]
