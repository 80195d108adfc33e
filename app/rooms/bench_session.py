"""A workbench's socket: its messages, and the silence that ends a bell code."""

import asyncio
from collections.abc import AsyncIterator

from app.railway.journal import Event
from app.rooms import messages
from app.rooms.bench import MOST_STATEMENTS, Bench, Start
from app.rooms.link import Allowance, Link, error, refused
from app.rooms.room import JITTER_S
from app.rooms.session import TOO_FAST, first_hello
from app.words import BadInput, Refusal

RERUN_PER_S, RERUN_BURST = MOST_STATEMENTS, 8 * MOST_STATEMENTS
"""Undoing runs the whole drill again, so it is rationed by the statement."""


async def attend(system_id: str, start: Start, link: Link, incoming: AsyncIterator[messages.Incoming]) -> None:
    if not await first_hello(link, incoming):
        return
    sitting = Sitting(Bench(system_id, start), link)
    link.send([sitting.bench.snapshot()])
    try:
        async for message in incoming:
            sitting.take(message)
    finally:
        sitting.stop_listening()


class Sitting:
    def __init__(self, bench: Bench, link: Link) -> None:
        self.bench, self.link = bench, link
        self.reruns = Allowance(RERUN_PER_S, RERUN_BURST)
        self._silence: asyncio.TimerHandle | None = None

    def take(self, message: messages.Incoming) -> None:
        try:
            sent = self._carry_out(message)
        except (Refusal, BadInput) as why:
            self.link.send([refused(message.id, why) if isinstance(message, messages.Request) else error(why)])
            return
        self.link.send([*sent, self._answer(message.id, sent)] if isinstance(message, messages.Request) else sent)

    def stop_listening(self) -> None:
        if self._silence:
            self._silence.cancel()

    def _carry_out(self, message: messages.Incoming) -> list[Event]:
        bench = self.bench
        match message:
            case messages.Case(post=post, toward=toward):
                return bench.open_case(bench.scenario.spot(post, toward) if toward else None)
            case messages.Act():
                return self._act(message)
            case messages.Bench(statement="undo" | "reset" as statement):
                if not self.reruns.spend(len(bench.done if statement == "undo" else bench.opening) + 20):
                    raise Refusal(TOO_FAST)
                return bench.undo() if statement == "undo" else bench.reset()
            case messages.Bench(statement=statement) if words := statement.partition("#")[0].split():
                self._end_code()
                return bench.do(words)
            case messages.Bench():
                raise BadInput("The statement is blank.")
            case _:
                raise BadInput("The workbench takes act, bench and case messages.")

    def _act(self, act: messages.Act) -> list[Event]:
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

    def _answer(self, request_id: str, sent: list[Event]) -> Event:
        written = bool(sent) and sent[-1]["type"] == "statement" and sent[-1]["text"].startswith("refused ")
        if not written and (lock := next((event for event in sent if event["type"] == "locked"), None)):
            return refused(request_id, Refusal(lock["reason"]))
        return {"type": "ack", "id": request_id, "seq": self.bench.picture.seq}
