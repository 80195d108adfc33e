"""A class's report, and its exports."""

import asyncio
from typing import Literal

from fastapi import APIRouter, Response

from app.classroom import report
from app.files.spreadsheet import Table, write_csv, write_xlsx
from app.locales import Tongue
from app.protocol.events import BreachEvent
from app.scenario.timetable import clock_text
from app.web.dependencies import post_names
from app.web.pages.desk import Teacher
from app.web.pages.rendering import action_words, download
from app.words import phrase

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _columns(*headings: str) -> list[str]:
    return [phrase(f"column.{heading}", heading) for heading in headings]


WHO = _columns("Name", "Round", "Scenario", "Line", "Post")
MARKS = _columns(
    "Right actions",
    "Breaches",
    "Tries against a lock",
    "Hints",
    "Seals broken",
    "Delay caused, in seconds",
    "Done by a computer keeper",
    "Steps done",
    "Steps",
    "Question answered rightly",
)
BREACHES = _columns("Time", "What happened", "Rule", "What was due", "What was done")
SHEETS = _columns("Marks", "Breaches")

router = APIRouter(prefix="/c/{code}")


@router.get("/report")
async def show_report(here: Teacher) -> Response:
    entries = await here.server.hub.database.read(report.entries, here.held)
    return here.show("class/report.html", entries=entries, mistakes=report.commonest(entries))


def _who(tongue: Tongue, entry: report.Entry) -> list[str | int]:
    posts = ", ".join(map(post_names(entry.scenario).__getitem__, entry.marks.posts))
    return [entry.student.name, entry.round, tongue.prose(entry.scenario.title), entry.line, posts]


def _marks(tongue: Tongue, entries: list[report.Entry], absent: list[str]) -> Table:
    table: list[list[str | int]] = [[tongue.say(key) for key in (*WHO, *MARKS)]]
    for entry in entries:
        own = entry.marks
        counts = [own.right, len(own.breaches), len(own.locks), own.hints, len(own.seals), own.delay_s, own.covered]
        answer = int(own.answer["right"]) if own.answer else ""
        table.append([*_who(tongue, entry), *counts, own.steps_done, own.steps, answer])
    return [*table, *([name, *[""] * (len(table[0]) - 1)] for name in absent)]


def _breach(tongue: Tongue, entry: report.Entry, breach: BreachEvent) -> list[str | int]:
    deeds = (breach["due"], breach["done"])
    due, done = (action_words(tongue, entry.scenario, breach, deed) if deed else "" for deed in deeds)
    code = breach["due"]["value"] if breach["due"] else None
    blanks = {"post": post_names(entry.scenario)[breach["toward"]], "code": code}
    rule = tongue.say(f"{breach['rule']}.step", **blanks) if breach["rule"] else ""
    return [*_who(tongue, entry), clock_text(breach["t"]), tongue.say(breach["kind"]), rule, due, done]


@router.get("/report/{name}")
async def export(here: Teacher, name: Literal["marks.csv", "breaches.csv", "marks.xlsx"]) -> Response:
    entries, tongue = await here.server.hub.database.read(report.entries, here.held), here.page.tongue
    seen = {entry.student.id for entry in entries}
    marks = _marks(tongue, entries, [student.name for student in here.held.roll.students if student.id not in seen])
    breaches: Table = [
        [tongue.say(key) for key in (*WHO, *BREACHES)],
        *(_breach(tongue, entry, breach) for entry in entries for breach in entry.marks.breaches),
    ]
    file_name = f"class-{here.held.code}-{name}"
    if name == "marks.xlsx":
        sheets = dict(zip(map(tongue.say, SHEETS), (marks, breaches), strict=True))
        return download(await asyncio.to_thread(write_xlsx, sheets), file_name, XLSX)
    return download(write_csv(marks if name == "marks.csv" else breaches), file_name, "text/csv; charset=utf-8")
