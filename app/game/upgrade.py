"""Bringing a snapshot that an earlier release saved up to today's version, one step at a time.

A step reads the snapshot and the stored scenario. What it must know of the old engine is written out here, since
that engine is gone.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from app.game import upgrade_hall
from app.protocol.events import Event
from app.railway import motion
from app.railway.faults import drawn
from app.railway.saving import planned_names
from app.scenario.model import Fault, Scenario
from app.words import Refusal, phrase

VERSION = 3
NEWER = phrase("room.newer", "This room was saved by a newer release of Line Clear. Upgrade the server to go on.")

Data = dict[str, Any]


def upgraded(scenario: Scenario, snapshot: Data) -> Data:
    """A snapshot that names no version has version 1."""
    version = snapshot.get("version", 1)
    if version > VERSION:
        raise Refusal(NEWER, 409)
    for old in range(version, VERSION):
        snapshot = {**_STEPS[old](scenario, snapshot), "version": old + 1}
    return snapshot


def comparable(
    scenario: Scenario, held: Sequence[Event], later: Sequence[Event]
) -> tuple[Sequence[Event], Sequence[Event]]:
    """The log as today's railway is compared with it. An indication may have kept its name but not its meaning."""
    return upgrade_hall.log(scenario, held, later) if scenario.system == upgrade_hall.SYSTEM else (held, later)


def _from_1(scenario: Scenario, snapshot: Data) -> Data:
    """Version 1 kept posts, trains, desks and marks by their places in lists."""
    if not (old := snapshot["railway"]):
        return snapshot
    ids, trains = scenario.ids, [service.id for service in scenario.trains]
    movements, agenda = old["movements"], dict(old["agenda"])
    faults = _drawn_in_1(scenario, old["seed"], agenda, snapshot["picture"]["events"])
    planned = planned_names(len(scenario.faults), len(faults), len(scenario.slips))
    names = {"train": trains, "wreck": trains, "keeper": ids, "planned": planned, "mend": planned}
    spots = [(post, side) for post in range(len(ids)) for side in (-1, 1) if 0 <= post + side < len(ids)]

    def named(post: int, side: int) -> dict[str, str]:
        return {"post": ids[post], "toward": ids[post + side]}

    def timer(name: str, at_ms: int) -> tuple[str, str, int]:
        kind, _, subject = name.partition(":")
        return kind, names[kind][int(subject)] if kind in names else subject, at_ms

    def code(beating: Data) -> Data:
        bells = [[*named(*bell).values(), at_ms] for bell, at_ms in beating["bells"]]
        return {**named(*beating["spot"]), "times": beating["times"], "bells": bells}

    railway = {
        **{field: old[field] for field in ("seed", "now_ms", "over", "positions")},
        **{count: movements[count] for count in ("finished", "arrived", "hazards", "collisions")},
        "timers": [timer(*each) for each in agenda.items()],
        "desks": [
            {**named(*spot), "notes": notes, "book": book}
            for spot, (notes, book) in zip(spots, old["desks"], strict=True)
        ],
        "codes": [code(beating) for beating in old["beating"]],
        "keepers": dict(zip(ids, old["staff"]["keepers"], strict=True)),
        "pace": old["staff"]["pace"],
        "trains": {trains[run["number"]]: _train_in_1(scenario, snapshot, run) for run in movements["runs"]},
        "not_yet_due": [trains[number] for number in _order_in_1(scenario)[movements["booked"] :]],
        "in_yard": [trains[number] for number in movements["in_yard"]],
        "standing_faults": old["troubles"]["standing"],
        "drawn_faults": faults,
        "breaches": old["marks"]["breaches"],
        "charged_ms": {ids[int(post)]: at_ms for post, at_ms in old["marks"]["charged_ms"].items()},
    }
    return {**snapshot, "railway": railway}


def _direction(scenario: Scenario, number: int) -> int:
    calls = scenario.trains[number].calls
    return 1 if scenario.post(calls[0].post) < scenario.post(calls[-1].post) else -1


