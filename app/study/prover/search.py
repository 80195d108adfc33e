"""The search itself. It goes by the fewest faults, then by the fewest controls worked, then by the least driving."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count

from app.study.prover.moves import HAZARD, Move, Moves, State

MOST_STATES = 1_000_000
REPORT_EVERY = 5000
COST = {"drive": 1, "work": 1000, "slip": 1000, "fault": 1_000_000}

Path = list[tuple[State, Move]]
"""Each move, with the state from which it is made."""


class Search:
    def __init__(
        self,
        moves: Moves,
        *,
        whole: bool,
        most_states: int = MOST_STATES,
        progress: Callable[[int], object] | None = None,
    ) -> None:
        """With `whole` it goes on past the first hazard, and keeps the graph."""
        self.moves = moves
        self._cost = dict.fromkeys(moves.starts(), 0)
        self._came: dict[State, tuple[State, Move]] = {}
        self._before: dict[State, list[State]] = defaultdict(list)
        self._slips: list[tuple[State, Move, State]] = []
        self._sought: dict[State, None] = {}
        self.disturbed = False
        """Whether a fault ever left anything otherwise than it was."""
        self.complete = self._run(whole, most_states, progress)

    def _run(self, whole: bool, most_states: int, progress: Callable[[int], object] | None) -> bool:
        # Equals are taken in the order of their finding, so that the machine's numbers have no say in the result.
        costs, turns, done = self._cost, count(), 0
        queue = [(0, next(turns), state) for state in costs]
        while queue:
            cost, _, state = heapq.heappop(queue)
            if state in self._sought and not whole:
                break
            if state == HAZARD or cost > costs[state]:
                continue
            if len(costs) > most_states:
                return False
            if progress and (done := done + 1) % REPORT_EVERY == 0:
                progress(len(costs))
            for move, after in self.moves.after(state):
                self.disturbed |= move.kind == "fault"
                if whole and move.kind == "slip":
                    self._slips.append((state, move, after))
                elif whole:
                    self._before[after].append(state)
                if (further := cost + COST[move.kind]) < costs.get(after, further + 1):
                    costs[after], self._came[after] = further, (state, move)
                    heapq.heappush(queue, (further, next(turns), after))
                    if self.moves.is_sought(after):
                        self._sought[after] = None
        return True

    @property
    def states(self) -> int:
        return len(self._cost)

    @property
    def found(self) -> State | None:
        """The nearest of the states that were sought."""
        return min(self._sought, key=self._cost.__getitem__, default=None)

    def path_to(self, state: State) -> Path:
        path: Path = []
        while state in self._came:
            path.append(self._came[state])
            state = path[-1][0]
        return path[::-1]

    def _leading_to(self, goals: Iterable[State]) -> set[State]:
        """The states from which one of these can be reached with no further slip."""
        found = set(goals)
        frontier = list(found)
        while frontier:
            fresh = [state for state in self._before.get(frontier.pop(), ()) if state not in found]
            found.update(fresh)
            frontier += fresh
        return found

    def fatal_slips(self) -> list[Move]:
        """The slips that open a way to the hazard where there was none."""
        doomed = self._leading_to([HAZARD])
        return list(
            dict.fromkeys(move for state, move, after in self._slips if after in doomed and state not in doomed)
        )

    def deadlock(self) -> State | None:
        """The nearest state from which the trains can never both get through."""
        hopeful = self._leading_to(
            [HAZARD, *(each for each in self._cost if each != HAZARD and self.moves.is_over(each))]
        )
        return min((state for state in self._cost if state not in hopeful), key=self._cost.__getitem__, default=None)
