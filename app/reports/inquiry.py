"""The inquiry after a hazard or a collision. All of it is read from the log."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.game.picture import Picture
from app.protocol.events import EVENTS, CollisionEvent, Event, FaultEvent, HazardEvent, ShownEvent
from app.railway import motion
from app.scenario.model import Scenario
from app.scenario.timetable import KINDS

MOST_INQUIRIES = 4
LEAD_MS = 120_000
"""How far before the first train's entry the inquiry looks."""
MOST_LINKS = 60
EVIDENCE = {name for name, declared in EVENTS.items() if declared.is_evidence}


@dataclass
class Inquiry:
    hazard: HazardEvent
    collision: CollisionEvent | None
    cause: Event | None
    """The first departure from the rules, or fault, that bore on the section. None if the rules allowed it all."""
    chain: list[Event]
    seen: dict[str, list[ShownEvent]]
    """By post, what its instrument for the section showed as the second train entered."""
    last_chance: Event | None
    """The last record before the driver was too near to stop at the signal. None if he was heeding no signal."""


def inquiries(scenario: Scenario, records: Sequence[Event]) -> list[Inquiry]:
    hazards = [record for record in records if record["type"] == "hazard"]
    return [_inquire(scenario, records, hazard) for hazard in hazards[:MOST_INQUIRIES]]


def _inquire(scenario: Scenario, records: Sequence[Event], hazard: HazardEvent) -> Inquiry:
    before, after = records[: hazard["seq"]], records[hazard["seq"] :]
    ends, trains = {hazard["post"], hazard["toward"]}, {hazard["train"], *hazard["others"]}

    def bears(record: Event) -> bool:
        posts = {record.get(field) for field in ("post", "toward", "from")} - {None}
        return posts <= ends if posts else record.get("train") in trains

    entries = (r["t"] for r in before if r["type"] == "left" and r["train"] in hazard["others"] and bears(r))
    from_ms = min(entries, default=hazard["t"]) - LEAD_MS
    picture = Picture()
    picture.fold(before)
    standing = [fault for fault in picture.every(FaultEvent) if fault["t"] < from_ms and bears(fault)]
    chain = [*standing, *(r for r in before if r["type"] in EVIDENCE and r["t"] >= from_ms and bears(r))]
    causes = (record for record in chain if record["type"] in ("breach", "fault"))
    crashes = (r for r in after if r["type"] == "collision" and {r["train"], r["other"]} <= trains)
    shown = [event for event in picture.every(ShownEvent) if bears(event)]
    heedless = any(
        fault["kind"] == "driver" and fault["train"] == hazard["train"] for fault in picture.every(FaultEvent)
    )
    heedless |= any(r["type"] == "repair" and r["kind"] == "driver" and r["train"] == hazard["train"] for r in chain)
    return Inquiry(
        hazard,
        next(crashes, None),
        next(causes, None),
        chain[-MOST_LINKS:],
        {post: [event for event in shown if event["post"] == post] for post in (hazard["post"], hazard["toward"])},
        None if heedless else _last_chance(scenario, before, hazard),
    )


def _signal_m(scenario: Scenario, hazard: HazardEvent) -> int:
    """The place of the signal that should have held the second train."""
    near_m, far_m = (scenario.places_m[scenario.post(post)] for post in (hazard["post"], hazard["toward"]))
    if not hazard.get("at_home"):
        return near_m
    return far_m - scenario.line.home_m if far_m > near_m else far_m + scenario.line.home_m


def _last_chance(scenario: Scenario, before: Sequence[Event], hazard: HazardEvent) -> Event | None:
    plans = [record for record in before if record["type"] == "train" and record["id"] == hazard["train"]]
    signal_m = _signal_m(scenario, hazard)
    for at_ms in range(hazard["t"], hazard["t"] - LEAD_MS, -1000):
        plan = next((plan for plan in reversed(plans) if plan["t"] <= at_ms), None)
        if not plan or plan["kind"] not in KINDS:
            break
        way = plan["direction"]
        here = motion.state_at([motion.Leg(leg[0], *(way * x for x in leg[1:])) for leg in plan["legs"]], at_ms)
        if here.along_m + here.speed**2 / (2 * KINDS[plan["kind"]].brake * motion.EMERGENCY) < way * signal_m:
            latest_first = (record for record in reversed(before) if record["t"] <= at_ms)
            last: Event = next(latest_first).copy()
            last["t"] = at_ms
            return last
    return None
