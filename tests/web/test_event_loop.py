"""Windows' accept, tried anywhere: asyncio's own proactor loop over a stand-in for the completion port."""

import asyncio
import gc
import importlib.util
import socket
import sys
import time
from asyncio.proactor_events import BaseProactorEventLoop
from collections.abc import Callable
from typing import Any

import pytest
import uvicorn

from app.web import event_loop
from tests.support.harness import PATIENCE_S

pytestmark = pytest.mark.slow

LoopFactory = Callable[[], asyncio.AbstractEventLoop]


class FakeProactor:
    """Each accept takes the next of `outcomes`, a client or an error, and waits for ever when there are none."""

    def __init__(self) -> None:
        self.outcomes: list[socket.socket | OSError] = []
        self.waiting: list[asyncio.Future[Any]] = []
        self.at_once = False

    def set_loop(self, loop: asyncio.AbstractEventLoop) -> None:
        self.loop = loop

    def accept(self, listener: socket.socket) -> asyncio.Future[Any]:
        async def accept_coro(future: asyncio.Future[Any]) -> None:
            await future

        future = self.loop.create_future()
        match self.outcomes.pop(0) if self.outcomes else None:
            case OSError() as error if self.at_once:
                raise error
            case OSError() as error:
                self.loop.call_soon(future.set_exception, error)
            case socket.socket() as client:
                self.loop.call_soon(future.set_result, (client, ("127.0.0.1", 1)))
            case None:
                self.waiting.append(future)
        self.loop.create_task(accept_coro(future))
        return future

    def select(self, timeout: float | None) -> list[Any]:
        time.sleep(0.001)
        return []

    def _stop_serving(self, listener: socket.socket) -> None:
        pass

    def close(self) -> None:
        pass


def windows_error(code: int, kind: type[OSError] = OSError) -> OSError:
    error = kind(22, "from Windows")
    error.winerror = code
    return error


@pytest.fixture
def mended(monkeypatch: pytest.MonkeyPatch) -> LoopFactory:
    """The loop that uvicorn picks when the module is loaded as on Windows."""
    module = importlib.util.module_from_spec(event_loop.__spec__)
    monkeypatch.setitem(sys.modules, event_loop.__name__, module)
    monkeypatch.setattr(asyncio, "IocpProactor", FakeProactor, raising=False)
    monkeypatch.setattr(asyncio, "ProactorEventLoop", BaseProactorEventLoop, raising=False)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        event_loop.__spec__.loader.exec_module(module)
    return uvicorn.Config("unused:app", loop=module.LOOP, log_config=None).get_loop_factory()


def serve(new_loop: LoopFactory, *errors: OSError, at_once: bool = False) -> tuple[bool, bool]:
    """Whether a client that comes after `errors` is served, and whether the listener is then open."""
    served = []

    class Greeter(asyncio.Protocol):
        def connection_made(self, transport: asyncio.BaseTransport) -> None:
            served.append(transport)
            transport.close()

    async def run() -> tuple[bool, bool]:
        loop = asyncio.get_running_loop()
        proactor = loop._proactor
        proactor.outcomes, proactor.at_once = [*errors, client], at_once
        server = await loop.create_server(Greeter, sock=listener)
        async with asyncio.timeout(PATIENCE_S):
            while listener.fileno() != -1 and not (served and proactor.waiting):
                await asyncio.sleep(0)
        listening = listener.fileno() != -1
        server.close()
        assert listener.fileno() == -1 and all(future.cancelled() for future in proactor.waiting)
        return bool(served), listening

    client, far_end = socket.socketpair()
    listener = socket.create_server(("127.0.0.1", 0))
    with client, far_end, listener, asyncio.Runner(loop_factory=new_loop) as runner:
        return runner.run(run())


def test_asyncio_closes_the_listener_when_a_client_drops(caplog: pytest.LogCaptureFixture) -> None:
    assert serve(lambda: BaseProactorEventLoop(FakeProactor()), windows_error(64)) == (False, False)
    assert "Accept failed on a socket" in caplog.text


@pytest.mark.parametrize("at_once", [False, True])
def test_our_loop_serves_the_next_client_and_logs_nothing(
    mended: LoopFactory, caplog: pytest.LogCaptureFixture, at_once: bool
) -> None:
    gc.collect()
    caplog.clear()
    drops = [windows_error(64), windows_error(121), windows_error(10054, ConnectionResetError)]
    assert serve(mended, *drops, at_once=at_once) == (True, True)
    # A task's unread error is logged when the task is collected.
    drops.clear()
    gc.collect()
    assert caplog.text == ""


def test_a_fault_of_the_listener_itself_is_logged_and_not_retried(
    mended: LoopFactory, caplog: pytest.LogCaptureFixture
) -> None:
    not_a_socket = 10038
    assert serve(mended, windows_error(not_a_socket)) == (False, False)
    assert "Accept failed on a socket" in caplog.text


def test_uvicorn_chooses_for_itself_off_windows() -> None:
    assert (event_loop.LOOP == "auto") == (sys.platform != "win32")
