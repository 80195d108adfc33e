"""The application, and how its errors are told."""

import hmac
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from typing import Annotated

from fastapi import APIRouter, FastAPI, Header, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import ValidationError
from starlette.exceptions import HTTPException
from starlette.middleware.gzip import GZipMiddleware

from app.classroom.manager import ClassManager
from app.locales import LANGUAGES, tongue
from app.node import metrics
from app.node.health import Health
from app.node.hub import Hub
from app.paths import STATIC
from app.protocol.encoding import encode
from app.protocol.schema import socket_schema
from app.rooms import keys
from app.settings import Settings
from app.store.database import Database
from app.web import api, sockets
from app.web.dependencies import Server, TheServer
from app.web.guards.shield import Shield
from app.web.guards.throttle import Throttle
from app.web.pages import builder, desk, ending, front, lobby, proofs, report, room, student, systems
from app.web.pages.rendering import Page
from app.web.worker import Worker
from app.words import BadInput, Refusal, explain, explain_error, phrase

NO_PAGE = phrase("page.missing", "There is no such page.")
PAGES = (front, lobby, systems, proofs, room, ending, student, desk, report, builder)

service = APIRouter(include_in_schema=False)


def create_app(settings: Settings) -> FastAPI:
    """Opens and migrates the database."""
    database = Database(settings.database, serving=True)
    hub = Hub(settings, database)
    server = Server(hub, ClassManager(hub), Throttle(settings), Worker(), Health(hub))

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        metrics.SOCKETS.set_function(lambda: server.sockets)
        async with hub.running():
            yield
        database.close()

    app = FastAPI(
        title="Line Clear",
        version="1",
        lifespan=lifespan,
        openapi_url="/api/v1/openapi.json",
        docs_url=None,
        redoc_url=None,
    )
    app.state.server = server
    for router in (sockets.router, api.router, service):
        app.include_router(router)
    for pages in PAGES:
        app.include_router(pages.router, include_in_schema=False)
    # Windows takes these from its registry, which may call a script plain text.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("image/svg+xml", ".svg")
    app.mount("/static", StaticFiles(directory=STATIC))
    for kind in (Refusal, BadInput, ValidationError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _tell)
    app.add_middleware(GZipMiddleware, compresslevel=5)
    app.add_middleware(Shield, public_url=settings.public_url)
    return app


async def _tell(request: Request, error: Exception) -> Response:
    headers: dict[str, str] = {}
    match error:
        case Refusal():
            status, detail = error.status, str(error)
            headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "10"}}.get(status, {})
        case RequestValidationError():
            first = error.errors()[0]
            status, detail = 422, explain_error({**first, "loc": first["loc"][1:]})
        case ValidationError():
            status, detail = 422, explain(error)
        case HTTPException():
            status, headers = error.status_code, dict(error.headers or {})
            detail = str(Refusal(NO_PAGE)) if status == 404 else error.detail
        case _:
            status, detail = 422, str(error)
    detail = detail.encode(errors="replace").decode()
    if request.url.path.startswith(("/api/", "/healthz", "/metrics")):
        return JSONResponse({"detail": detail}, status, headers)
    page = Page(request)
    problem = page.tongue.say(error.key, **error.blanks) if isinstance(error, Refusal) else page.tongue.prose(detail)
    if request.headers.get("accept") == "application/json":
        return JSONResponse({"detail": problem}, status, headers)
    template = "parts/problem.html" if "hx-request" in request.headers else "problem.html"
    return page.show(template, status, problem=problem)


@service.get("/healthz")
async def health(server: TheServer) -> dict[str, str]:
    await server.health.check()
    return {"status": "ready"}


@service.get("/api/v1/socket-schema.json")
def schema() -> Response:
    return Response(encode(socket_schema()), media_type="application/schema+json")


@service.get("/metrics")
async def prometheus(server: TheServer, authorization: Annotated[str, Header()] = "") -> Response:
    token = server.hub.settings.metrics_token
    if token and not hmac.compare_digest(keys.digest(authorization), keys.digest(f"Bearer {token}")):
        raise HTTPException(401, "Send LINECLEAR_METRICS_TOKEN as a bearer token.")
    return Response(generate_latest(), media_type=CONTENT_TYPE_LATEST)


@cache
def _book(language: str) -> tuple[str, str]:
    text = encode(tongue(language).book())
    return text, f'"{keys.digest(text)[:16]}"'


@service.get("/words/{language}.json")
def words(language: str, if_none_match: Annotated[str, Header()] = "") -> Response:
    if language not in LANGUAGES:
        raise HTTPException(404)
    text, tag = _book(language)
    if if_none_match == tag:
        return Response(status_code=304, headers={"ETag": tag})
    return Response(text, media_type="application/json", headers={"ETag": tag})
