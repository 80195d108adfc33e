"""The railway as one function: state and an action go in, events come out.

It jumps from timer to timer and never ticks. Time and the seed are inputs, so the same actions at the same
times always give the same events.
"""

from contextlib import suppress
from operator import itemgetter
from typing import Any, assert_never

from app.mechanisms.apparatus import Apparatus
from app.mechanisms.fitting import Spot
from app.mechanisms.works import Locked
from app.protocol.events import Event, FinishedEvent, LockedEvent, ShownEvent
from app.railway import orders, timers
from app.railway.block import Block
from app.railway.faults import Faults, drawn
from app.railway.itinerary import Mark
from app.railway.journal import Journal
from app.railway.keepers import Keepers, name
from app.railway.marker import LEFT_UNDONE, Marker
from app.railway.questions import Questions
from app.railway.traffic import Hooks, Traffic
from app.railway.train import Train
from app.rules import codes
from app.rules.rulebook import Duty
from app.scenario.model import Fault, PlannedFault, Scenario, Slip, TrainFault
from app.scenario.timetable import Service
from app.words import BadInput

LAMP_PUT_RIGHT_MS = 45_000
"""From when a keeper has seen that a tail lamp is missing."""


class Railway(Questions):
    """Its methods here change it, and most return the events that follow. `Questions` has those that only look."""

    def __init__(
        self,
        scenario: Scenario,
        seed: int | None = None,
        *,
        staffed: bool = True,
        drawn_faults: list[PlannedFault] | None = None,
    ) -> None:
        """Without `staffed`, as in a drill, no computer keeper acts and nobody is marked."""
        self.scenario, self.staffed = scenario, staffed
        self.seed = scenario.seed if seed is None else seed
        self.journal = journal = Journal(scenario.ids, scenario.start_ms)
        self.block = Block(Apparatus(scenario.plant), scenario.rulebook, journal)
        self.faults = Faults(scenario, self.block)
        hooks = Hooks(self._on_mark, self._on_overrun, self._on_hazard)
        self.traffic = Traffic(scenario, self.block, self.faults, hooks)
        self.orders = orders.Orders(self.block, self.traffic, self.faults)
        self.keepers = Keepers(self.block, self.seed)
        self.marker = Marker(self.keepers, self.traffic)
        self.drawn = drawn(scenario, self.seed) if drawn_faults is None else drawn_faults
        self.planned: list[PlannedFault | Slip] = [*scenario.faults, *self.drawn, *scenario.slips]
        self.over = False
        for n, planned in enumerate(self.planned):
            if planned.at is not None:
                journal.wake(timers.MishapStrikes(n), planned.at + planned.after_s * 1000)
        journal.wake(timers.RunEnds(), scenario.until)
        for post in range(len(scenario.posts)):
            self.keepers.occupy(post, 0)
            journal.stirred.add(post)
        self._react()

    def describe(self) -> list[Event]:
        """Events that say how every indication and train stands now."""
        for spot, desk in self.block.desks.items():
            for indication, value in desk.shown.items():
                self.journal.add(ShownEvent(type="shown", **self.journal.at(spot), indication=indication, value=value))
        for train in self.traffic.trains.values():
            self.traffic.report(train)
        return self.journal.take()

    def advance(self, to_ms: int) -> list[Event]:
        journal = self.journal
        while journal.agenda:
            timer, at_ms = min(journal.agenda.items(), key=itemgetter(1))
            if at_ms > to_ms:
                break
            del journal.agenda[timer]
            journal.now_ms = at_ms
            self._fire(timer)
            self._react()
        journal.now_ms = max(journal.now_ms, to_ms)
        return journal.take()

    def work(self, spot: Spot, control: str, value: str | None, at_ms: int | None = None) -> list[Event]:
        """A person's action. `at_ms` is his own clock. A lock changes nothing, and gives a `locked` event."""
        times = self._check(spot, control, value)
        block, at_ms = self.block, self.now_ms if at_ms is None else at_ms
        if control == "authorise":
            value = value or self.orders.signal_meant(spot)
        stroke = control == "ring" and value is None
        if not (stroke and block.continues(spot, at_ms)):
            self._close_code(spot)
            # A keeper with a good ear acts on a code before its closing silence has run.
            if not stroke and spot.facing in block.beating and (times or not block.deed(spot, control, value).harmless):
                self._close_code(spot.facing)
        try:
            if stroke:
                block.stroke(spot, at_ms)
                if not self.keepers.state.keepers[spot.toward].person:
                    self.journal.stirred.add(spot.toward)
            else:
                self._act(spot, control, value, [at_ms + time for time in times], at_ms)
        except Locked as locked:
            self._log_lock(spot, control, value, locked.reason)
        return self.settle()

    def fall_silent(self, spot: Spot) -> list[Event]:
        """No further stroke has come, in the real time of the hand that was beating."""
        self._close_code(spot)
        return self.settle()

    def seat(self, post: int, *, person: bool) -> list[Event]:
        """Hand a post over. The desk's memory stays, so whoever takes it goes on from the same point."""
        keeper = self.keepers.state.keepers[post]
        for spot in self.block.spots(post):
            self._close_code(spot)
        if keeper.person != person:
            keeper.person, keeper.since_ms, keeper.forgotten, keeper.advice = person, {}, [], {}
            self.keepers.occupy(post, 0)
        self.journal.stirred.update(range(len(self.scenario.posts)))
        return self.settle()

    def set_pace(self, speed: float) -> list[Event]:
        self.keepers.state.pace = speed
        self.journal.stirred.update(range(len(self.scenario.posts)))
        return self.settle()

    def set_fault(self, fault: Fault) -> list[Event]:
        self.scenario.check_fault(fault, [service.id for service in self.traffic.services])
        self._trouble(fault, mend=False)
        return self.settle()

    def repair(self, fault: Fault | None = None) -> list[Event]:
        for each in [fault] if fault else list(self.faults.state.standing):
            self._trouble(each, mend=True)
        return self.settle()

    def place_train(self, service: Service) -> None:
        """For a drill: bring out a train that moves only when it is ordered to."""
        self.traffic.place(service)

    def order_train(self, train_id: str, to_m: float, *, anyway: bool = False) -> None:
        """For a drill: have it run to a place as the railway advances. With `anyway` it passes signals at stop."""
        [train] = [train for train in self.traffic.trains.values() if train.id == train_id]
        train.journey.ordered_m, train.journey.anyway = train.itinerary.direction * to_m, anyway
        self.traffic.stir()

    def withdraw_orders(self) -> None:
        """For a drill: every train stays where it now stands."""
        for train in self.traffic.trains.values():
            train.journey.ordered_m, train.journey.anyway = train.now(self.now_ms).along_m, False

    def send_keepers_home(self) -> None:
        """No computer keeper acts, and nobody is marked, until `staffed` is set again."""
        self.staffed = False
        for post in range(len(self.scenario.posts)):
            self.journal.wake(timers.KeeperLooks(post), None)

    def do_again(self, spot: Spot, control: str, value: str | None, meant: Duty | None) -> list[Event]:
        """An action that a log holds. If the control is locked or gone today, its keeper has still done it."""
        if control == "ring" and spot in self.block.beating:
            return self.fall_silent(spot)
        try:
            self._act_now(spot, control, value, meant)
        except (Locked, BadInput):
            self.block.enter(self.block.deed(spot, control, value, meant))
        return self.settle()

    def look_again(self, told: dict[str, dict[str, Any]]) -> None:
        """After a load, today's rulebook may ask for something new. `told` is each post's advice as last logged.

        What comes of it is returned by the next call that returns events.
        """
        for post, keeper in enumerate(self.keepers.state.keepers):
            if keeper.person:
                keeper.advice = told.get(self.journal.ids[post], {})
                self.keepers.advise(post)
            if timers.KeeperLooks(post) not in self.journal.agenda:
                self.journal.stirred.add(post)
        self._react()

    def settle(self) -> list[Event]:
        self._react()
        return self.advance(self.now_ms)

    def _check(self, spot: Spot, control: str, value: str | None) -> list[int]:
        """Refuse what is no action at all. For the bell key, return when the strokes fall."""
        controls = self.block.apparatus.plant.fittings[spot].controls
        if control in ("ring", "tap") and "ring" in controls:
            return codes.taps(value) if control == "tap" else codes.rhythm("1" if value is None else value)
        if control in orders.CONTROLS:
            choices, accepted = orders.CONTROLS[control], value in orders.CONTROLS[control]
        elif control in controls:
            choices, accepted = controls[control].values, controls[control].accepts(value)
        else:
            known = ", ".join([*controls, *orders.CONTROLS])
            raise BadInput(f"This instrument has no control {control[:30]!r}. It has: {known}.")
        if not accepted:
            most = controls[control].most if control in controls else 0
            takes = " or ".join(filter(None, choices)) or (f"a number from 1 to {most}" if most else "no value")
            raise BadInput(f"The control {control} takes {takes}.")
        return []

    def _act(
        self,
        spot: Spot,
        control: str,
        value: str | None,
        times: list[int],
        at_ms: int,
        meant: Duty | None = None,
    ) -> None:
        if times:
            self.block.ring(spot, times, meant)
            for post in (spot.post, spot.toward):
                self.keepers.occupy(post, times[-1] - times[0])
            return
        deed = self.block.deed(spot, control, value, meant)
        if control in orders.CONTROLS:
            self.orders.give(deed)
        else:
            self.block.work(deed, at_ms)
        for post in (spot.post, spot.toward):
            self.keepers.occupy(post, 0)

    def _act_now(self, spot: Spot, control: str, value: str | None, meant: Duty | None) -> None:
        """Act by the railway's own clock, as against a person's."""
        times = [self.now_ms + time for time in self._check(spot, control, value)]
        self._act(spot, control, value, times, self.now_ms, meant)

    def _close_code(self, spot: Spot) -> None:
        """A code that the neighbour began first is heard first, for this one may be the answer to it."""
        if spot in self.block.beating:
            if next(each for each in self.block.beating if each in (spot, spot.facing)) != spot:
                self._close_code(spot.facing)
            self.block.fall_silent(spot)
            self.journal.stirred.add(spot.toward)
            self._react()

    def _fire(self, timer: timers.Timer) -> None:
        match timer:
            case timers.DriverLooks():
                self.traffic.drive(self.traffic.trains[timer.train])
            case timers.KeeperLooks():
                self._keep(timer.post)
            case timers.TreadleRises():
                self.block.force(timer.position, False)
            case timers.YardLooks():
                self.traffic.yard()
            case timers.WreckIsCleared():
                self.traffic.clear_wreck(self.traffic.trains[timer.train])
            case timers.TrainIsCured():
                if fault := self.faults.on_train(timer.train_id, timer.fault):
                    self._trouble(fault, mend=True)
            case timers.MishapStrikes():
                self._carry_out_plan(timer.number, mend=False)
            case timers.PlannedFaultMends():
                self._carry_out_plan(timer.number, mend=True)
            case timers.RunEnds():
                self._finish()
            case _:
                assert_never(timer)

    def _carry_out_plan(self, number: int, *, mend: bool) -> None:
        """Make a planned slip, or set or mend a planned fault. A wreck's faults are left as they are."""
        planned = self.planned[number]
        if isinstance(planned, Slip):
            self._slip(planned)
        elif not any(train.id == planned.train and train.journey.wrecked for train in self.traffic.trains.values()):
            self._trouble(planned.fault, mend=mend)
            if planned.for_s and not mend:
                self.journal.wake(timers.PlannedFaultMends(number), self.now_ms + planned.for_s * 1000)

    def _keep(self, post: int) -> None:
        """The computer keeper does the next thing that his rulebook asks."""
        keeper = self.keepers.state.keepers[post]
        self.journal.stirred.add(post)
        choice = None if keeper.person else self.keepers.next_duty(post)
        if not choice or choice[0] > self.now_ms:
            return
        _, spot, duty = choice
        if self.keepers.omit_if_planned(spot, duty):
            self.marker.breach(spot, LEFT_UNDONE, duty)
        else:
            keeper.tried_ms[name(spot, duty)] = self.now_ms
            self._by_computer(spot, duty.control, duty.value, duty)

    def _by_computer(self, spot: Spot, control: str, value: str | None, meant: Duty | None) -> None:
        try:
            self._act_now(spot, control, value, meant)
        except Locked as locked:
            self._log_lock(spot, control, value, locked.reason)

    def _log_lock(self, spot: Spot, control: str, value: str | None, reason: str) -> None:
        self.journal.add(
            LockedEvent(type="locked", **self.journal.at(spot), control=control, value=value, reason=reason)
        )

    def _slip(self, slip: Slip) -> None:
        spot = self.scenario.spot(slip.post, slip.toward)
        keeper = self.keepers.state.keepers[spot.post]
        if slip.omit:
            keeper.to_omit.append(f"{spot.side}:{slip.omit}")
        elif slip.control and not keeper.person:
            with suppress(BadInput):
                self._by_computer(spot, slip.control, slip.value, None)

    def _trouble(self, fault: Fault, *, mend: bool) -> None:
        (self.faults.repair if mend else self.faults.set)(fault)
        for train in self.traffic.trains.values():
            if train.id == fault.train:
                self.traffic.report(train)
                self.traffic.stir()

    def _on_hazard(self, spot: Spot) -> None:
        if self.staffed:
            self.marker.after_hazard(spot)

    def _on_overrun(self, train: Train) -> None:
        """A driver misses only one signal."""
        self._cure(train, "driver", after_ms=0)

    def _on_mark(self, train: Train, mark: Mark) -> None:
        post = mark.spot.post
        if mark.kind == "arrive":
            self._cure(train, "lamp", after_ms=LAMP_PUT_RIGHT_MS)
        has_passed_post = mark.kind == ("clear" if post == train.itinerary.goal else "leave")
        if has_passed_post:
            for n, planned in enumerate(self.planned):
                if (planned.on_train, planned.on_post) == (train.id, self.journal.ids[post]):
                    self.journal.wake(timers.MishapStrikes(n), self.now_ms + planned.after_s * 1000)

    def _cure(self, train: Train, fault: TrainFault, after_ms: int) -> None:
        if self.traffic.afflicted(train, fault):
            self.journal.wake(timers.TrainIsCured(fault, train.id), self.now_ms + after_ms)

    def _react(self) -> None:
        """After anything has happened: mark it, and let the keepers and drivers who could notice look up."""
        journal, keepers = self.journal, self.keepers
        for deed in self.block.deeds if self.staffed else ():
            self.marker.mark(deed)
            if deed.duty and deed.duty.value == deed.value:
                keepers.state.keepers[deed.spot.post].tried_ms[name(deed.spot, deed.duty)] = self.now_ms
        self.block.deeds.clear()
        stirred, journal.stirred = journal.stirred, set()
        if journal.signalled:
            self.traffic.stir(journal.signalled)
            journal.signalled = set()
        for post in sorted(stirred):
            keepers.review(post, self.traffic.in_sight(post))
            if keepers.state.keepers[post].person:
                journal.wake(timers.KeeperLooks(post), self.marker.overdue(post) if self.staffed else None)
                keepers.advise(post)
            elif self.staffed:
                choice = keepers.next_duty(post)
                journal.wake(timers.KeeperLooks(post), choice[0] if choice else None)
        if 0 < len(self.scenario.trains) == self.traffic.state.finished:
            self._finish()

    def _finish(self) -> None:
        if not self.over:
            self.over = True
            self.journal.add(FinishedEvent(type="finished", **self.tally()))
