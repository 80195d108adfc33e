"""Who is in a class, and where each sits. It knows no room or database."""

import secrets
from collections.abc import Collection
from typing import Any

from pydantic import BaseModel

from app.files.class_list import MOST_STUDENTS
from app.scenario.model import Scenario
from app.words import Refusal, phrase

MOST_ROUNDS = 30
FREED_S = 600

FULL = phrase("class.full", "This class is full: it holds 200 students.")
NAME_TAKEN = phrase("class.name_taken", "Somebody in this class already has that name. Add an initial.")
NO_STUDENT = phrase("class.no_student", "That student is not in this class.")
NO_PLACE = phrase("class.no_place", "There is no such seat in this class.")
NO_MORE_ROUNDS = phrase("class.no_more_rounds", "A class has at most 30 rounds. Open a new one.")


class Student(BaseModel):
    id: str
    name: str
    key: str | None = None
    """The digest of his token. None for a name from the class list that nobody has yet taken."""
    removed: bool = False
    line: int | None = None
    post: str | None = None
    rooms: list[str] = []
    """Every room in which he has had a seat."""
    freed_until_s: float = 0
    """In Unix time. Until then the teacher lets one new device take his name."""

    def free_name(self, now_s: float) -> None:
        self.freed_until_s = now_s + FREED_S

    def is_freed(self, now_s: float) -> bool:
        return now_s < self.freed_until_s


class Round(BaseModel):
    scenario: str | None = None
    """A bundled scenario's id, or None for the one that the class was opened with."""
    rooms: list[str] = []
    started: bool = False
    """The teacher has said that no line is to wait for more students."""


class Roll(BaseModel):
    teacher_key: str
    size: int
    """Students on each line, where the scenario has places for so many."""
    locked: bool = False
    options: dict[str, Any] = {}
    students: list[Student] = []
    rounds: list[Round] = [Round()]

    @property
    def round(self) -> Round:
        return self.rounds[-1]

    @property
    def lines(self) -> int:
        return max([len(self.round.rooms), *(each.line + 1 for each in self.students if each.line is not None)])

    def on(self, line: int) -> list[Student]:
        return [each for each in self.students if each.line == line]

    def named(self, name: str) -> Student | None:
        return next((each for each in self.students if each.name.casefold() == name.casefold()), None)

    def student(self, student_id: str) -> Student:
        if not (found := next((each for each in self.students if each.id == student_id), None)):
            raise Refusal(NO_STUDENT, 404)
        return found

    def enrol(self, name: str) -> Student:
        if self.named(name):
            raise Refusal(NAME_TAKEN)
        if sum(not each.removed for each in self.students) >= MOST_STUDENTS or len(self.students) >= 5 * MOST_STUDENTS:
            raise Refusal(FULL)
        self.students.append(Student(id=secrets.token_hex(4), name=name))
        return self.students[-1]

    def rename(self, student: Student, name: str) -> None:
        if self.named(name) not in (None, student):
            raise Refusal(NAME_TAKEN)
        student.name = name

    def per_line(self, scenario: Scenario) -> int:
        return min(self.size, len(places(scenario)))

    def deal(self, student: Student, scenario: Scenario, closed: Collection[int] = ()) -> None:
        """Seat him on the first line with room that is not `closed`, or else on a new one."""
        lines = (n for n in range(self.lines + 1) if n not in closed and len(self.on(n)) < self.per_line(scenario))
        line = next(lines)
        taken = {each.post for each in self.on(line)}
        student.line, student.post = line, next(post for post in places(scenario) if post not in taken)

    def move(self, student: Student, line: int, post: str, scenario: Scenario) -> None:
        """Whoever sits there takes his old seat."""
        if student.line is None or not 0 <= line <= min(self.lines, 2 * MOST_STUDENTS) or post not in places(scenario):
            raise Refusal(NO_PLACE, 422)
        for other in self.on(line):
            if other.post == post:
                other.line, other.post = student.line, student.post
        student.line, student.post = line, post

    def next_round(self, scenario: Scenario, scenario_id: str | None) -> None:
        """Fresh lines. With the same scenario partners stay together and each moves on one post."""
        if len(self.rounds) >= MOST_ROUNDS:
            raise Refusal(NO_MORE_ROUNDS)
        crews = [crew for line in range(self.lines) if (crew := self.on(line))]
        same = scenario_id == self.round.scenario
        self.rounds.append(Round(scenario=scenario_id))
        self.options["frozen"] = False
        if same:
            for line, crew in enumerate(crews):
                held = {each.post for each in crew}
                ring = [post for post in places(scenario) if post in held or len(crew) == 1]
                for each in crew:
                    each.line, each.post = line, ring[(ring.index(str(each.post)) + 1) % len(ring)]
        else:
            seated = [each for crew in crews for each in crew]
            for each in seated:
                each.line = each.post = None
            for each in seated:
                self.deal(each, scenario)


def places(scenario: Scenario) -> list[str]:
    """The posts that students may work, best first. In a lesson they are those that have steps."""
    open_ = list(scenario.lesson.steps) if scenario.lesson else scenario.ids
    return [post for post in dict.fromkeys([*scenario.seats, *open_]) if post in open_]
