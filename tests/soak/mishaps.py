"""What goes wrong. Each is a context in which the trouble lasts, and which mends it on leaving."""

import asyncio
import sqlite3
from contextlib import asynccontextmanager, closing

import psutil
import psycopg

from tests.support.services import shut_database


@asynccontextmanager
async def killed(site):
    site.kill()
    yield
    await asyncio.to_thread(site.start)


@asynccontextmanager
async def sockets_cut(door):
    door.cut()
    yield
    door.cut()


@asynccontextmanager
async def disk_full(site):
    """No file of the server's can be written past its first page."""
    server = psutil.Process(site.process.pid)
    usual = server.rlimit(psutil.RLIMIT_FSIZE)
    server.rlimit(psutil.RLIMIT_FSIZE, (4096, usual[1]))
    yield
    if server.is_running():
        server.rlimit(psutil.RLIMIT_FSIZE, usual)


@asynccontextmanager
async def sqlite_locked(path):
    with closing(sqlite3.connect(path, timeout=30, check_same_thread=False)) as intruder:
        await asyncio.to_thread(intruder.execute, "BEGIN IMMEDIATE")
        yield


@asynccontextmanager
async def postgres_locked(url):
    with psycopg.connect(url) as intruder:
        await asyncio.to_thread(intruder.execute, "LOCK TABLE batches IN EXCLUSIVE MODE")
        yield


@asynccontextmanager
async def postgres_away(url):
    with shut_database(url):
        yield


@asynccontextmanager
async def redis_restarted(redis):
    redis.kill()
    yield
    await asyncio.to_thread(redis.start)
