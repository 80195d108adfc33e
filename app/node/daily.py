"""Entering a finished shift of the day in the day's table."""

from contextlib import suppress

from sqlalchemy import Connection

from app.reports.marks import marks
from app.reports.score import score
from app.scenario.model import Scenario
from app.store import log
from app.store.database import Database, Unavailable

OWN_WORK = 0.8
"""A result enters the day's table only if the players did this share of their own posts' work."""


async def enter_daily(database: Database, code: str, scenario: Scenario, shift: str) -> None:
    def reckon(connection: Connection) -> tuple[int, str] | None:
        records = log.records(connection, code)
        team = [person for person in marks(records) if person.right]
        right, covered = sum(person.right for person in team), sum(person.covered for person in team)
        if not right or right < OWN_WORK * (right + covered):
            return None
        return score(scenario, records).total, ", ".join(person.name for person in team)

    with suppress(Unavailable):
        if result := await database.read(reckon):
            await database.write(log.enter_result, code, shift, *result)