def _order_in_1(scenario: Scenario) -> list[int]:
    """The trains as they fell due. On a line with no sidings, each ran in from the end at a quarter of its speed."""

    def due_ms(number: int) -> int:
        service, places_m = scenario.trains[number], scenario.places_m
        end_m = places_m[0] if _direction(scenario, number) > 0 else places_m[-1]
        run_in_m = 0 if scenario.apparatus.sidings else abs(places_m[scenario.post(service.calls[0].post)] - end_m)
        return service.departs_ms - round(run_in_m * 4000 / service.stock.speed_kmh)

    return sorted(range(len(scenario.trains)), key=due_ms)


def _drawn_in_1(scenario: Scenario, seed: int, agenda: dict[str, int], held: list[Data]) -> list[Data]:
    """They were not saved, so they are drawn again. One that is standing is taken from the log, to be mended."""
    faults = [fault.model_dump() for fault in drawn(scenario, seed)]
    standing = {event["t"]: event for event in held if event["type"] == "fault"}
    for n, fault in enumerate(faults, len(scenario.faults)):
        mend_ms = agenda.get(f"mend:{n}")
        if mend_ms and (struck := standing.get(mend_ms - fault["for_s"] * 1000)):
            fault.update({field: struck[field] for field in Fault.model_fields})
    return faults


def _train_in_1(scenario: Scenario, snapshot: Data, run: Data) -> Data:
    """Its `step` counted marks in a list that is gone. Where it stands says the same."""
    old = snapshot["railway"]
    legs = [motion.Leg(*leg) for leg in run["legs"]]
    # A wreck met no mark after its collision, whatever its legs go on to say.
    now_ms = legs[0].at_ms if run["wrecked"] else old["now_ms"]
    passed_m = math.floor(motion.state_at(legs, now_ms).along_m + 0.01)
    # Marks lay at whole metres. One that the head is about to touch still has the train's timer set for it.
    reached_ms = motion.time_at(legs, passed_m)
    if now_ms < reached_ms < math.inf and [f"train:{run['number']}", math.ceil(reached_ms)] in old["agenda"]:
        passed_m -= 1
    return {
        **run,
        "passed_m": passed_m,
        "held_at": None if run["held_at"] is None else scenario.ids[run["held_at"]],
        "authority": _authority_in_1(scenario, run, passed_m, snapshot["picture"]["register"]),
    }


def _authority_in_1(scenario: Scenario, run: Data, passed_m: int, register: list[Data]) -> list[tuple[str, str]]:
    """The log names each signal that a keeper let him pass. Any other is the next, at which he has waited his time."""
    direction, train = _direction(scenario, run["number"]), scenario.trains[run["number"]].id
    places_m = {}
    for post, place_m in zip(scenario.ids, scenario.places_m, strict=True):
        places_m[post, "home"] = direction * place_m - scenario.line.home_m
        places_m[post, "starter"] = direction * place_m
    ahead = sorted((signal for signal, place_m in places_m.items() if place_m > passed_m), key=places_m.__getitem__)
    orders = {(each["post"], each["signal"]) for each in register if each["type"] == "order" and each["train"] == train}
    allowed = [signal for signal in ahead if signal in orders]
    still_to_pass = {step for step in run["authority"] if step >= run["step"]}
    return allowed if len(allowed) >= len(still_to_pass) else [*ahead[:1], *allowed]


def _from_2(scenario: Scenario, snapshot: Data) -> Data:
    """Version 2 gave other work to some of Hall's relays.

    Its sections also ran on past the home signal, so a train that follows another in has been counted already.
    """
    if not (old := snapshot["railway"]):
        return snapshot
    trains = {name: {**train, "follows_to_home": False} for name, train in old["trains"].items()}
    positions = old["positions"]
    if scenario.system == upgrade_hall.SYSTEM:
        positions = upgrade_hall.positions(scenario, positions)
    return {**snapshot, "railway": {**old, "trains": trains, "positions": positions}}


_STEPS: dict[int, Callable[[Scenario, Data], Data]] = {1: _from_1, 2: _from_2}
