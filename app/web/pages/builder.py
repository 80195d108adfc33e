"""The builder. The draft lives in the browser, and comes here as JSON to be checked, tried, saved or played."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Response, UploadFile

from app.builder import drafts
from app.files.scenario import scenario_data
from app.protocol.client_messages import Word
from app.protocol.encoding import encode
from app.protocol.options import Options
from app.scenario.timetable import KINDS
from app.scenarios import bundled, find_scenario
from app.systems import by_year
from app.web.dependencies import TheServer, TheVisitor
from app.web.pages.desk import Size, open_class
from app.web.pages.front import Company, start_game
from app.web.pages.rendering import ThePage, download, upload_name

Draft = Annotated[str, Form()]
router = APIRouter(prefix="/build")


class _Errand:
    """Work for the worker, by a visitor whose form is genuine and who has not asked too often."""

    def __init__(self, _: ThePage, server: TheServer, visitor: TheVisitor) -> None:
        visitor.ask_work()
        self.run = server.worker.run

    async def answer(self, work: Callable[..., Any], *args: object) -> Response:
        return Response(encode(await self.run(work, *args)), media_type="application/json")


Errand = Annotated[_Errand, Depends()]


@router.get("")
async def builder(page: ThePage) -> Response:
    kinds = {kind: stock.label for kind, stock in KINDS.items()}
    return page.show("builder.html", systems=by_year(), scenarios=bundled(), kinds=kinds)


@router.get("/from/{scenario_id}")
async def from_bundled(scenario_id: str) -> Response:
    return Response(encode({"scenario": scenario_data(find_scenario(scenario_id))}), media_type="application/json")


@router.post("/toml/upload")
async def from_toml(errand: Errand, file: UploadFile) -> Response:
    return await errand.answer(drafts.from_toml, await file.read(), upload_name(file))


@router.post("/timetable/upload")
async def from_timetable(errand: Errand, file: UploadFile, posts: Draft = "[]") -> Response:
    return await errand.answer(drafts.from_timetable, await file.read(), upload_name(file), posts)


@router.post("/gtfs/upload")
async def from_gtfs(
    errand: Errand,
    file: UploadFile,
    start: Annotated[Word, Form()],
    end: Annotated[Word, Form()],
    day: Annotated[date, Form()],
    system: Annotated[Word, Form()],
) -> Response:
    return await errand.answer(drafts.from_gtfs, await file.read(), upload_name(file), start, end, day, system)


@router.post("/save")
async def save(errand: Errand, draft: Draft) -> Response:
    name, data = await errand.run(drafts.as_toml, draft)
    return download(data, name, "application/toml")


@router.post("/play")
async def play(
    page: ThePage, server: TheServer, visitor: TheVisitor, draft: Draft, company: Annotated[Company, Form()]
) -> Response:
    visitor.open_room()
    scenario = await server.worker.run(drafts.read_draft, draft)
    return await start_game(page, server, visitor, scenario, company, Options())


@router.post("/teach")
async def teach(
    errand: Errand, page: ThePage, server: TheServer, visitor: TheVisitor, draft: Draft, size: Size
) -> Response:
    return await open_class(page, server, visitor, await errand.run(drafts.read_draft, draft), size)


@router.post("/{work}")
async def examine(errand: Errand, work: Literal["preview", "trial"], draft: Draft) -> Response:
    return await errand.answer(drafts.trial if work == "trial" else drafts.preview, draft)
