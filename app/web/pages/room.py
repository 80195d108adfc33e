"""A room in the browser: choosing a post, the cabin, and watching.

Tokens live in cookies that only that room's pages are sent, so the address bar can be shared without harm.
"""

from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import quote, unquote

from fastapi import APIRouter, Depends, Form, Response

from app.game.layout import means_of_speech
from app.protocol.client_messages import Word
from app.rooms import commands
from app.rooms.session import BAD_TOKEN
from app.scenario.model import Scenario
from app.web.api import HOST_ONLY, IN_CLASS, NewSeat, claim_seat
from app.web.dependencies import Code, RoomStatus, Server, TheServer, horizon_w, status_of, watch_token
from app.web.pages.rendering import Page, ThePage, qr_code
from app.words import Refusal

router = APIRouter(prefix="/r/{code}")


@dataclass
class Visit:
    code: str
    page: Page
    server: Server
    scenario: Scenario
    status: RoomStatus
    tokens: dict[str, str]
    """By role."""

    @property
    def path(self) -> str:
        return f"/r/{self.code}"

    @property
    def posts(self) -> list[str]:
        return [role.removeprefix("seat:") for role in self.tokens if role.startswith("seat:")]

    @property
    def is_host(self) -> bool:
        return "host" in self.tokens

    @property
    def watch_link(self) -> str | None:
        shareable = self.is_host and not self.status["class_code"]
        return self.page.url(f"{self.path}/watch?key={watch_token(self.tokens['host'])}") if shareable else None

    def viewer(self) -> tuple[str, str]:
        """The role and token with which this browser may watch."""
        seats = [f"seat:{post}" for post in self.posts]
        roles = ["host", *(seats if self.status["finished"] else []), "watch", *seats]
        public = {"watch": ""} if self.status["settings"].get("public") and not self.status["archived"] else {}
        tokens = public | self.tokens
        if not (role := next((role for role in roles if role in tokens), None)):
            raise Refusal(BAD_TOKEN, 403)
        horizon_w(self.status, role)
        return role, tokens[role]

    def show(self, template: str, http_status: int = 200, **context: Any) -> Response:
        return self.page.show(template, http_status, visit=self, scenario=self.scenario, status=self.status, **context)


def keep_token(page: Page, code: str, role: str, token: str) -> None:
    page.keep(f"key-{role.replace(':', '-')}", token, f"/r/{code}")


def keep_name(page: Page, name: str) -> None:
    page.keep("name", quote(name))


def usual_name(page: Page) -> str:
    return unquote(page.cookie("name"))[:60]


async def _visit(code: Code, page: ThePage, server: TheServer, key: str = "") -> Visit:
    offered = [key, *(token for name, token in page.request.cookies.items() if name.startswith("key-"))][:50]
    status = await status_of(server, code, *offered)
    if key and not status["roles"][0]:
        raise Refusal(BAD_TOKEN, 403)
    if key:
        keep_token(page, code, status["roles"][0], key)
    tokens = {role: token for role, token in zip(status["roles"], offered, strict=True) if role}
    return Visit(code, page, server, await server.hub.scenario(code), status, tokens)


TheVisit = Annotated[Visit, Depends(_visit)]


@router.get("")
async def room(visit: TheVisit) -> Response:
    if visit.status["class_code"]:
        if not visit.tokens:
            raise Refusal(IN_CLASS, 403)
        return visit.page.go(f"/c/{visit.status['class_code']}{'/desk' * visit.is_host}")
    if visit.status["archived"]:
        return visit.page.go(f"{visit.path}/watch")
    if visit.page.request.url.path != visit.path or "key" in visit.page.request.query_params:
        return visit.page.go(visit.path)
    if visit.status["stranded"]:
        return visit.show("stranded.html")
    return _room_page(visit)


def _room_page(visit: Visit, http_status: int = 200, **context: Any) -> Response:
    context = {"name": usual_name(visit.page), "speech": means_of_speech(visit.scenario), **context}
    return visit.show("room.html", http_status, invite_url=visit.page.url(visit.path), **context)


