"""Each person's record of a run, read from its log. What a computer keeper did in his place is not his."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from app.protocol.events import AnsweredEvent, BreachEvent, Event, LockedEvent, WorkedEvent, post_of


@dataclass
class Marks:
    name: str
    holder: str | None
    posts: list[str] = field(default_factory=list)
    attended: bool = False
    """He was in his cabin at some time."""
    right: int = 0
    """Actions that a rule called for."""
    covered: int = 0
    """Actions that a computer keeper took while the seat was his."""
    breaches: list[BreachEvent] = field(default_factory=list)
    locks: list[LockedEvent] = field(default_factory=list)
    seals: list[WorkedEvent] = field(default_factory=list)
    hints: int = 0
    delay_s: int = 0
    steps_done: int = 0
    steps: int = 0
    answer: AnsweredEvent | None = None


def marks(records: Iterable[Event]) -> list[Marks]:
    people: dict[str, Marks] = {}
    seats: dict[str, tuple[Marks, bool]] = {}
    steps: dict[str, int] = {}
    over, cause = False, ""
    for record in records:
        post = post_of(record) or ""
        if record["type"] == "step":
            steps[post] = record["of"]
        if record["type"] == "branched":
            people, seats, over = {}, {}, False
        elif record["type"] == "finished":
            over = True
        elif record["type"] == "seat" and record["name"] is not None:
            key = record["holder"] or f"{post}:{record['name']}"
            person = people.setdefault(key, Marks(record["name"], record["holder"]))
            person.name, person.steps = record["name"], steps.get(post, 0)
            person.posts += [] if post in person.posts else [post]
            person.attended |= record["present"]
            seats[post] = (person, record["present"])
        elif record["type"] == "seat":
            seats.pop(post, None)
        elif post in seats:
            person, present = seats[post]
            if record["type"] == "answered":
                person.answer = record
            elif record["type"] == "step":
                # A log without `passed` still shows the jump to the question at the end of the run.
                jumped = cause == "finished" and record["number"] != person.steps_done + 2
                person.steps_done += present and not record.get("passed", jumped)
            elif present and not over:
                _count(person, record)
            elif record["type"] == "worked" and not over:
                person.covered += 1
        if record["type"] != "step":
            cause = record["type"]
    return list(people.values())


def _count(person: Marks, record: Event) -> None:
    match record["type"]:
        case "worked":
            person.right += bool(record["rule"])
            if record["control"] == "seal":
                person.seals.append(record)
        case "breach":
            person.breaches.append(record)
        case "locked":
            person.locks.append(record)
        case "advice":
            person.hints += bool(record.get("hint"))
        case "delay":
            person.delay_s += record["seconds"]
