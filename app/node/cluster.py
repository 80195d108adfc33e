"""Between nodes. A socket or a command may arrive anywhere; Redis carries it to the node that owns the room.

Nothing that matters is kept in Redis. Whenever a message may have been lost, the sockets concerned are closed,
and their clients come back with the last `seq` that they saw.
"""

import asyncio
import itertools
import logging
from contextlib import suppress
from typing import Any, Protocol

import orjson
from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

from app.protocol.server_messages import COME_BACK
from app.rooms import tasks
from app.rooms.link import Link, Socket
from app.store.database import Unavailable
from app.words import BadInput, Refusal

ANSWER_S = 5.0
MOST_WAITING = 20_000
MOST_UNREAD = 1000

Letter = dict[str, Any]
logger = logging.getLogger("lineclear")


class LocalRooms(Protocol):
    """What other nodes may ask of this one. Either raises `Unavailable` if the room is not here."""

    async def attend_here(self, code: str, socket: Socket) -> None: ...

    async def call_here(self, code: str, name: str, arguments: dict[str, Any]) -> Any: ...


class _RemoteSocket:
    """On the owner: a socket that another node holds."""

    def __init__(self, cluster: "Cluster", node: str, number: int) -> None:
        self.cluster, self.node, self.number = cluster, node, number
        self.frames: asyncio.Queue[str | bytes | None] = asyncio.Queue()

    async def receive(self) -> str | bytes | None:
        return await self.frames.get()

    async def send(self, frame: str) -> None:
        self.cluster.post(self.node, "down", self.number, frame=frame)

    async def close(self, code: int) -> None:
        self.cluster.post(self.node, "closed", self.number, code=code)


