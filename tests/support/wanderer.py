"""Random drills on the full simulation, within what a trial of the prover assumes."""

import random
from contextlib import suppress

from app.railway.faults import possible
from app.study.drill import OVERRUN_M, Drill, Unmet, place_name
from app.study.prover import telling
from app.study.prover.failures import PULSES
from app.study.prover.verdict import proof_line

STEPS = 120
LONGEST_TALK = 30
"""Keepers whom a fault has set answering each other for ever are left to it."""


class Wanderer:
    def __init__(self, system, trial, seed):
        self.trial, self.random = trial, random.Random(f"{system.id} {trial} {seed}")
        self.lines = [f"line {system.id} {' '.join(proof_line(system).ids)}"]
        self.drill = Drill(self.lines[0].split())
        self.railway, self.scenario = self.drill.railway, self.drill.scenario
        self.faults = [each for each in possible(self.scenario) if each.kind == trial.fault]
        self.pulses = trial.pulses or 10 * PULSES
        if trial.pulses is None:
            section = self.section(self.random.choice(self.faults))
            self.faults = [each for each in self.faults if self.section(each) == section]
        elif trial.fault == "battery":
            self.faults = [self.random.choice(self.faults)]
        self.slips = trial.slips if trial.keepers == "one-slip" else 0
        self.forgotten, self.in_vain = set(), set()
        self.to_come = self.timetable(system.track)

    def section(self, fault):
        return self.scenario.spot(fault.post, fault.toward).section

    def timetable(self, track):
        down = (self.scenario.ids[0], self.scenario.ids[-1])
        if track == "single" and self.random.random() < 0.5:
            return [down] * (self.trial.trains - 1) + [down[::-1]]
        return [down] * self.trial.trains + [down[::-1]] * (track == "double" and self.trial.fault == "cross")

    def reaches_a_hazard(self):
        talk = 0
        for _ in range(STEPS):
            pressing, optional = self.duties()
            talk = talk + 1 if pressing else 0
            if talk > LONGEST_TALK or self.railway.tally()["hazards"] or self.railway.tally()["collisions"]:
                break
            choices = [
                (8 * bool(pressing), self.obey, pressing),
                (bool(optional), self.obey, optional),
                (8 * (not pressing), self.move_a_train, None),
                (2 * bool(self.faults), self.fail, None),
                (0.3 * bool(self.slips), self.slip, pressing),
                (8 * (self.trial.keepers == "any"), self.meddle, None),
            ]
            [(_, step, duties)] = self.random.choices(choices, [weight for weight, *_ in choices])
            step() if duties is None else step(duties)
        return self.railway.tally()["hazards"] > 0

    def do(self, line):
        self.lines.append(line)
        with suppress(Unmet):
            self.drill.do(line.split())

    def state(self):
        block = self.railway.block
        return str((block.apparatus.values, [desk.notes for desk in block.desks.values()]))

    def duties(self):
        """Those that must be done before a train moves, and those that may be."""
        if self.trial.keepers == "any":
            return [], []
        fittings, state = self.scenario.plant.fittings, self.state()
        standing = [(spot, duty) for spot in fittings for duty in self.railway.block.duties(spot)]
        self.forgotten &= set(standing)
        at_hand = [each for each in standing if each[1].control in fittings[each[0]].controls]
        to_do = [each for each in at_hand if each not in self.forgotten and (each, state) not in self.in_vain]
        pressing = [(spot, duty) for spot, duty in to_do if not (duty.optional or duty.after_s)]
        return pressing, [each for each in to_do if each not in pressing and not (pressing and each[1].after_s)]

    def work(self, spot, control, value):
        self.do(f"{telling.instrument(self.scenario, spot)} {control} {value or ''}")

    def obey(self, duties):
        (spot, duty), before = self.random.choice(duties), self.state()
        self.work(spot, duty.control, duty.value)
        if self.state() == before:
            self.in_vain.add(((spot, duty), before))

    def meddle(self):
        spot, fitting = self.random.choice(list(self.scenario.plant.fittings.items()))
        if controls := [control for control in fitting.controls.values() if control.name != "seal"]:
            control = self.random.choice(controls)
            codes = ["1", *(code.beats for code in self.scenario.rulebook.codes(fitting.site))]
            self.work(
                spot, control.name, self.random.choice(codes if control.name == "ring" else control.values or [""])
            )

    def slip(self, pressing):
        self.slips -= 1
        if pressing and self.random.random() < 0.5:
            spot, duty = self.random.choice(pressing)
            self.lines.append(f"# Left out: {spot} {duty.rule.key}")
            self.railway.block.take_as_done(spot, duty)
            self.forgotten.add((spot, duty))
        else:
            self.meddle()

    def fail(self):
        fault = self.random.choice(self.faults)
        if self.railway.faults.state.standing:
            self.do("repair")
        elif fault.kind == "battery":
            self.do(telling.fault_statement(fault.model_copy(update={"value": self.random.randrange(100)})))
        elif fault.kind != "surge":
            self.do(telling.fault_statement(fault))
        elif self.pulses:
            self.pulses -= 1
            self.do(telling.fault_statement(fault))

    def move_a_train(self):
        """Bring one out, or drive one to anywhere between its next mark and the one after."""
        out = list(self.railway.trains())
        starts = [ends for ends in dict.fromkeys(self.to_come) if not self.is_in_sight(out, ends[0])]
        running = [
            train for train in self.railway.traffic.trains.values() if train.itinerary.marks[train.journey.step :]
        ]
        if starts and (not running or self.random.random() < 0.5):
            self.to_come.remove(ends := self.random.choice(starts))
            self.do(f"train {len(out) + 1} {' '.join(ends)}")
        elif running:
            [train] = self.random.choices(running, range(1, len(running) + 1))
            way = train.itinerary
            ahead = [*dict.fromkeys(mark.along_m for mark in way.marks[train.journey.step :])]
            ahead.append(way.places_m[way.goal] + OVERRUN_M)
            along_m = self.random.randrange(ahead[0], ahead[1])
            self.do(f"drive {train.id} to {place_name(self.scenario, way.direction * along_m)}")

    def is_in_sight(self, trains, origin):
        post = self.scenario.post(origin)
        return any(train.origin == post and post in train.in_sight_of for train in trains)
