"""A proxy on loopback that stands before the nodes, and can cut every connection as a network does."""

import asyncio
import itertools
from contextlib import suppress

import httpx

from tests.support.harness import Site, free_port


class Door:
    """To the harness it looks like a `Site`."""

    room, visitor = Site.room, Site.visitor

    def __init__(self, sites):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=30, trust_env=False)
        self._ports, self._open = itertools.cycle([site.port for site in sites]), set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._pass, "127.0.0.1", self.port)
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.cut()
        self.http.close()

    def cut(self):
        for writer in list(self._open):
            writer.transport.abort()

    async def _pass(self, reader, writer):
        with suppress(OSError, asyncio.CancelledError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", next(self._ports))
            await asyncio.gather(self._copy(reader, far_writer), self._copy(far_reader, writer))
        writer.close()

    async def _copy(self, reader, writer):
        self._open.add(writer)
        try:
            while data := await reader.read(65_536):
                writer.write(data)
                await writer.drain()
        finally:
            self._open.discard(writer)
            writer.close()
