"""The floor: a bare relay that saves each stroke with a group commit, then forwards and acknowledges it.

It has the game's server, database settings and JSON library, and no railway.
"""

import asyncio
import sqlite3
import sys
from collections import defaultdict
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from typing import Any

import orjson
import uvicorn
from fastapi import FastAPI, WebSocket, WebSocketDisconnect

rooms: dict[str, list[WebSocket]] = defaultdict(list)
waiting: list[tuple[str, WebSocket, dict[str, Any]]] = []
wake = asyncio.Event()


async def commit(database: sqlite3.Connection) -> None:
    def save(rows: list[tuple[str, bytes]]) -> None:
        with database:
            database.executemany("INSERT INTO strokes VALUES (?, ?)", rows)

    writer = ThreadPoolExecutor(1)
    while True:
        await wake.wait()
        wake.clear()
        batch = waiting.copy()
        waiting.clear()
        rows = [(code, orjson.dumps(stroke)) for code, _, stroke in batch]
        await asyncio.get_running_loop().run_in_executor(writer, save, rows)
        for code, sender, stroke in batch:
            for socket in rooms[code]:
                answer = (
                    {"type": "ack", "id": stroke["id"]} if socket is sender else {"type": "bell", "at": stroke["at"]}
                )
                with suppress(WebSocketDisconnect, RuntimeError):
                    await socket.send_text(orjson.dumps(answer).decode())


@asynccontextmanager
async def lifespan(_: FastAPI) -> AsyncIterator[None]:
    database = sqlite3.connect(sys.argv[2], check_same_thread=False)
    database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE strokes (room, stroke)")
    task = asyncio.create_task(commit(database))
    yield
    task.cancel()


app = FastAPI(lifespan=lifespan)


@app.get("/healthz")
async def health() -> str:
    return "ready"


@app.websocket("/api/v1/rooms/{code}/socket")
async def relay(socket: WebSocket, code: str) -> None:
    await socket.accept()
    await socket.receive_text()
    await socket.send_text('{"type": "snapshot"}')
    rooms[code].append(socket)
    async for text in socket.iter_text():
        waiting.append((code, socket, orjson.loads(text)))
        wake.set()


if __name__ == "__main__":
    uvicorn.run(app, port=int(sys.argv[1]), log_level="warning", ws_per_message_deflate=False)
