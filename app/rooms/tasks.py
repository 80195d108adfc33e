"""Work in the background. None of it may fail unseen, and what a node cannot do without is started again."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

from prometheus_client import Counter

FAILURES = Counter("lineclear_task_failures", "Background tasks that ended in an exception.")

RESTART_S = 1.0
PROBATION_S = 2.0
"""A task that was started again counts as failing until it has run for this long."""

Result = TypeVar("Result")
logger = logging.getLogger("lineclear")


def start(work: Coroutine[Any, Any, Result]) -> asyncio.Task[Result]:
    """Like `asyncio.create_task`, but an exception is logged and counted as soon as it happens."""
    task = asyncio.create_task(work, name=getattr(work, "__qualname__", None))
    task.add_done_callback(_report_failure)
    return task


def _report_failure(task: asyncio.Task[Any]) -> None:
    if not task.cancelled() and (error := task.exception()):
        FAILURES.inc()
        logger.error("the task %s failed", task.get_name(), exc_info=error)


class Tasks:
    """The tasks that live as long as a node does, at most."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()
        self._failed_s: dict[str, float] = {}

    def spawn(self, work: Coroutine[Any, Any, Result]) -> asyncio.Task[Result]:
        task = start(work)
        self._running.add(task)
        task.add_done_callback(self._running.discard)
        return task

    def keep_running(self, name: str, loop: Callable[[], Coroutine[Any, Any, None]]) -> None:
        """Run a loop that should never end, and start it again whenever it does."""

        async def supervise() -> None:
            while True:
                await asyncio.wait([self.spawn(loop())])
                self._failed_s[name] = time.monotonic()
                await asyncio.sleep(RESTART_S)

        self.spawn(supervise())

    def failing(self) -> list[str]:
        since_s = time.monotonic() - RESTART_S - PROBATION_S
        return [name for name, failed_s in self._failed_s.items() if failed_s > since_s]

    async def stop(self) -> None:
        for task in self._running:
            task.cancel()
        await asyncio.gather(*self._running, return_exceptions=True)
