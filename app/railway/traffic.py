"""All the trains of a line: bringing them out, moving them past their marks, and what happens when two meet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from app.mechanisms.fitting import Spot
from app.protocol.events import (
    ArrivedEvent,
    CalledEvent,
    CollisionEvent,
    DetonationEvent,
    HazardEvent,
    LeftEvent,
    OverranEvent,
    TrainEvent,
)
from app.railway import driver, motion, timers
from app.railway.block import Block
from app.railway.faults import Faults
from app.railway.itinerary import PLATFORM_M, SIGNALS, Mark, MarkKind, itinerary
from app.railway.motion import Leg
from app.railway.train import Journey, Train
from app.railway.window import Passing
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
    journeys: list[Journey] = field(default_factory=list)
    finished: int = 0
    arrived: int = 0
    hazards: int = 0
    collisions: int = 0


class Hooks(NamedTuple):
    """How the rest of the railway learns what a train has done."""

    on_mark: Callable[[Train, Mark], None]
    on_overrun: Callable[[Train], None]
    on_hazard: Callable[[Spot], None]


class Traffic:
    def __init__(self, scenario: Scenario, block: Block, faults: Faults, hooks: Hooks) -> None:
        self.scenario, self.block, self.journal = scenario, block, block.journal
        self.faults, self.hooks = faults, hooks
        self.services = list(scenario.trains)
        self.due = sorted((self._due_ms(service), n) for n, service in enumerate(self.services))
        self.load(Movements())
        self._call_yard()

    def load(self, state: Movements) -> None:
        self.state = state
        self.trains = {journey.number: self._train(journey.number, journey) for journey in state.journeys}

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

    def _train(self, number: int, journey: Journey | None = None, ends: tuple[int, int] | None = None) -> Train:
        service, system = self.services[number], self.scenario.apparatus
        stock = service.stock
        way = itinerary(self.block.apparatus.plant, *(ends or self._ends(service)), stock.length_m, system.arrival_m)
        journey = journey or Journey(number, [Leg(self.journal.now_ms, way.start_m, 0.0, 0.0)], near=[way.origin])
        return Train(service, stock, way, [self.scenario.post(call.post) for call in service.calls], journey)

    def place(self, service: Service) -> None:
        """Drills and the workbench: a train that moves only when ordered, and may run to the end of the track."""
        first, last = (self.scenario.post(call.post) for call in service.calls)
        self.services.append(service)
        train = self._train(len(self.services) - 1, ends=(first, len(self.scenario.posts) - 1 if first < last else 0))
        train.calls = []
        train.journey.ordered_m = train.itinerary.start_m
        self._bring_out(train)

    def _bring_out(self, train: Train) -> None:
        self.trains[train.journey.number] = train
        self.state.journeys.append(train.journey)
        self.journal.stirred.add(train.itinerary.origin)
        self.drive(train)

    def _call_yard(self) -> None:
        state = self.state
        next_ms = self.due[state.booked][0] if state.booked < len(self.due) else None
        self.journal.wake(timers.YardLooks(), self.journal.now_ms + YARD_LOOK_MS if state.in_yard else next_ms)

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
            if train.itinerary.direction != spot.side
            and spot.post in train.itinerary.posts
            and train.itinerary.passed(train.journey.step, "approach", spot.toward)
            and not train.itinerary.passed(train.journey.step, "clear", spot.post)
        ]
        return len(opposing) > 1

    def _in_the_way(self, train: Train, spot: Spot) -> bool:
        way, (post, direction) = train.itinerary, spot
        if way.direction != direction or post not in way.posts:
            return False
        tail_m = train.now(self.journal.now_ms).along_m - way.length_m
        # On a single line its road in the loop may be promised as soon as the post in rear can see it.
        claim: MarkKind = "approach" if self.scenario.apparatus.track == "single" else "leave"
        bearing_down = post == way.origin or way.passed(train.journey.step, claim, post - direction)
        return bearing_down and tail_m < way.places_m[post] + YARD_GAP_M

    def drive(self, train: Train) -> None:
        journey, marks = train.journey, train.itinerary.marks
        if journey.wrecked:
            return
        near, along_m = list(journey.near), train.now(self.journal.now_ms).along_m
        while journey.step < len(marks) and marks[journey.step].along_m <= along_m + motion.CLOSE_M:
            journey.step += 1
            self._pass(train, marks[journey.step - 1])
        if journey.step == len(marks) and journey.ordered_m is None:
            self._remove(train)
            return
        changed, look_ms = driver.Driver(self, train).drive()
        if train.journey.wrecked:  # He has just run into something.
            return
        self.journal.wake(timers.DriverLooks(journey.number), look_ms)
        if changed or near != journey.near:
            self.report(train, near)

    def _pass(self, train: Train, mark: Mark) -> None:
        journey, journal, post = train.journey, self.journal, mark.spot.post
        if mark.kind == "release" and mark.hold_ms:
            journal.wake(timers.TreadleRises(mark.full_position), journal.now_ms + mark.hold_ms)
            return
        lamp = not self.afflicted(train, "lamp")
        if mark.kind in SIGNALS and not self.is_clear(mark) and journey.step - 1 not in journey.authority:
            journal.add(OverranEvent(type="overran", **journal.at(mark.spot), train=train.id, signal=mark.kind))
            if not (journey.anyway or self.afflicted(train, "driver")):
                self._pull_up(train)
            self.hooks.on_overrun(train)
        elif mark.kind == "distant" and not self.is_clear(mark):
            journey.warned_m = train.itinerary.places_m[post]
        elif mark.kind == "detonators" and self.block.apparatus.works[mark.spot][mark.position] == "on":
            journal.add(DetonationEvent(type="detonation", **journal.at(mark.spot), train=train.id))
            self._pull_up(train)
        elif mark.kind == "treadle":
            journal.wake(timers.TreadleRises(mark.full_position), None)
        elif mark.kind == "approach":
            journey.near.append(post)
        elif mark.kind == "recede":
            journey.near.remove(post)
        elif mark.kind == "leave":
            self._enter(train, mark.spot)
        elif mark.kind == "admit":
            self._admit(train, mark.spot)
        elif mark.kind == "vacate":
            journey.sections.remove(mark.spot.section)
        elif mark.kind == "arrive":
            journal.add(ArrivedEvent(type="arrived", **journal.from_neighbour(mark.spot), train=train.id, lamp=lamp))
        self.block.meet(mark, train.id, lamp=lamp)
        self.hooks.on_mark(train, mark)

    def _enter(self, train: Train, spot: Spot) -> None:
        """A train that is wholly inside the far home signal, at stop, has left the section."""
        self.journal.add(LeftEvent(type="left", **self.journal.at(spot), train=train.id))
        ahead = [other for other in self.trains.values() if self._shares(train, other, spot.section)]
        exposed = [other.id for other in ahead if not self._is_behind_home(other, spot.facing)]
        train.journey.sections.append(spot.section)
        train.journey.follows_to_home = bool(ahead) and not exposed
        if exposed:
            self._count_hazard(train, exposed, spot)
        self.stir()

    def _admit(self, train: Train, spot: Spot) -> None:
        """Past the home signal, nothing parts a train from one that is still inside."""
        if not train.journey.follows_to_home:
            return
        train.journey.follows_to_home = False
        sharing = (other for other in self.trains.values() if self._shares(train, other, spot.section))
        if inside := [other.id for other in sharing if other.itinerary.passed(other.journey.step, "admit", spot.post)]:
            self._count_hazard(train, inside, spot.facing, at_home=True)

    def _count_hazard(self, train: Train, others: list[str], entry: Spot, *, at_home: bool = False) -> None:
        """`entry` is where the section begins. The keeper whose signal let the train by answers for it."""
        self.state.hazards += 1
        self.hooks.on_hazard(entry.facing if at_home else entry)
        post, toward = self.scenario.ids_of(entry)
        hazard = HazardEvent(type="hazard", post=post, toward=toward, train=train.id, others=others)
        if at_home:
            hazard["at_home"] = True
        self.journal.add(hazard)

    def _is_behind_home(self, train: Train, spot: Spot) -> bool:
        """Whether it is wholly inside this instrument's home signal, and that is at stop."""
        home = train.itinerary.home_behind(spot, train.now(self.journal.now_ms).along_m)
        return home is not None and not self.is_clear(home)

    def _shares(self, train: Train, other: Train, section: int) -> bool:
        one_track = self.scenario.apparatus.track == "single" or other.itinerary.direction == train.itinerary.direction
        return one_track and other is not train and section in other.journey.sections

    def _pull_up(self, train: Train) -> None:
        train.journey.halt_ms = self.journal.now_ms + driver.HALT_MS
        self.caution(train, train.now(self.journal.now_ms).along_m)

    def caution(self, train: Train, from_m: float) -> None:
        """The driver goes at sight from here to the next post."""
        way = train.itinerary
        ahead = (way.places_m[post] for post in way.posts if way.places_m[post] > from_m + PLATFORM_M)
        train.journey.caution_m = max(train.journey.caution_m, next(ahead, from_m))

    def authorise(self, train: Train, step: int) -> None:
        train.journey.authority = [*train.journey.authority[-3:], step]
        self.caution(train, train.itinerary.marks[step].along_m)

    def before(self, spot: Spot, kind: MarkKind) -> tuple[Train, int] | None:
        """The train in sight that will next meet this mark, and the mark's step."""
        for train in self._foremost_first(spot.post):
            for step in range(train.journey.step, len(train.itinerary.marks)):
                mark = train.itinerary.marks[step]
                if mark.spot == spot and mark.kind == kind:
                    return train, step
        return None

    def afflicted(self, train: Train, kind: TrainFault) -> bool:
        return self.faults.on_train(train.id, kind) is not None

    def is_clear(self, signal: Mark) -> bool:
        return self.block.apparatus.works[signal.spot][signal.position] == "clear"

    def calls_at(self, train: Train) -> None:
        journey = train.journey
        call, last = train.service.calls[journey.call], journey.call == len(train.calls) - 1
        late_s = max(0, self.journal.now_ms - call.times[0]) // 1000 if call.times else 0
        self.state.arrived += last
        self.journal.add(CalledEvent(type="called", post=call.post, train=train.id, late_s=late_s, last=last))

    def protected(self, train: Train) -> bool:
        """Station staff warn drivers of a train in a crossing loop, or of one that has yet to set out."""
        if self.scenario.apparatus.track != "single":
            return not train.set_out
        way, step = train.itinerary, train.journey.step
        return any(way.passed(step, "vacate", post) and not way.passed(step, "clear", post) for post in way.posts)

    def ahead_of(self, train: Train, here: Leg) -> tuple[float, Train, bool] | None:
        """The gap to the nearest train on the same rails, that train, and whether it is coming this way."""
        nearest = None
        for other in self.trains.values():
            if other is train or (other.journey.ordered_m is not None and not other.set_out):
                continue
            along_m = other.now(self.journal.now_ms).along_m
            opposing = other.itinerary.direction != train.itinerary.direction
            if opposing:
                if not any(self._shares(train, other, section) for section in train.journey.sections):
                    continue
                gap_m = -along_m - here.along_m
                # Either may be in a loop, its tail not yet clear of the section.
                if not (self._between_loops(train, here.along_m) and self._between_loops(other, along_m)):
                    continue
            else:
                gap_m = along_m - other.itinerary.length_m - here.along_m
                if along_m <= here.along_m or gap_m + here.along_m > self._turns_off_m(train, other):
                    continue
            if gap_m > -other.itinerary.length_m and (nearest is None or gap_m < nearest[0]):
                nearest = (gap_m, other, opposing)
        return nearest

    def _between_loops(self, train: Train, along_m: float) -> bool:
        way = train.itinerary
        far_m = min(way.places_m[post] for post in way.posts if not way.passed(train.journey.step, "vacate", post))
        return along_m < far_m - self.scenario.line.home_m

    @staticmethod
    def _turns_off_m(train: Train, other: Train) -> float:
        """Where the first of two trains to end its run leaves the main line."""
        return min(each.itinerary.places_m[each.itinerary.goal] for each in (train, other)) + (
            0 if train.journey.ordered_m is None else 10_000
        )

    def collide(self, train: Train, other: Train, speed: float) -> None:
        journal = self.journal
        place_m = train.itinerary.direction * train.now(journal.now_ms).along_m
        self.state.collisions += 1
        posts = sorted({*train.journey.near, *other.journey.near})
        collision = CollisionEvent(
            type="collision",
            train=train.id,
            other=other.id,
            place_m=round(place_m),
            kmh=round(abs(speed) * 3.6),
            near=[journal.ids[post] for post in posts],
        )
        journal.add(collision)
        for wreck in (other, train):
            wreck.journey.legs = [wreck.now(journal.now_ms)._replace(speed=0.0)]
            wreck.journey.wrecked, wreck.journey.held_at = True, None
            journal.wake(timers.DriverLooks(wreck.journey.number), None)
            if wreck.journey.ordered_m is None:
                journal.wake(timers.WreckIsCleared(wreck.journey.number), journal.now_ms + WRECK_CLEARED_MS)
            self.report(wreck)
        journal.stirred.update(posts)

    def clear_wreck(self, train: Train) -> None:
        """The breakdown gang lifts it off the treadles, and tells the post ahead that it will not come."""
        way, step = train.itinerary, train.journey.step
        for mark in way.marks[step:]:
            if mark.kind == "release":
                self.block.meet(mark, train.id)
            elif mark.kind == "arrive" and way.passed(step, "leave", mark.spot.toward):
                self.block.cue(mark.spot, Cue("arrived", train.id, True))
        self._remove(train)

    def _remove(self, train: Train) -> None:
        del self.trains[train.journey.number]
        self.state.journeys.remove(train.journey)
        self.state.finished += 1
        self.journal.wake(timers.DriverLooks(train.journey.number), None)
        self.journal.stirred.update(train.journey.near)
        self.report(train, gone=True)
        self.stir()

    def stir(self, posts: set[int] | None = None) -> None:
        """Have drivers look up: those in sight of these posts, or all of them."""
        for number, train in self.trains.items():
            if posts is None or not posts.isdisjoint(train.journey.near):
                self.journal.wake(timers.DriverLooks(number), self.journal.now_ms)

    def report(self, train: Train, was_near: Sequence[int] = (), *, gone: bool = False) -> None:
        """Log a train's plan. `was_near` are the posts that could see it before."""
        journey, direction, ids = train.journey, train.itinerary.direction, self.journal.ids
        near = journey.near
        if gone:
            near, was_near = [], journey.near
        legs = [
            [round(at_ms), round(direction * along_m, 1), round(direction * speed, 3), round(direction * gain, 4)]
            for at_ms, along_m, speed, gain in journey.legs
        ]
        event = TrainEvent(
            type="train",
            id=train.id,
            kind=train.service.kind,
            direction=direction,
            length_m=train.itinerary.length_m,
            lamp=not self.afflicted(train, "lamp"),
            state="gone" if gone else "wrecked" if journey.wrecked else "running",
            near=[ids[post] for post in near],
            lost_to=[ids[post] for post in was_near if post not in near],
            legs=legs,
        )
        self.journal.add(event)

    def _foremost_first(self, post: int) -> list[Train]:
        near = [train for train in self.trains.values() if post in train.journey.near]
        return sorted(near, key=lambda train: -train.now(self.journal.now_ms).along_m) if near[1:] else near

    def in_sight(self, post: int) -> list[Passing]:
        return [
            Passing(
                train.itinerary,
                train.journey.step,
                train.service.kind,
                not train.journey.wrecked and (train.journey.ready or train.calls[train.journey.call] != post),
                train.journey.held_at == post,
            )
            for train in self._foremost_first(post)
        ]
