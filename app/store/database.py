"""Opening the database, and running its work off the event loop."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, Engine, Table, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from app.paths import MIGRATIONS
from app.store import sqlite
from app.words import BadInput, Refusal, phrase

UNAVAILABLE = phrase("store.unavailable", "The server cannot reach its records just now. Try again in a moment.")
PATIENCE_S = 2
MIGRATION_LOCK = 1844

Args = ParamSpec("Args")
Result = TypeVar("Result")
logger = logging.getLogger("lineclear")


class Unavailable(Refusal):
    """The database is locked, full or away."""

    def __init__(self) -> None:
        super().__init__(UNAVAILABLE, 503)


class Database:
    def __init__(self, url: str) -> None:
        """Opens and migrates, or raises `BadInput` with one sentence."""
        try:
            self.engine = _engine(url)
            self._migrate()
        except (ArgumentError, ValueError) as error:
            cause = error if isinstance(error, BadInput) else "it cannot be read"
            examples = "sqlite:///lineclear.sqlite or postgresql://user:password@host/name"
            raise BadInput(f"The database URL will not do, as {cause}: write it like {examples}.") from None
        except ImportError:
            raise BadInput("PostgreSQL needs the cluster extra: pip install '.[cluster]'.") from None
        except CommandError:
            raise BadInput("The database was written by a newer release of Line Clear: upgrade first.") from None
        except (SQLAlchemyError, OSError) as error:
            raise BadInput(f"The database {make_url(url)} cannot be opened: {_cause(error)}.") from None
        # SQLite has one writer at a time anyway, and on one thread they never wait for each other's locks.
        self._writer = ThreadPoolExecutor(1, "write")
        self._readers = ThreadPoolExecutor(4, "read")
        self._writing: set[asyncio.Future[Any]] = set()
        is_sqlite = self.engine.dialect.name == "sqlite"
        self._shortcut = sqlite.Shortcut(str(self.engine.url.database), self._readers) if is_sqlite else None

    def _migrate(self) -> None:
        with self.engine.begin() as connection:
            if connection.dialect.name == "postgresql":
                connection.execute(
                    text("SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0")
                )
                connection.execute(text(f"SELECT pg_advisory_xact_lock({MIGRATION_LOCK})"))
            else:
                # Python's driver opens no transaction for DDL, and half a migration would never open again.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
            command.upgrade(config, "head")

    def write(
        self, work: Callable[Concatenate[Connection, Args], Result], /, *args: Args.args, **kwargs: Args.kwargs
    ) -> asyncio.Future[Result]:
        """Run `work` in one transaction. Writes happen in the order in which they were asked for."""
        writing = asyncio.get_running_loop().run_in_executor(self._writer, self._run, work, args, kwargs)
        self._writing.add(writing)
        writing.add_done_callback(self._writing.discard)
        return writing

    def read(
        self, work: Callable[Concatenate[Connection, Args], Result], /, *args: Args.args, **kwargs: Args.kwargs
    ) -> asyncio.Future[Result]:
        return asyncio.get_running_loop().run_in_executor(self._readers, self._run, work, args, kwargs)

    def insert_now(self, table: Table, rows: list[dict[str, Any]]) -> bool:
        """Commit these rows at once, unless other writes wait. If it returns False, nothing is saved: use `write`."""
        return bool(self._shortcut and not self._writing and self._shortcut.insert(table, rows))

    def _run(self, work: Callable[..., Result], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Result:
        try:
            with self.engine.begin() as connection:
                return work(connection, *args, **kwargs)
        except SQLAlchemyError as error:
            logger.warning("database unavailable: %s", _cause(error))
            raise Unavailable from None

    def close(self) -> None:
        self._writer.shutdown()
        self._readers.shutdown()
        if self._shortcut:
            self._shortcut.close()
        self.engine.dispose()


def insert_all(connection: Connection, table: Table, rows: list[dict[str, Any]]) -> None:
    for start in range(0, len(rows), sqlite.MOST_IN_STATEMENT):
        some = rows[start : start + sqlite.MOST_IN_STATEMENT]
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql(*sqlite.one_insert(table, some))
        else:
            connection.execute(table.insert(), some)


def _cause(error: Exception) -> str:
    return " ".join(str(getattr(error, "orig", None) or error).partition("\n")[0].split()).rstrip(".")


def _engine(address: str) -> Engine:
    url = make_url(address)
    if url.get_backend_name() in ("postgres", "postgresql"):
        # A node that freezes in a transaction must not keep its rooms locked against the next owner.
        limits = f"-c lock_timeout={PATIENCE_S}s -c idle_in_transaction_session_timeout=3s"
        return create_engine(
            url.set(drivername="postgresql+psycopg"),
            pool_pre_ping=True,
            connect_args={
                "connect_timeout": PATIENCE_S,
                "tcp_user_timeout": 5000,
                "options": f"{limits} {url.query.get('options', '')}",
            },
        )
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise BadInput("it names neither an SQLite file nor PostgreSQL")
    Path(url.database).parent.mkdir(parents=True, exist_ok=True)
    engine = create_engine(url.set(drivername="sqlite"), connect_args={"timeout": PATIENCE_S})
    event.listen(engine, "connect", sqlite.prepare)
    return engine
