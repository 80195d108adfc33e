"""A server on loopback, and players who beat its bells."""

import asyncio
import itertools
import os
import random
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import httpx
import orjson
import psutil
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed

POSTS = ("principe", "brignole")
BEAT_S = 0.5
WARM_S = 3


@dataclass
class Served:
    port: int
    process: psutil.Process
    http: httpx.Client
    is_floor: bool

    def cpu_s(self) -> float:
        return sum(self.process.cpu_times()[:2])

    def room(self, number: int) -> dict[str, Any]:
        """With the tokens of its two seats."""
        if self.is_floor:
            return {"code": str(number), "seats": ["", ""]}
        room: dict[str, Any] = self.http.post("/api/v1/rooms", json={"scenario": "genoa"}).json()
        seats = (self.http.post(f"/api/v1/rooms/{room['code']}/seats", json={"post": p, "name": p}) for p in POSTS)
        return room | {"seats": [reply.json()["token"] for reply in seats]}


@contextmanager
def serving(*, floor: bool = False, **settings: str) -> Iterator[Served]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        settings = {"database": f"sqlite:///{folder}/db", "rooms_per_minute": "0", **settings}
        environment = {name: value for name, value in os.environ.items() if not name.startswith("LINECLEAR_")}
        environment |= {f"LINECLEAR_{name.upper()}": value for name, value in settings.items()}
        arguments = ["benchmarks.floor", str(port), f"{folder}/db"] if floor else ["app", "serve", "--port", str(port)]
        with subprocess.Popen([sys.executable, "-m", *arguments], env=environment, stdout=subprocess.DEVNULL) as server:
            try:
                http = httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=120)
                for _ in range(300):
                    with suppress(httpx.TransportError):
                        if http.get("/healthz").is_success:
                            break
                    time.sleep(0.1)
                yield Served(port, psutil.Process(server.pid), http, floor)
            finally:
                server.kill()


async def enter(port: int, code: str, token: str) -> ClientConnection:
    address = f"ws://127.0.0.1:{port}/api/v1/rooms/{code}/socket"
    client = await connect(address, proxy=None, compression=None, ping_interval=None, max_size=None, open_timeout=60)
    await client.send(orjson.dumps({"type": "hello", "token": token}).decode())
    await client.recv()
    return client


async def drain(client: ClientConnection) -> None:
    with suppress(ConnectionClosed):
        async for _ in client:
            pass


class Result(NamedTuple):
    median_ms: float
    p99_ms: float
    cpu_us: float
    """The server's, for each stroke."""
    lost: int


async def beat(served: Served, rooms: list[dict[str, Any]], seconds: float, code_length: int = 3) -> Result:
    """Each seat beats two strokes a second, and the time to the far bell is taken from this one process's clock."""
    dice, sent, times_ms = random.Random(1), dict[tuple[int, int], float](), list[float]()
    seats = [await enter(served.port, room["code"], token) for room in rooms for token in room["seats"]]
    from_s = time.perf_counter() + WARM_S

    async def hand(n: int) -> None:
        first_s = time.perf_counter() + dice.random() * BEAT_S
        for stroke in range(round((WARM_S + seconds) / BEAT_S)):
            await asyncio.sleep(first_s + stroke * BEAT_S - time.perf_counter())
            # By the sender's clock a silence follows each code, which the server then decodes and marks.
            # Rooms are out of step, as real ones are: they do not all end a code in the same half second.
            at = stroke * 500 + (stroke + n // 2) // code_length * 5000
            act = {"type": "act", "id": f"{from_s}:{stroke}", "toward": POSTS[1 - n % 2], "control": "ring", "at": at}
            if (now_s := time.perf_counter()) >= from_s:
                sent[n ^ 1, at] = now_s
            await seats[n].send(orjson.dumps(act).decode())

    async def ear(n: int) -> None:
        async for frame in seats[n]:
            now_s = time.perf_counter()
            for message in data if isinstance(data := orjson.loads(frame), list) else [data]:
                if message["type"] == "bell" and (sent_s := sent.pop((n, message["at"]), None)):
                    times_ms.append(1000 * (now_s - sent_s))

    ears = [asyncio.create_task(ear(n)) for n in range(len(seats))]
    hands = asyncio.gather(*map(hand, range(len(seats))))
    await asyncio.sleep(WARM_S)
    before_s = served.cpu_s()
    await hands
    for _ in itertools.takewhile(lambda _: sent, range(300)):
        await asyncio.sleep(0.1)
    cpu_s = served.cpu_s() - before_s
    for each in ears:
        each.cancel()
    await asyncio.gather(*(seat.close() for seat in seats))
    p99_ms = statistics.quantiles(times_ms, n=100)[98]
    return Result(statistics.median(times_ms), p99_ms, 1e6 * cpu_s / len(times_ms), len(sent))
