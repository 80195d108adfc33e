"""The driver: where he means to stop, and how fast he dares to go.

He knows the road, so he comes up to every signal ready to stop until he sees it clear. He knows nothing of
a train ahead until it is in sight.
"""

import math
from typing import Protocol

from app.protocol.events import WhistleEvent
from app.railway import motion
from app.railway.itinerary import PLATFORM_M, SIGNALS, Mark
from app.railway.journal import Journal
from app.railway.motion import Leg
from app.railway.train import FAR_M, Train
from app.scenario.model import Scenario, TrainFault

SIGHTING_M = 550
SHORT_OF_HOME_M = 10
SHORT_OF_TRAIN_M = 15
AT_REST_M = 0.5
WARNED_KMH = 40
DWELL_MS = 20_000
READY_MS = 45_000
HALT_MS = 60_000
FIRST_WHISTLE_MS, WHISTLE_MS = 20_000, 60_000
GLANCE_MS, IDLE_GLANCE_MS = 250, 3000


class Road(Protocol):
    """What a driver can see and do on the line. `Traffic` is the one that there is."""

    scenario: Scenario
    journal: Journal

    def afflicted(self, train: Train, kind: TrainFault) -> bool: ...

    def is_clear(self, signal: Mark) -> bool: ...

    def ahead_of(self, train: Train, here: Leg) -> tuple[float, Train, bool] | None: ...

    def protected(self, train: Train) -> bool: ...

    def calls_at(self, train: Train) -> None: ...

    def authorise(self, train: Train, step: int) -> None: ...

    def collide(self, train: Train, other: Train, speed: float) -> None: ...


