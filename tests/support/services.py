"""A database of the tests' own on the local PostgreSQL, and a Redis of their own that they may restart."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg

from tests.support.harness import eventually, free_port, leave_out

POSTGRES = os.environ.get("TEST_POSTGRES", "postgresql://postgres@127.0.0.1:5432")


def administer(*statements):
    with psycopg.connect(f"{POSTGRES}/postgres", autocommit=True, connect_timeout=5) as connection:
        for statement in statements:
            connection.execute(statement)


@contextmanager
def postgres_database(options=""):
    name = f"lineclear_test_{secrets.token_hex(6)}"
    try:
        administer(f"CREATE DATABASE {name} {options}")
    except psycopg.Error:
        leave_out(
            "No PostgreSQL answers at TEST_POSTGRES, so the tests on PostgreSQL and of the cluster were left out."
        )
    try:
        yield f"{POSTGRES}/{name}"
    finally:
        administer(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def shut_database(url):
    name = url.rpartition("/")[2]
    administer(
        f"ALTER DATABASE {name} ALLOW_CONNECTIONS false",
        f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'",
    )
    try:
        yield
    finally:
        administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class RedisServer:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}"

    def start(self, *options):
        arguments = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", "", *options]
        self.process = subprocess.Popen(arguments, cwd=self.folder, stdout=subprocess.DEVNULL)
        eventually(lambda: listening(self.port))

    def kill(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def redis_server(folder, *options):
    if not shutil.which("redis-server"):
        leave_out("redis-server is not installed, so the tests of the cluster were left out.")
    server = RedisServer(folder)
    server.start(*options)
    try:
        yield server
    finally:
        server.kill()


@contextmanager
def pgbouncer(url):
    """The same database through a pooler that hands each transaction to any of its connections."""
    if not (program := shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")):
        leave_out("pgbouncer is not installed, so PostgreSQL behind a pooler was not tried.")
    real, port = urlsplit(url), free_port()
    password = f"password={real.password}" if real.password else ""
    # It refuses to run as root, and another user cannot read pytest's folders.
    user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.NamedTemporaryFile("w", suffix=".ini") as settings:
        settings.write(
            f"[databases]\n* = host={real.hostname} port={real.port or 5432} user={real.username} {password}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\nserver_round_robin = 1\n"
        )
        settings.flush()
        os.chmod(settings.name, 0o644)
        with subprocess.Popen([program, settings.name], user=user, stderr=subprocess.DEVNULL) as process:
            try:
                eventually(lambda: listening(port))
                yield f"postgresql://{real.username}@127.0.0.1:{port}{real.path}"
            finally:
                process.kill()


@contextmanager
def database_of_kind(kind, folder):
    """The URL of an empty database: `sqlite` or `postgresql`."""
    if kind == "sqlite":
        yield f"sqlite:///{folder / 'db.sqlite'}"
    else:
        with postgres_database() as url:
            yield url
