"""All the trains of a line: bringing them out, moving them past their marks, and what happens when two meet."""

from collections.abc import Callable
from dataclasses import dataclass, field

from app.mechanisms.fitting import Spot
from app.railway import driver, motion
from app.railway.block import Block
from app.railway.faults import Faults
from app.railway.motion import Leg
from app.railway.route import PLATFORM_M, SIGNALS, Mark, Passing, route
from app.railway.train import Run, Train
from app.rules.rulebook import Cue
from app.scenario.model import Scenario, TrainFault
from app.scenario.timetable import Service

COME_OUT_MS = 60_000
YARD_LOOK_MS = 10_000
YARD_GAP_M = 300
WRECK_CLEARED_MS = 600_000


@dataclass
class Movements:
    """The traffic's saved state."""

    booked: int = 0
    """How many trains, in order of departure, have fallen due."""
    in_yard: list[int] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    finished: int = 0
    arrived: int = 0
    hazards: int = 0
    collisions: int = 0


class Traffic:
    def __init__(self, scenario: Scenario, block: Block, faults: Faults) -> None:
        self.scenario, self.block, self.journal = scenario, block, block.journal
        self.faults = faults
        self.on_mark: Callable[[Train, str, int], None] = lambda train, kind, post: None
        self.services = list(scenario.trains)
        self.due = sorted((self._due_ms(service), n) for n, service in enumerate(self.services))
        self.load(Movements())
        self._call_yard()

    def load(self, state: Movements) -> None:
        self.state = state
        self.trains = {run.number: self._train(run.number, run) for run in state.runs}

    def _ends(self, service: Service) -> tuple[int, int]:
        first, last = (self.scenario.post(service.calls[n].post) for n in (0, -1))
        if self.scenario.apparatus.sidings:
            return first, last
        far_end = len(self.scenario.posts) - 1
        return (0, far_end) if first < last else (far_end, 0)

    def _due_ms(self, service: Service) -> int:
        places = self.scenario.places_m
        run_in_m = abs(places[self.scenario.post(service.calls[0].post)] - places[self._ends(service)[0]])
        return service.departs_ms - COME_OUT_MS - round(run_in_m * 4000 / service.stock.speed_kmh)

    def _train(self, number: int, run: Run | None = None, ends: tuple[int, int] | None = None) -> Train:
        service, system = self.services[number], self.scenario.apparatus
        stock = service.stock
        way = route(self.block.apparatus.plant, *(ends or self._ends(service)), stock.length_m, system.arrival_m)
        run = run or Run(number, [Leg(self.journal.now_ms, way.start_m, 0.0, 0.0)], near=[way.origin])
        return Train(service, stock, way, [self.scenario.post(call.post) for call in service.calls], run)

    def place(self, service: Service) -> Train:
        """Drills and the workbench: a train that moves only when ordered, and may run to the end of the track."""
        first, last = (self.scenario.post(call.post) for call in service.calls)
        self.services.append(service)
        train = self._train(len(self.services) - 1, ends=(first, len(self.scenario.posts) - 1 if first < last else 0))
        train.calls = []
        train.run.ordered_m = train.route.start_m
        self._bring_out(train)
        return train

    def _bring_out(self, train: Train) -> None:
        self.trains[train.run.number] = train
        self.state.runs.append(train.run)
        self.journal.stirred.add(train.route.origin)
        self.drive(train)

    def _call_yard(self) -> None:
        state = self.state
        next_ms = self.due[state.booked][0] if state.booked < len(self.due) else None
        self.journal.wake("yard", self.journal.now_ms + YARD_LOOK_MS if state.in_yard else next_ms)

    def yard(self) -> None:
        """Bring out each train that is due, once nothing else is at its platform or bearing down on it."""
        state = self.state
        while state.booked < len(self.due) and self.due[state.booked][0] <= self.journal.now_ms:
            state.in_yard.append(self.due[state.booked][1])
            state.booked += 1
        tried = set()
        for number in list(state.in_yard):
            origin, goal = self._ends(self.services[number])
            spot = Spot(origin, 1 if goal > origin else -1)
            barred = spot in tried or self._hemmed_in(spot)
            if not (barred or any(self._in_the_way(other, spot) for other in self.trains.values())):
                state.in_yard.remove(number)
                self._bring_out(self._train(number))
            tried.add(spot)
        self._call_yard()

    def _hemmed_in(self, spot: Spot) -> bool:
        """Single line: two opposing trains are at hand, and the second may be queueing in the section ahead."""
        if self.scenario.apparatus.track != "single" or spot.post in (0, len(self.scenario.posts) - 1):
            return False
        opposing = [
            train
            for train in self.trains.values()
            if train.route.direction != spot.side
            and spot.post in train.route.posts
            and train.route.passed(train.run.step, "approach", spot.toward)
            and not train.route.passed(train.run.step, "clear", spot.post)
        ]
        return len(opposing) > 1

    def _in_the_way(self, train: Train, spot: Spot) -> bool:
        way, (post, direction) = train.route, spot
        if way.direction != direction or post not in way.posts:
            return False
        tail_m = train.now(self.journal.now_ms).along_m - way.length_m
        # On a single line its road in the loop may be promised as soon as the post in rear can see it.
        claim = "approach" if self.scenario.apparatus.track == "single" else "leave"
        bearing_down = post == way.origin or way.passed(train.run.step, claim, post - direction)
        return bearing_down and tail_m < way.places_m[post] + YARD_GAP_M

    def drive(self, train: Train) -> None:
        run, marks = train.run, train.route.marks
        if run.wrecked:
            return
        near, along_m = list(run.near), train.now(self.journal.now_ms).along_m
        while run.step < len(marks) and marks[run.step].along_m <= along_m + motion.CLOSE_M:
            run.step += 1
            self._pass(train, marks[run.step - 1])
        if run.step == len(marks) and run.ordered_m is None:
            self._remove(train)
            return
        changed, look_ms = driver.Driver(self, train).drive()
        if run.wrecked:
            return
        self.journal.wake(f"train:{run.number}", look_ms)
        if changed or near != run.near:
            self.report(train, near)

    def _pass(self, train: Train, mark: Mark) -> None:
        run, journal, post = train.run, self.journal, mark.spot.post
        timer = f"treadle:{mark.spot.prefix}{mark.position}"
        if mark.kind == "release" and mark.hold_ms:
            journal.wake(timer, journal.now_ms + mark.hold_ms)
            return
        lamp = not self.afflicted(train, "lamp")
        if mark.kind in SIGNALS and not self.is_clear(mark) and run.step - 1 not in run.authority:
            journal.at(mark.spot, "overran", train=train.id, signal=mark.kind)
            if not (run.anyway or self.afflicted(train, "driver")):
                self._pull_up(train)
            self.on_mark(train, "overran", post)
        elif mark.kind == "distant" and not self.is_clear(mark):
            run.warned_m = train.route.places_m[post]
        elif mark.kind == "detonators" and self.block.apparatus.works[mark.spot][mark.position] == "on":
            journal.at(mark.spot, "detonation", train=train.id)
            self._pull_up(train)
        elif mark.kind == "treadle":
            journal.wake(timer, None)
        elif mark.kind == "approach":
            run.near.append(post)
        elif mark.kind == "recede":
            run.near.remove(post)
        elif mark.kind == "leave":
            self._enter(train, mark.spot)
        elif mark.kind == "vacate":
            run.sections.remove(mark.spot.section)
        elif mark.kind == "arrive":
            journal.at(mark.spot, "arrived", "from", train=train.id, lamp=lamp)
        self.block.meet(mark, train.id, lamp=lamp)
        self.on_mark(train, mark.kind, post)

    def _enter(self, train: Train, spot: Spot) -> None:
        self.journal.at(spot, "left", train=train.id)
        ahead = [other.id for other in self.trains.values() if self._shares(train, other, spot.section)]
        train.run.sections.append(spot.section)
        if ahead:
            self.state.hazards += 1
            self.on_mark(train, "hazard", spot.post)
            self.journal.at(spot, "hazard", train=train.id, others=ahead)
        self.stir()

    def _shares(self, train: Train, other: Train, section: int) -> bool:
        one_track = self.scenario.apparatus.track == "single" or other.route.direction == train.route.direction
        return one_track and other is not train and section in other.run.sections

    def _pull_up(self, train: Train) -> None:
        train.run.halt_ms = self.journal.now_ms + driver.HALT_MS
        self.caution(train, train.now(self.journal.now_ms).along_m)

    def caution(self, train: Train, from_m: float) -> None:
        """The driver goes at sight from here to the next post."""
        way = train.route
        ahead = (way.places_m[post] for post in way.posts if way.places_m[post] > from_m + PLATFORM_M)
        train.run.caution_m = max(train.run.caution_m, next(ahead, from_m))

    def authorise(self, train: Train, step: int) -> None:
        train.run.authority = [*train.run.authority[-3:], step]
        self.caution(train, train.route.marks[step].along_m)

    def before(self, spot: Spot, kind: str) -> tuple[Train, int] | None:
        """The train in sight that will next meet this mark, and the mark's step."""
        for train in self._foremost_first(spot.post):
            for step in range(train.run.step, len(train.route.marks)):
                mark = train.route.marks[step]
                if mark.spot == spot and mark.kind == kind:
                    return train, step
        return None

    def afflicted(self, train: Train, kind: TrainFault) -> bool:
        return self.faults.on_train(train.id, kind) is not None

    def is_clear(self, signal: Mark) -> bool:
        return self.block.apparatus.works[signal.spot][signal.position] == "clear"

    def calls_at(self, train: Train) -> None:
        run = train.run
        call, last = train.service.calls[run.call], run.call == len(train.calls) - 1
        late_s = max(0, self.journal.now_ms - call.times[0]) // 1000 if call.times else 0
        self.state.arrived += last
        self.journal.add("called", post=call.post, train=train.id, late_s=late_s, last=last)
        self.on_mark(train, "call", train.calls[run.call])

    def protected(self, train: Train) -> bool:
        """Station staff warn drivers of a train in a crossing loop, or of one that has yet to set out."""
        if self.scenario.apparatus.track != "single":
            return not train.set_out
        way, step = train.route, train.run.step
        return any(way.passed(step, "vacate", post) and not way.passed(step, "clear", post) for post in way.posts)

    def ahead_of(self, train: Train, here: Leg) -> tuple[float, Train, bool] | None:
        """The gap to the nearest train on the same rails, that train, and whether it is coming this way."""
        nearest = None
        for other in self.trains.values():
            if other is train or (other.run.ordered_m is not None and not other.set_out):
                continue
            along_m = other.now(self.journal.now_ms).along_m
            opposing = other.route.direction != train.route.direction
            if opposing:
                if not any(self._shares(train, other, section) for section in train.run.sections):
                    continue
                gap_m = -along_m - here.along_m
                # Either may be in a loop, its tail not yet clear of the section.
                if not (self._between_loops(train, here.along_m) and self._between_loops(other, along_m)):
                    continue
            else:
                gap_m = along_m - other.route.length_m - here.along_m
                if along_m <= here.along_m or gap_m + here.along_m > self._turns_off_m(train, other):
                    continue
            if gap_m > -other.route.length_m and (nearest is None or gap_m < nearest[0]):
                nearest = (gap_m, other, opposing)
        return nearest

    def _between_loops(self, train: Train, along_m: float) -> bool:
        way = train.route
        far_m = min(way.places_m[post] for post in way.posts if not way.passed(train.run.step, "vacate", post))
        return along_m < far_m - self.scenario.line.home_m

    @staticmethod
    def _turns_off_m(train: Train, other: Train) -> float:
        """Where the first of two trains to end its run leaves the main line."""
        return min(each.route.places_m[each.route.goal] for each in (train, other)) + (
            0 if train.run.ordered_m is None else 10_000
        )

    def collide(self, train: Train, other: Train, speed: float) -> None:
        journal = self.journal
        place_m = train.route.direction * train.now(journal.now_ms).along_m
        self.state.collisions += 1
        posts = sorted({*train.run.near, *other.run.near})
        journal.add(
            "collision",
            train=train.id,
            other=other.id,
            place_m=round(place_m),
            kmh=round(abs(speed) * 3.6),
            near=[journal.ids[post] for post in posts],
        )
        for wreck in (other, train):
            wreck.run.legs = [wreck.now(journal.now_ms)._replace(speed=0.0)]
            wreck.run.wrecked, wreck.run.held_at = True, None
            journal.wake(f"train:{wreck.run.number}", None)
            if wreck.run.ordered_m is None:
                journal.wake(f"wreck:{wreck.run.number}", journal.now_ms + WRECK_CLEARED_MS)
            self.report(wreck)
        journal.stirred.update(posts)

    def clear_wreck(self, train: Train) -> None:
        """The breakdown gang lifts it off the treadles, and tells the post ahead that it will not come."""
        way, step = train.route, train.run.step
        for mark in way.marks[step:]:
            if mark.kind == "release":
                self.block.meet(mark, train.id)
            elif mark.kind == "arrive" and way.passed(step, "leave", mark.spot.toward):
                self.block.cue(mark.spot, Cue("arrived", train.id, True))
        self._remove(train)

    def _remove(self, train: Train) -> None:
        del self.trains[train.run.number]
        self.state.runs.remove(train.run)
        self.state.finished += 1
        self.journal.wake(f"train:{train.run.number}", None)
        self.journal.stirred.update(train.run.near)
        self.report(train, gone=True)
        self.stir()

    def stir(self, posts: set[int] | None = None) -> None:
        """Have drivers look up: those in sight of these posts, or all of them."""
        for number, train in self.trains.items():
            if posts is None or not posts.isdisjoint(train.run.near):
                self.journal.wake(f"train:{number}", self.journal.now_ms)

    def report(self, train: Train, was_near: list[int] | None = None, *, gone: bool = False) -> None:
        run, direction, ids = train.run, train.route.direction, self.journal.ids
        near = [] if gone else run.near
        self.journal.add(
            "train",
            id=train.id,
            kind=train.service.kind,
            direction=direction,
            length_m=train.route.length_m,
            lamp=not self.afflicted(train, "lamp"),
            state="gone" if gone else "wrecked" if run.wrecked else "running",
            near=[ids[post] for post in near],
            lost_to=[ids[post] for post in (run.near if gone else was_near or []) if post not in near],
            legs=[
                [
                    round(at_ms),
                    round(direction * along_m, 1),
                    round(direction * speed, 3),
                    round(direction * gain, 4),
                ]
                for at_ms, along_m, speed, gain in run.legs
            ],
        )

    def _foremost_first(self, post: int) -> list[Train]:
        near = [train for train in self.trains.values() if post in train.run.near]
        return sorted(near, key=lambda train: -train.now(self.journal.now_ms).along_m) if near[1:] else near

    def in_sight(self, post: int) -> list[Passing]:
        return [
            Passing(
                train.route,
                train.run.step,
                train.service.kind,
                not train.run.wrecked and (train.run.ready or train.calls[train.run.call] != post),
                train.run.held_at == post,
            )
            for train in self._foremost_first(post)
        ]