class Driver:
    """One look at the road. He is made afresh each time, and remembers only what is in the train's `Journey`."""

    def __init__(self, road: Road, train: Train) -> None:
        self.road, self.train, self.journey = road, train, train.journey
        self.journal = road.journal
        self.now_ms = road.journal.now_ms
        self.here = train.now(self.now_ms)
        self.moments: list[float] = []
        self.places_m: list[float] = []
        self.glance_ms = math.inf

    def drive(self) -> tuple[bool, int | None]:
        """Plan the run from here. Returns whether the plan changed, and when to look again."""
        journey, stock = self.journey, self.train.stock
        duty_m = min(self._call(), self._orders())
        aim = (min(duty_m, self._signals(duty_m), self._train_ahead()), self._limit())
        changed = aim != journey.aim
        if changed:
            journey.aim = aim
            journey.legs = motion.plan(self.here, *aim, stock.pull, stock.brake)
        self.places_m += [mark.along_m for mark in self.train.itinerary.marks[journey.step : journey.step + 1]]
        self.moments += [journey.legs[-1].at_ms, *(motion.time_at(journey.legs, place) for place in self.places_m)]
        if journey.legs[-1].at_ms > self.now_ms:
            self.moments.append(self.now_ms + max(self.glance_ms, GLANCE_MS))
        elif journey.ordered_m is None and self.glance_ms <= IDLE_GLANCE_MS:
            self.moments.append(self.now_ms + IDLE_GLANCE_MS)
        soonest = min((moment for moment in self.moments if moment > self.now_ms), default=math.inf)
        return changed, None if soonest == math.inf else math.ceil(soonest)

    def _stands_at(self, place_m: float) -> bool:
        return self.here.speed == 0 and self.here.along_m >= place_m - AT_REST_M

    def _orders(self) -> float:
        journey = self.journey
        if journey.halt_ms > self.now_ms or self.road.afflicted(self.train, "failure"):
            self.moments.append(journey.halt_ms)
            return -FAR_M
        return FAR_M if journey.ordered_m is None else journey.ordered_m

    def _call(self) -> float:
        journey, train = self.journey, self.train
        if journey.call >= len(train.calls):
            self._be_ready(True)
            return FAR_M
        post, call = train.calls[journey.call], train.service.calls[journey.call]
        platform_m = train.itinerary.places_m[post] - PLATFORM_M
        last = journey.call == len(train.calls) - 1
        booked_ms = call.times[-1] if call.times and not last else 0
        if journey.leaves_ms is None and self._stands_at(platform_m):
            journey.leaves_ms = max(booked_ms, self.now_ms + (0 if post == train.itinerary.origin else DWELL_MS))
            self.road.calls_at(train)
        if journey.leaves_ms is not None and journey.leaves_ms <= self.now_ms:
            journey.call, journey.leaves_ms = journey.call + 1, None
            return self._call()
        self.moments += [journey.leaves_ms or 0, booked_ms - READY_MS]
        self._be_ready(self.now_ms >= booked_ms - READY_MS)
        return platform_m

    def _be_ready(self, ready: bool) -> None:
        if ready != self.journey.ready:
            self.journey.ready = ready
            self.journal.stirred.update(self.journey.near)

    def _signals(self, duty_m: float) -> float:
        """Where the first signal that he cannot count on would hold him."""
        journey, marks = self.journey, self.train.itinerary.marks
        heedless = journey.anyway or self.road.afflicted(self.train, "driver")
        for step in range(journey.step, len(marks)):
            mark = marks[step]
            if mark.kind not in SIGNALS or heedless or step in journey.authority:
                continue
            in_sight = self.here.along_m >= mark.along_m - SIGHTING_M - motion.CLOSE_M
            if in_sight and self.road.is_clear(mark):
                continue
            if not in_sight:
                self.places_m.append(mark.along_m - SIGHTING_M)
            hold_m = mark.along_m - (PLATFORM_M if mark.kind == "starter" else SHORT_OF_HOME_M)
            held = self._stands_at(hold_m) and duty_m > self.here.along_m + AT_REST_M
            self._wait_at(mark if held else None)
            if held and self._may_pass():
                self.road.authorise(self.train, step)
                continue
            return hold_m
        self._wait_at(None)
        return FAR_M

    def _wait_at(self, signal: Mark | None) -> None:
        journey = self.journey
        post = signal.spot.post if signal else None
        if post != journey.held_at:
            self.journal.stirred.update(journey.near)
            journey.held_at, journey.held_since_ms = post, self.now_ms
            journey.whistle_ms = self.now_ms + FIRST_WHISTLE_MS
        if signal and journey.ordered_m is None:
            if journey.whistle_ms <= self.now_ms:
                self.journal.add(
                    WhistleEvent(
                        type="whistle", **self.journal.at(signal.spot), train=self.train.id, signal=signal.kind
                    )
                )
                journey.whistle_ms = self.now_ms + WHISTLE_MS
            self.moments.append(journey.whistle_ms)

    def _may_pass(self) -> bool:
        """Under a permissive block a stop signal holds a train only for a while."""
        wait_s = self.road.scenario.apparatus.permissive_s
        if wait_s is None:
            return False
        until_ms = self.journey.held_since_ms + wait_s * 1000
        self.moments.append(until_ms)
        return until_ms <= self.now_ms

    def _limit(self) -> float:
        kmh = self.train.stock.speed_kmh
        for until_m, slower in (
            (self.journey.caution_m, self.road.scenario.line.caution_kmh),
            (self.journey.warned_m, WARNED_KMH),
        ):
            if self.here.along_m < until_m - motion.CLOSE_M:
                kmh = min(kmh, slower)
                self.places_m.append(until_m)
        return kmh / 3.6

    def _train_ahead(self) -> float:
        found = self.road.ahead_of(self.train, self.here)
        if not found:
            return FAR_M
        gap_m, other, opposing = found
        there: Leg = other.now(self.now_ms)
        if gap_m <= 0 and self.here.speed > 0:
            self.road.collide(self.train, other, self.here.speed + (1 if opposing else -1) * there.speed)
            return -FAR_M
        sight_m = 2 * SIGHTING_M if self.road.protected(other) and not opposing else self.road.scenario.line.sight_m
        if gap_m > sight_m:
            # He need not look again until the gap could have closed to what he can see.
            closing = (self.train.stock.speed_kmh + opposing * other.stock.speed_kmh) / 3.6
            self.glance_ms = 1000 * (gap_m - sight_m) / closing
            return FAR_M
        self.glance_ms = 0 if gap_m < SIGHTING_M / 4 else IDLE_GLANCE_MS
        room_m = gap_m / 2 if opposing else gap_m
        # Whole ten metres, so that following a moving train does not mean a new plan at every glance.
        return (self.here.along_m + room_m - SHORT_OF_TRAIN_M) // 10 * 10
