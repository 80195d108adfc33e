"""A railway's state as plain JSON data, and back."""

from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter

from app.circuit.parts import Value
from app.railway.block import Beating
from app.railway.faults import Troubles
from app.railway.keepers import Staff
from app.railway.marker import Marks
from app.railway.railway import Railway
from app.railway.scenario import Scenario
from app.railway.traffic import Movements


@dataclass
class _Saved:
    seed: int
    now_ms: int
    agenda: list[tuple[str, int]]
    positions: dict[str, Value]
    desks: list[tuple[dict[str, Value], dict[str, Value]]]
    beating: list[Beating]
    movements: Movements
    troubles: Troubles
    staff: Staff
    marks: Marks
    over: bool


_ADAPTER = TypeAdapter(_Saved)


def save(railway: Railway) -> dict[str, Any]:
    block = railway.block
    saved = _Saved(
        railway.seed,
        railway.now_ms,
        list(railway.journal.agenda.items()),
        block.apparatus.save(),
        [(desk.notes, desk.book) for desk in block.desks.values()],
        list(block.beating.values()),
        railway.traffic.state,
        railway.faults.state,
        railway.keepers.state,
        railway.marker.state,
        railway.over,
    )
    data: dict[str, Any] = _ADAPTER.dump_python(saved, mode="json")
    return data


def load(scenario: Scenario, data: dict[str, Any]) -> Railway:
    """Whatever a later release has added to an apparatus or a rulebook starts from its place of rest."""
    saved = _ADAPTER.validate_python(data)
    railway = Railway(scenario, saved.seed)
    block, journal = railway.block, railway.journal
    journal.now_ms, journal.agenda, journal.events = saved.now_ms, dict(saved.agenda), []
    block.apparatus.load(saved.positions)
    for (spot, desk), (notes, book) in zip(block.desks.items(), saved.desks, strict=True):
        desk.shown = block.apparatus.shown(spot)
        desk.notes.update(notes)
        desk.book.update(book)
    block.beating = {beating.spot: beating for beating in saved.beating}
    railway.traffic.load(saved.movements)
    railway.faults.state, railway.keepers.state = saved.troubles, saved.staff
    railway.marker.state, railway.over = saved.marks, saved.over
    for post in range(len(scenario.posts)):
        railway.keepers.review(post, railway.traffic.in_sight(post))
    return railway
