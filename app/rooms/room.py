"""A live room: the one writer of its log.

Work is done at once and told later. It leaves records and replies behind, the committer saves those of many rooms
in one transaction, and only then does anybody hear of them.
"""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Protocol, TypeVar

from app.game.run import Run, scenario_from
from app.game.view import View, view_from
from app.game.wiring import Tracer
from app.mechanisms.fitting import Spot
from app.protocol.events import Event, FinishedEvent, SeatEvent
from app.protocol.server_messages import Outgoing, Reply, Wiring, refused
from app.rooms.clock import Clock
from app.rooms.founding import CHECKPOINT_EVERY, METADATA_KEY, RoomMetadata, checkpoint, snapshot
from app.rooms.link import Link
from app.rooms.rate_limit import RateLimit
from app.rooms.wall_clock import Alarm, WallClock
from app.rules import codes
from app.settings import Settings
from app.store import log
from app.store.database import Unavailable
from app.words import BadInput, Refusal, phrase

JITTER_S = 0.4
"""How late the network may deliver a stroke before the code is taken to have ended without it."""
SNAPSHOT_EVERY_S = 120
RETURN_S = 12
"""Added to the grace after a load, since every client must first find the server again."""

BROKEN = phrase(
    "room.broken", "Something went wrong in this room, and its clock has been stopped. Nothing saved is lost."
)
FULL = phrase("room.log_full", "This room’s log is full. Take over from its replay, or open a new room.")
ARCHIVED = phrase("room.archived", "This is a recording. It can be watched, or taken over as a new room.")
STRANDED = phrase("room.stranded", "This room can now only be replayed. Reload the page to see why.")

Result = TypeVar("Result")
logger = logging.getLogger("lineclear")


class RoomOwner(Protocol):
    """What a room needs of the node that has it in memory."""

    settings: Settings
    wall_clock: WallClock

    def save_soon(self, room: "Room") -> None: ...

    def reload(self, room: "Room", why: Refusal) -> None: ...


@dataclass
class Batch:
    """What waits for one commit."""

    records: list[Event] = field(default_factory=list)
    answers: dict[str, int | str] = field(default_factory=dict)
    replies: list[tuple[Link, Reply]] = field(default_factory=list)
    waiters: list[asyncio.Future[None]] = field(default_factory=list)
    snapshot: bool = False

    def fail(self, why: Refusal) -> None:
        for link, reply in self.replies:
            if reply["type"] in ("ack", "refused"):
                link.send([refused(reply["id"], why)])
        for waiter in self.waiters:
            if not waiter.done():
                waiter.set_exception(why)


def take_up(stored: log.Stored) -> Run:
    return Run(scenario_from(stored.scenario), stored.snapshot, stored.later)


