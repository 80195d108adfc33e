"""One socket's life: its greeting, its messages and its leaving."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import suppress

from app.game.layout import layout
from app.game.wiring import case, trace
from app.protocol import client_messages as messages
from app.protocol.server_messages import (
    COME_BACK,
    NO_ROOM,
    NO_WATCHING,
    OVERLOADED,
    UNKNOWN_TOKEN,
    Pong,
    Resumed,
    Snapshot,
    error,
    refused,
)
from app.rooms import keys, seat, tasks
from app.rooms.link import Link, Socket
from app.rooms.rate_limit import RateLimit
from app.rooms.room import Room
from app.rooms.spectators import Spectators
from app.store import log
from app.store.database import Database
from app.words import BadInput, Refusal, phrase

HELLO_S = 10
MESSAGES_PER_S, MESSAGE_BURST = 100, 500
MOST_MISSED = 20_000
MOST_LINKS = 12
"""Sockets for one seat, or for the host."""
MOST_SPECTATORS = 1000

BAD_TOKEN = phrase("room.bad_token", "That link or token does not open this room.")
WATCH_CLOSED = phrase("room.watch_closed", "The host has closed this game to spectators.")
CROWDED = phrase("room.crowded", "This room has as many connections as it can take.")
TOO_FAST = phrase("room.too_fast", "That is too many messages in a second.")
CASE_SHUT = phrase("room.case_shut", "The case cannot be opened in this view.")
CLOSE_CODES = {401: UNKNOWN_TOKEN, 403: NO_WATCHING, 404: NO_ROOM, 429: OVERLOADED}

logger = logging.getLogger("lineclear")


async def converse(socket: Socket, talk: Callable[[Link, AsyncIterator[messages.Incoming]], Awaitable[None]]) -> None:
    """Give `talk` a link and the messages that arrive, until either side has finished."""
    link = Link(socket)

    async def listen() -> None:
        try:
            await talk(link, _incoming(socket, link))
            link.end(1000)
        except Refusal as refusal:
            link.end(CLOSE_CODES.get(refusal.status, COME_BACK), str(refusal))
        except Exception:
            logger.exception("socket failed")
            link.end(1011)

    listening = tasks.start(listen())
    try:
        await link.see_out(socket)
    finally:
        listening.cancel()


async def _incoming(socket: Socket, link: Link) -> AsyncIterator[messages.Incoming]:
    limit, strikes = RateLimit(MESSAGES_PER_S, MESSAGE_BURST), RateLimit(10, MESSAGE_BURST)
    while (frame := await socket.receive()) is not None:
        try:
            batch = messages.parse_frame(frame)
        except BadInput as bad:
            link.send([error(bad)])
            batch = []
        if not batch and not strikes.spend():
            raise Refusal(TOO_FAST, 429)
        for message in batch:
            if link.close_code is not None:
                return
            if not limit.spend():
                too_fast = Refusal(TOO_FAST)
                link.send([refused(message.id, too_fast) if isinstance(message, messages.Request) else error(too_fast)])
                if not strikes.spend():
                    raise Refusal(TOO_FAST, 429)
            elif isinstance(message, messages.Ping):
                link.send([Pong(type="pong")])
            else:
                yield message


async def first_hello(link: Link, incoming: AsyncIterator[messages.Incoming]) -> messages.Hello | None:
    with suppress(TimeoutError):
        async with asyncio.timeout(HELLO_S):
            async for message in incoming:
                if isinstance(message, messages.Hello):
                    return message
                link.send([error("Send hello first, with your token.")])
    return None


async def attend(
    room: Room, spectators: Spectators, database: Database, link: Link, incoming: AsyncIterator[messages.Incoming]
) -> None:
    if not (hello := await first_hello(link, incoming)):
        return
    _identify(room, link, hello.token)
    try:
        await _join(room, spectators, database, link, hello.since)
        async for message in incoming:
            if isinstance(message, messages.Request):
                seat.handle(room, link, message)
            elif isinstance(message, messages.Case):
                _open_case(room, link, message)
            else:
                link.send([error("This socket has already said hello.")])
    finally:
        room.leave(link)
        spectators.leave(room, link)


def _identify(room: Room, link: Link, token: str) -> None:
    if room.trouble:
        raise room.trouble.with_traceback(None)
    settings = room.run.picture.settings
    link.key = keys.digest(token)
    is_open = settings["public"] and not (token or room.metadata.archived)
    if not (role := "watch" if is_open else room.metadata.keys.get(link.key)):
        raise Refusal(BAD_TOKEN, 401)
    link.role, _, post = role.partition(":")
    link.post = post or None
    if link.role == "watch" and not (room.metadata.archived or settings["watch"]):
        raise Refusal(WATCH_CLOSED, 403)


async def _join(room: Room, spectators: Spectators, database: Database, link: Link, since: int | None) -> None:
    link.hold()
    if link.role == "watch":
        feed = await spectators.feed(room)
        if len(feed.links) >= MOST_SPECTATORS:
            raise Refusal(CROWDED, 429)
        feed.links.append(link)
        seq, now_ms, snapshot = feed.picture.seq, feed.now_ms(), feed.snapshot()
    else:
        # The oldest gives way, for it is most likely one that a dead network never closed.
        for stale in [other for other in room.links if other.key == link.key][: 1 - MOST_LINKS]:
            stale.end(OVERLOADED)
        room.links.append(link)
        if link.post and not room.closed:
            room.do(_arrive, room, link.post)
        snapshot = greeting(room, link)
        seq, now_ms = snapshot["seq"], snapshot["now"]
        await room.saved()
    if since is None or not 0 <= seq - since <= MOST_MISSED:
        link.greet([snapshot])
        return
    missed = await database.read(log.records, room.code, since, seq)
    link.greet([*room.view(link).of(missed), Resumed(type="resumed", seq=seq, now=now_ms)])


def _arrive(room: Room, post: str) -> None:
    room.set_present(post, present=True)
    seat.start_if_ready(room)


def greeting(room: Room, link: Link) -> Snapshot:
    """A snapshot of this moment, from which the link's live events then follow."""
    picture = room.run.picture
    link.after = picture.seq
    now_ms = picture.t if room.replay_only else room.clock.now_ms()
    return room.view(link).snapshot(picture, link.role, layout(room.run.scenario), now_ms)


def _open_case(room: Room, link: Link, message: messages.Case) -> None:
    link.case = None
    if message.toward is None:
        return
    run, post = room.run, message.post or link.post
    try:
        if room.trouble or room.replay_only or not room.view(link).opens_case_at(post):
            raise Refusal(CASE_SHUT)
        link.case = spot = run.scenario.spot(post, message.toward)
    except (Refusal, BadInput) as why:
        link.send([error(why)])
        return
    room.show_wiring(link, case(run.scenario, spot), trace(run.railway, spot))
