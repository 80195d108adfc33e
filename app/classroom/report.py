"""A class's marks, read from the logs of all its rooms."""

from collections import defaultdict
from typing import NamedTuple

from sqlalchemy import Connection

from app.classroom.manager import Class
from app.classroom.roll import Student
from app.protocol.events import BreachEvent
from app.reports.marks import Marks, marks
from app.scenario.model import Scenario
from app.store import log


class Entry(NamedTuple):
    """One student on one line."""

    student: Student
    round: int
    line: int
    room: str
    scenario: Scenario
    marks: Marks
    over: bool


class Mistake(NamedTuple):
    example: BreachEvent
    scenario: Scenario
    times: int
    students: int


def entries(connection: Connection, held: Class, only: Student | None = None) -> list[Entry]:
    students, found = {student.id: student for student in ([only] if only else held.roll.students)}, []
    for number, round_ in enumerate(held.roll.rounds, 1):
        for line, room in enumerate(round_.rooms, 1):
            if only and room not in only.rooms:
                continue
            records = log.records(connection, room)
            over = round_ is not held.roll.round or any(record["type"] == "finished" for record in records)
            found += [
                Entry(students[person.holder], number, line, room, held.scenario_of(round_), person, over)
                for person in marks(records)
                if person.holder in students and person.attended
            ]
    return sorted(found, key=lambda entry: (entry.student.name.casefold(), entry.round))


def commonest(found: list[Entry], most: int = 8) -> list[Mistake]:
    """Ordered by how many students made each."""
    alike: dict[object, list[tuple[Entry, BreachEvent]]] = defaultdict(list)
    for entry in found:
        for breach in entry.marks.breaches:
            control = breach["done"]["control"] if breach["done"] else None
            alike[breach["kind"], breach["rule"] or control].append((entry, breach))
    mistakes = (
        Mistake(made[0][1], made[0][0].scenario, len(made), len({entry.student.id for entry, _ in made}))
        for made in alike.values()
    )
    return sorted(mistakes, key=lambda mistake: (-mistake.students, -mistake.times))[:most]