class Room:
    def __init__(self, code: str, owner: RoomOwner) -> None:
        self.code, self.owner, self.wall_clock = code, owner, owner.wall_clock
        self.links: list[Link] = []
        """Seats and hosts. Spectators have a feed of their own."""
        self.listeners: list[Callable[[list[Event]], None]] = []
        self.used_s = self.wall_clock.now_s()
        self.talk: dict[str, RateLimit] = {}
        self.batch = Batch()
        self.trouble: Refusal | None = Unavailable()
        """Set while what is in memory may differ from what is saved."""
        self.was_broken = False
        """It has been stopped by a fault of its own, and has saved no record since."""
        self._alarms: dict[object, Alarm] = {}
        self._tracer = Tracer()

    def restore(self, stored: log.Stored, run: Run) -> None:
        self.run, self.clock, self.answers = run, Clock(run, self.wall_clock), stored.answers
        self.metadata = RoomMetadata(**stored.snapshot[METADATA_KEY])
        self.people = {seat["post"] for seat in run.picture.every(SeatEvent) if seat["present"]}
        self._snapshot_seq, self._snapshot_s = stored.snapshot["picture"]["seq"], self.wall_clock.now_s()
        self._checkpoint_seq = run.picture.seq
        self.trouble = None
        if not self.closed:
            self.do(run.catch_up)
            if run.reenacted:
                self.batch.snapshot = True
                self.owner.save_soon(self)
            for spot in run.railway.codes_being_beaten():
                self.await_silence(spot)
            for post in self.people:
                self.await_return(post, RETURN_S)

    @property
    def full(self) -> bool:
        return self.run.picture.seq >= self.owner.settings.most_records

    @property
    def replay_only(self) -> bool:
        """Its railway is an empty one, and only its log is true."""
        return self.metadata.archived or self.run.stranded is not None

    @property
    def closed(self) -> str | None:
        """If nothing may be added to its log, the phrase key that says why."""
        if self.full:
            return FULL
        if self.metadata.archived:
            return ARCHIVED
        return STRANDED if self.run.stranded else None

    def do(self, work: Callable[..., Result], *args: Any) -> Result:
        """Every change goes through here. `work` may raise `Refusal` or `BadInput` before it has changed anything."""
        if self.trouble:
            raise self.trouble.with_traceback(None)
        if why := self.closed:
            raise Refusal(why)
        try:
            self.clock.tick(self.people)
            try:
                return work(*args)
            finally:
                self._follow_up()
        except (Refusal, BadInput):
            raise
        except Exception:
            logger.exception("room %s stopped", self.code)
            self.owner.reload(self, Refusal(BROKEN, 500))
            raise Refusal(BROKEN, 500) from None

    def _follow_up(self) -> None:
        run, clock = self.run, self.clock
        clock.after(run.fresh, self.people)
        if self.full and clock.running:
            clock.set(running=False)
        if run.fresh:
            self.batch.records += run.fresh
            run.fresh = []
            self.owner.save_soon(self)
            self._send_traces()
        self.later("clock", clock.wait_s(self.people), _nothing)

    def _send_traces(self) -> None:
        traces = self._tracer.fresh(self.run.railway, [link.case for link in self.links])
        for link in self.links if traces else ():
            if link.case in traces:
                self.show_wiring(link, traces[link.case])

    def view(self, link: Link) -> View:
        return view_from(self.run.picture, link.role, link.post)

    def show_wiring(self, link: Link, *messages: Wiring) -> None:
        for message in self.view(link).of_wiring(messages):
            self.reply(link, message)

    def later(self, name: object, after_s: float | None, work: Callable[[], object]) -> None:
        """Set an alarm in real time, in place of any other of that name. None only cancels."""
        if alarm := self._alarms.pop(name, None):
            alarm.cancel()
        if after_s is not None:
            self._alarms[name] = self.wall_clock.call_later(after_s, partial(self._fire, name, work))

    def _fire(self, name: object, work: Callable[[], object]) -> None:
        del self._alarms[name]
        try:
            self.do(work)
        except Refusal as refusal:
            logger.info("room %s: alarm dropped: %s", self.code, refusal)

    def await_silence(self, spot: Spot) -> None:
        beating = self.run.railway.codes_being_beaten()
        if spot in beating:
            after_s = codes.silence_ms(beating[spot]) / 1000 + JITTER_S
            post, toward = self.run.scenario.ids_of(spot)
            self.later(spot, after_s, lambda: self.run.put("silence", post=post, toward=toward))

    def await_return(self, post: str, longer_s: float = 0) -> None:
        """Reloading the page should not hand the post to the computer, so he takes over only after a while."""
        if not any(link.post == post for link in self.links):
            self.later(post, self.owner.settings.grace_s + longer_s, lambda: self.set_present(post, present=False))

    def leave(self, link: Link) -> None:
        self.used_s = self.wall_clock.now_s()
        if link in self.links:
            self.links.remove(link)
            if link.post and link.post in self.people and not self.trouble:
                self.await_return(link.post)

    def set_present(self, post: str, *, present: bool) -> None:
        self.later(post, None, _nothing)
        if present != (post in self.people):
            (self.people.add if present else self.people.discard)(post)
            self.run.note(self.run.picture.seat(post) | {"present": present})
            self.run.put("seat", post=post, person=present)

    def reply(self, link: Link, message: Reply) -> None:
        """Send this once everything before it is saved."""
        self.batch.replies.append((link, message))
        self.owner.save_soon(self)

    def saved(self) -> asyncio.Future[None]:
        waiter: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        if self.trouble:
            waiter.set_exception(self.trouble.with_traceback(None))
        else:
            self.batch.waiters.append(waiter)
            self.owner.save_soon(self)
        return waiter

    def take(self, *, leisure: bool = True) -> tuple[Batch, log.Writing]:
        """Without `leisure`, a checkpoint or a routine snapshot that is due waits for a later commit."""
        batch, self.batch = self.batch, Batch()
        writing, picture = log.Writing(self.code), self.run.picture
        if batch.records:
            writing.batches.append(log.batch(batch.records, batch.answers))
        if batch.records and leisure:
            if picture.seq // CHECKPOINT_EVERY > self._checkpoint_seq // CHECKPOINT_EVERY:
                writing.checkpoints.append(checkpoint(picture))
                self._checkpoint_seq = picture.seq
            batch.snapshot |= bool(writing.checkpoints) or self.wall_clock.now_s() - self._snapshot_s > SNAPSHOT_EVERY_S
        if batch.snapshot:
            listed = picture.settings["public"] and not picture.get(FinishedEvent)
            writing.room = {"snapshot": snapshot(self.run.save(), self.metadata), "listed": listed}
            self._snapshot_seq, self._snapshot_s = picture.seq, self.wall_clock.now_s()
        return batch, writing

    def publish(self, batch: Batch) -> None:
        records = batch.records
        outgoing: dict[Link, list[Outgoing]] = {}
        if records:
            self.was_broken = False
            for link in self.links:
                new = records if link.after < records[0]["seq"] else [r for r in records if r["seq"] > link.after]
                outgoing[link] = [*self.view(link).of(new)]
            for listener in self.listeners:
                listener(records)
        for link, reply in batch.replies:
            outgoing.setdefault(link, []).append(reply)
        for link, messages in outgoing.items():
            link.send(messages)
        for waiter in batch.waiters:
            if not waiter.done():
                waiter.set_result(None)

    def halt(self, why: Refusal) -> None:
        """Refuse whatever has not been saved, and do nothing more until restored."""
        self.trouble = why
        for alarm in self._alarms.values():
            alarm.cancel()
        self._alarms.clear()
        batch, self.batch = self.batch, Batch()
        batch.fail(why)

    def sign_off(self) -> None:
        """Before leaving memory: save the time, and a snapshot so that the next load has nothing to work through."""
        if not (self.trouble or self.closed):
            if self.clock.running:
                self.do(self.clock.set)
            self.batch.snapshot |= self.run.picture.seq > self._snapshot_seq


def _nothing() -> None:
    """An alarm that only wakes the room."""
