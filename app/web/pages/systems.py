"""The museum: each system's page, its workbench and its puzzle."""

from functools import cache
from typing import Literal

from fastapi import APIRouter, Response

from app.game.layout import layout
from app.protocol.encoding import encode
from app.railway.railway import Railway
from app.scenarios import bundled, shift_of
from app.systems import by_year, find_system
from app.systems.system import System
from app.web.pages.rendering import ThePage

router = APIRouter(prefix="/systems")


@router.get("")
async def museum(page: ThePage) -> Response:
    return page.show("systems.html", systems=by_year())


@router.get("/{system_id}")
async def system_page(page: ThePage, system_id: str) -> Response:
    system = find_system(system_id)
    scenarios = [each for each in bundled() if each.system == system.id]
    shift = shift_of(system.id)
    codes = dict.fromkeys(code for each in shift.plant.fittings.values() for code in system.rulebook.codes(each.site))
    return page.show("system.html", system=system, systems=by_year(), shift=shift, scenarios=scenarios, codes=codes)


@cache
def _exhibit(system: System) -> str:
    scenario = shift_of(system.id)
    whole = layout(scenario)
    fitting = max(whole["instruments"], key=lambda each: (len(each["indications"]), each["side"]))
    shown = Railway(scenario).shown(scenario.spot(fitting["post"], fitting["toward"]))
    return encode({"layout": {**whole, "instruments": [fitting], "timetable": []}, "shown": shown})


@router.get("/{system_id}/exhibit.json")
async def exhibit(system_id: str) -> Response:
    """The best-furnished instrument of its line, at rest."""
    return Response(_exhibit(find_system(system_id)), media_type="application/json")


@router.get("/{system_id}/{mode}")
async def workbench(page: ThePage, system_id: str, mode: Literal["workbench", "puzzle"]) -> Response:
    return page.show("workbench.html", system=find_system(system_id), systems=by_year(), puzzle=mode == "puzzle")
