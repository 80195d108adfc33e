"""Railway time against real time, and the skipping of dead time."""

from collections.abc import Collection
from typing import TypedDict, Unpack

from app.game.run import Run
from app.protocol.events import EVENTS, ClockEvent, Event, post_of
from app.rooms.wall_clock import WallClock

LONGEST_STOP_MS = 3000
"""What a wait with the clock stopped counts for in a replay."""
HEARTBEAT_S = 4.0
SKIP_CHECK_S = 0.25
IN_VIEW_M = 320
HURRY = ((9.5, 400.0), (8.0, 96.0), (6.0, 32.0), (4.0, 10.0))
"""After so many real seconds with nothing to do or watch, this pace."""
READING_S = 4.0
STIRRING = {name for name, declared in EVENTS.items() if declared.stirs}


class ClockChanges(TypedDict, total=False):
    running: bool
    speed: float
    pace: float
    started: bool


class Clock:
    """It counts from the moment at which it was made, so it never runs on through an outage."""

    def __init__(self, run: Run, wall_clock: WallClock) -> None:
        self.run, self.wall_clock = run, wall_clock
        self._set_s = self._logged_s = self._stirred_s = self.wall_clock.now_s()
        self._set_ms = run.railway.now_ms
        self._w = self._logged_w = float(run.picture.w)

    @property
    def state(self) -> ClockEvent:
        return self.run.picture.clock

    @property
    def running(self) -> bool:
        return self.state["running"]

    def now_ms(self) -> int:
        elapsed_ms = (self.wall_clock.now_s() - self._set_s) * 1000 * self.state["pace"] if self.running else 0
        return max(self._set_ms + int(elapsed_ms), self.run.railway.now_ms)

    def now_w(self, *, cut: bool = True) -> float:
        gap_ms = (self.wall_clock.now_s() - self._logged_s) * 1000
        return self._logged_w + (min(gap_ms, LONGEST_STOP_MS) if cut and not self.running else gap_ms)

    def tick(self, people: Collection[str]) -> None:
        """Bring the railway up to now. While time is being skipped, stop at the first thing that wants a person."""
        run, now_ms = self.run, self.now_ms()
        self._w = self.now_w()
        run.w = int(self._w)
        if not self.running:
            return
        hurried = self.state["pace"] > self.state["speed"]
        while (next_ms := run.railway.next_ms) is not None and next_ms <= now_ms:
            before = len(run.fresh)
            run.advance(next_ms)
            if run.railway.over:
                return
            if hurried and (self._stirs(run.fresh[before:], people) or self._occupied(people)):
                self._stirred_s = self.wall_clock.now_s()
                self.set(pace=self.state["speed"])
                return
        run.advance(now_ms)

    def set(self, **changes: Unpack[ClockChanges]) -> None:
        self._set_s, self._set_ms = self.wall_clock.now_s(), self.run.railway.now_ms
        changed: ClockEvent = {**self.state, **changes}
        self.run.note(changed)

    def after(self, records: list[Event], people: Collection[str]) -> None:
        """Choose the pace, now that `records` have been made."""
        now_s, run = self.wall_clock.now_s(), self.run
        if self.running:
            pace = self.state["speed"]
            if run.picture.settings["skip"] and people:
                if self._stirs(records, people) or self._occupied(people):
                    reading_s = READING_S * any(record["type"] == "step" for record in records)
                    self._stirred_s = max(self._stirred_s, now_s + reading_s)
                pace = max([pace, *(fast for after_s, fast in HURRY if now_s - self._stirred_s >= after_s)])
            if run.railway.over:
                self.set(running=False, pace=self.state["speed"])
            elif pace != self.state["pace"] or (not records and now_s - self._logged_s >= HEARTBEAT_S):
                self.set(pace=pace)
            elif not records:
                return
        elif not records:
            return
        else:
            self._stirred_s = now_s
        self._logged_s, self._logged_w = now_s, self._w

    def wait_s(self, people: Collection[str]) -> float | None:
        """How long the room may sleep."""
        if not self.running:
            return None
        longest_s = SKIP_CHECK_S if people and self.run.picture.settings["skip"] else HEARTBEAT_S
        next_ms = self.run.railway.next_ms
        if next_ms is None:
            return longest_s
        return min(longest_s, max(0.002, (next_ms + 1 - self.now_ms()) / 1000 / self.state["pace"]))

    @staticmethod
    def _stirs(records: list[Event], people: Collection[str]) -> bool:
        return any(record["type"] in STIRRING and post_of(record) in people for record in records)

    def _occupied(self, people: Collection[str]) -> bool:
        """Somebody has a duty, or a train moving past his window."""
        run = self.run
        if run.railway.codes_being_beaten() or any(run.picture.due(post) for post in people):
            return True
        places_m = [run.scenario.places_m[run.scenario.post(post)] for post in people]
        moving = [train for train in run.railway.trains() if train.speed]
        return any(abs(train.place_m - at_m) < IN_VIEW_M for train in moving for at_m in places_m)