@router.get("/seats")
async def seats(visit: TheVisit) -> Response:
    if visit.status["class_code"] or visit.status["archived"]:
        raise Refusal(IN_CLASS, 403)
    return visit.show("parts/seats.html")


@router.get("/qr.svg")
async def qr(code: Code, page: ThePage) -> Response:
    return qr_code(page.url(f"/r/{code}"))


@router.post("/sit")
async def sit(
    visit: TheVisit, post: Annotated[Word, Form()], name: Annotated[str, Form(max_length=60)] = ""
) -> Response:
    seat = NewSeat(post=post, name=name.strip() or visit.page.tongue.text("Keeper"))
    holder = "host" if visit.is_host and all(each["holder"] != "host" for each in visit.status["posts"]) else None
    try:
        token = await claim_seat(visit.server, visit.code, seat, holder=holder)
    except Refusal as why:
        if why.key != commands.TAKEN:
            raise
        return _room_page(visit, 409, problem=why.key, name=name)
    if name.strip():
        keep_name(visit.page, seat.name)
    keep_token(visit.page, visit.code, f"seat:{post}", token)
    return visit.page.go(f"{visit.path}/post/{post}")


@router.post("/free")
async def free(visit: TheVisit, post: Annotated[Word, Form()]) -> Response:
    if visit.status["class_code"] or not (visit.is_host or post in visit.posts):
        raise Refusal(HOST_ONLY, 403)
    await visit.server.hub.call(visit.code, commands.unseat, post=post)
    return visit.page.go(visit.path)


@router.post("/clock")
async def clock(visit: TheVisit, running: Annotated[bool, Form()]) -> Response:
    if not (visit.is_host or (visit.posts and visit.status["host_left"])):
        raise Refusal(HOST_ONLY, 403)
    await visit.server.hub.call(visit.code, commands.set_clock, running=running)
    return visit.page.go(visit.path)


@router.post("/settings")
async def settings(
    visit: TheVisit,
    delay_s: Annotated[int, Form(ge=0, le=900)],
    public: Annotated[bool, Form()] = False,
    watch: Annotated[bool, Form()] = False,
    telephone: Annotated[bool, Form()] = False,
) -> Response:
    if not visit.is_host:
        raise Refusal(HOST_ONLY, 403)
    chosen = {"delay_s": delay_s, "public": public, "watch": watch, "telephone": telephone}
    changes = {name: value for name, value in chosen.items() if visit.status["settings"].get(name) != value}
    await visit.server.hub.call(visit.code, commands.set_options, changes=changes)
    return visit.page.go(visit.path)


@router.get("/post/{post}")
async def cabin(visit: TheVisit, post: str) -> Response:
    if post not in visit.posts or visit.status["class_code"] or visit.status["stranded"]:
        return visit.page.go(visit.path)
    return visit.page.show(
        "cabin.html",
        code=visit.code,
        post=post,
        token=visit.tokens[f"seat:{post}"],
        host_token=visit.tokens.get("host"),
        invite_url=visit.page.url(visit.path),
        qr_url=f"{visit.path}/qr.svg",
        lobby_url=visit.path,
        debrief_url=f"{visit.path}/debrief",
        watch_url=visit.watch_link,
        host_left=visit.status["host_left"],
        in_class=False,
    )


@router.get("/watch")
async def watch(visit: TheVisit) -> Response:
    if "key" in visit.page.request.query_params:
        return visit.page.go(f"{visit.path}/watch")
    role, token = visit.viewer()
    return visit.page.show(
        "watch.html",
        code=visit.code,
        token=token,
        role=role.partition(":")[0],
        title=visit.page.tongue.prose(visit.scenario.title),
        to_workbench=bool(visit.status["proof"]),
        share_url=visit.watch_link,
        takeover_url=f"{visit.path}/takeover",
        download_url=f"{visit.path}/recording",
        report_url=f"{visit.path}/debrief" if not visit.status["proof"] else None,
        back_url="/proofs" if visit.status["proof"] else "/games" if visit.status["archived"] else visit.path,
    )