class Cluster:
    """This node's line to the others."""

    def __init__(self, url: str, rooms: LocalRooms, background: tasks.Tasks) -> None:
        try:
            # A letter that is sent twice would be worse than one that is lost.
            self.redis = Redis.from_url(url, socket_connect_timeout=2, retry=Retry(NoBackoff(), 0))
        except ValueError:
            raise BadInput("LINECLEAR_REDIS cannot be read: write it like redis://host:6379.") from None
        self.rooms, self.background = rooms, background
        self.node = ""
        self.listening = asyncio.Event()
        self._numbers = itertools.count()
        self._outbox: list[tuple[str, Letter]] = []
        self._posted = asyncio.Event()
        self._carried: dict[int, tuple[str, Link]] = {}
        self._served: dict[tuple[str, int], _RemoteSocket] = {}
        self._calls: dict[int, asyncio.Future[Letter]] = {}
        self._sent: dict[str, int] = {}
        self._received: dict[str, int] = {}

    async def start(self, node: str) -> None:
        """Begin to listen and to send, under this node's id."""
        self.node = node
        self.background.keep_running("listening to Redis", self._listen)
        self.background.keep_running("sending through Redis", self._deliver)
        with suppress(TimeoutError):
            async with asyncio.timeout(2):
                await self.listening.wait()

    async def stop(self) -> None:
        await self.redis.aclose()

    def post(self, node: str, op: str, number: int, **fields: Any) -> None:
        """Letters to a node are counted, so that it can tell when one has gone astray."""
        self._sent[node] = count = self._sent.get(node, 0) + 1
        if len(self._outbox) < MOST_WAITING:
            self._outbox.append((node, {"from": self.node, "count": count, "op": op, "n": number, **fields}))
            self._posted.set()

    async def call(self, node: str, code: str, name: str, arguments: dict[str, Any]) -> Any:
        number = next(self._numbers)
        self._calls[number] = answer = asyncio.get_running_loop().create_future()
        self.post(node, "call", number, code=code, name=name, arguments=arguments)
        try:
            async with asyncio.timeout(ANSWER_S):
                letter = await answer
        except TimeoutError:
            raise Unavailable from None
        finally:
            del self._calls[number]
        if "refusal" in letter:
            raise Refusal(*letter["refusal"])
        if "bad" in letter:
            raise BadInput(letter["bad"])
        return letter["result"]

    async def carry(self, node: str, code: str, socket: Socket) -> None:
        """Pass frames between a socket here and its room there."""
        number, link = next(self._numbers), Link(socket)
        self._carried[number] = (node, link)

        async def upward() -> None:
            while (frame := await socket.receive()) is not None:
                self.post(node, "up", number, frame=frame if isinstance(frame, str) else None)
                await asyncio.sleep(0)
            link.end(1000)

        self.post(node, "open", number, code=code)
        reading = tasks.start(upward())
        try:
            await link.see_out(socket)
        finally:
            reading.cancel()
            del self._carried[number]
            self.post(node, "gone", number)

    def _open(self, letter: Letter) -> None:
        node, number = letter["from"], letter["n"]
        if letter["count"] != self._received.get(node, 0) + 1:
            self.cut(node)
            self.post(node, "astray", 0)
        self._received[node] = letter["count"]
        socket, (_, link) = self._served.get((node, number)), self._carried.get(number, (None, None))
        match letter["op"]:
            case "open":
                self._served[node, number] = socket = _RemoteSocket(self, node, number)
                self.background.spawn(self._serve(letter["code"], socket))
            case "up" if socket:
                frame = b"" if letter["frame"] is None else letter["frame"]
                socket.frames.put_nowait(frame if socket.frames.qsize() < MOST_UNREAD else None)
            case "up":
                self.post(node, "closed", number, code=COME_BACK)
            case "gone" if socket:
                socket.frames.put_nowait(None)
            case "down" if link:
                link.put(letter["frame"])
            case "closed" if link:
                link.end(letter["code"])
            case "call":
                self.background.spawn(self._answer(letter))
            case "answer" if number in self._calls and not self._calls[number].done():
                self._calls[number].set_result(letter)
            case "astray":
                self.cut(node)

    async def _serve(self, code: str, socket: _RemoteSocket) -> None:
        try:
            await self.rooms.attend_here(code, socket)
        except Refusal:
            await socket.close(COME_BACK)
        finally:
            del self._served[socket.node, socket.number]

    async def _answer(self, letter: Letter) -> None:
        try:
            answer = {"result": await self.rooms.call_here(letter["code"], letter["name"], letter["arguments"])}
        except Refusal as refusal:
            answer = {"refusal": [refusal.key, refusal.status, refusal.blanks]}
        except BadInput as bad:
            answer = {"bad": str(bad)}
        self.post(letter["from"], "answer", letter["n"], **answer)

    def peers(self) -> set[str]:
        return {node for node, _ in self._carried.values()} | {node for node, _ in self._served}

    def cut(self, *nodes: str) -> None:
        for node, link in self._carried.values():
            if node in nodes:
                link.end(COME_BACK)
        for socket in self._served.values():
            if socket.node in nodes:
                socket.frames.put_nowait(None)

    async def _listen(self) -> None:
        complaint = ""
        while True:
            try:
                async with self.redis.pubsub() as channel:
                    await channel.subscribe(f"lineclear:{self.node}")
                    async for message in channel.listen():
                        if complaint:
                            complaint = ""
                            logger.info("Redis is back")
                        self.listening.set()
                        for letter in orjson.loads(message["data"]) if message["type"] == "message" else ():
                            self._open(letter)
            except (RedisError, OSError) as error:
                if str(error) != complaint:
                    complaint = str(error)
                    logger.warning("Redis unavailable: %s", complaint)
            finally:
                self.listening.clear()
                self.cut(*self.peers())
            await asyncio.sleep(0.25)

    async def _deliver(self) -> None:
        while True:
            await self._posted.wait()
            self._posted.clear()
            bags: dict[str, list[Letter]] = {}
            outbox, self._outbox = self._outbox, []
            for node, letter in outbox:
                bags.setdefault(node, []).append(letter)
            for node, letters in bags.items():
                if not await self._publish(node, orjson.dumps(letters)):
                    self.cut(node)

    async def _publish(self, node: str, bag: bytes) -> bool:
        try:
            async with asyncio.timeout(ANSWER_S):
                return bool(await self.redis.publish(f"lineclear:{node}", bag))
        except (RedisError, OSError):
            return False
