"""A workbench's socket: its messages, and the silence that ends a bell code."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence

from app.protocol import client_messages as messages
from app.protocol.server_messages import Ack, Outgoing, Refused, ack, error, refused
from app.rooms.link import Link
from app.rooms.rate_limit import RateLimit
from app.rooms.room import JITTER_S
from app.rooms.session import TOO_FAST, first_hello
from app.words import BadInput, Refusal
from app.workbench.bench import Bench, Start
from app.workbench.drill import Happening

WORK_MS_PER_S, WORK_BURST_MS = 200, 5000
"""Statements differ a hundredfold in cost, and undoing costs them all, so it is processor time that is rationed."""


async def attend(system_id: str, start: Start, link: Link, incoming: AsyncIterator[messages.Incoming]) -> None:
    if not await first_hello(link, incoming):
        return
    session = BenchSession(Bench(system_id, start), link)
    link.send([session.bench.snapshot()])
    try:
        async for message in incoming:
            await session.take(message)
    finally:
        session.stop_listening()


class BenchSession:
    def __init__(self, bench: Bench, link: Link) -> None:
        self.bench, self.link = bench, link
        self.work_ms = RateLimit(WORK_MS_PER_S, WORK_BURST_MS)
        self._resumed_s = 0.0
        self._silence: asyncio.TimerHandle | None = None

    async def take(self, message: messages.Incoming) -> None:
        self._resumed_s = time.thread_time()
        try:
            if not self.work_ms.has():
                raise Refusal(TOO_FAST)
            sent = await self._carry_out(message)
        except (Refusal, BadInput) as why:
            self.link.send([refused(message.id, why) if isinstance(message, messages.Request) else error(why)])
        else:
            self.link.send([*sent, self._answer(message.id, sent)] if isinstance(message, messages.Request) else sent)
        await self._give_way()

    async def _give_way(self) -> None:
        self.work_ms.left -= (time.thread_time() - self._resumed_s) * 1000
        await asyncio.sleep(0)
        self._resumed_s = time.thread_time()

    def stop_listening(self) -> None:
        if self._silence:
            self._silence.cancel()

    async def _carry_out(self, message: messages.Incoming) -> Sequence[Outgoing]:
        bench = self.bench
        match message:
            case messages.Case(post=post, toward=toward):
                return bench.open_case(bench.scenario.spot(post, toward) if toward else None)
            case messages.Act():
                return self._act(message)
            case messages.Bench(statement="undo" | "reset" as statement):
                for _ in bench.rerun(bench.undone if statement == "undo" else bench.opening):
                    await self._give_way()
                return [bench.snapshot()]
            case messages.Bench(statement=statement) if words := statement.partition("#")[0].split():
                self._end_code()
                return bench.do(words)
            case messages.Bench():
                raise BadInput("The statement is blank.")
            case _:
                raise BadInput("The workbench takes act, bench and case messages.")

    def _act(self, act: messages.Act) -> list[Happening]:
        bench, loop = self.bench, asyncio.get_running_loop()
        spot = bench.scenario.spot(act.post, act.toward)
        at_ms = round(loop.time() * 1000 if act.at is None else act.at)
        is_stroke = act.control == "ring" and act.setting is None
        if not (is_stroke and bench.beats_on(spot, at_ms)):
            self._end_code()
        if not is_stroke:
            return bench.work(spot, act.control, act.setting, at_ms)
        sent = bench.stroke(spot, at_ms)
        self.stop_listening()
        if silence_ms := bench.silence_ms:
            self._silence = loop.call_later(silence_ms / 1000 + JITTER_S, self._end_code)
        return sent

    def _end_code(self) -> None:
        """There is one pair of hands, so a code ends with silence or as soon as they do anything else."""
        self.link.send(self.bench.fall_silent())

    def _answer(self, request_id: str, sent: Sequence[Outgoing]) -> Ack | Refused:
        """A try against a lock is refused, unless the statement was that it would be."""
        last = sent[-1] if sent else None
        expected = last and last["type"] == "statement" and last["text"].startswith("refused ")
        if not expected and (lock := next((event for event in sent if event["type"] == "locked"), None)):
            return refused(request_id, Refusal(lock["reason"]))
        return ack(request_id, self.bench.picture.seq)
