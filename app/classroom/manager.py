"""Keeping each class's rooms as its roll says. Any node may do it: the roll's version settles who was first."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

from app.classroom.roll import Roll, Round, Student
from app.game.run import scenario_from, scenario_text
from app.node.hub import NOT_FOUND, Hub
from app.protocol.options import Options
from app.rooms import commands, keys
from app.rooms.founding import RoomMetadata, new_run
from app.rooms.room import FULL, STRANDED
from app.scenario.model import Scenario
from app.scenarios import find_scenario
from app.store import rolls
from app.words import Refusal


@dataclass
class Class:
    code: str
    version: int
    roll: Roll
    own: Scenario
    """The scenario that it was opened with."""

    def scenario_of(self, round_: Round) -> Scenario:
        return find_scenario(round_.scenario) if round_.scenario else self.own

    @property
    def scenario(self) -> Scenario:
        return self.scenario_of(self.roll.round)

    def orders(self) -> dict[str, dict[str, Any]]:
        """By room, the seats and settings that it should have. The round before is emptied and frozen."""
        roll = self.roll
        options = {**roll.options, "quorum": 1 if roll.round.started else roll.per_line(self.scenario)}
        past = {code: {"seats": {}, "options": {"frozen": True}} for each in roll.rounds[-2:-1] for code in each.rooms}
        seats: list[dict[str | None, list[str]]] = [{} for _ in roll.round.rooms]
        for student in roll.students:
            if student.line is not None:
                seats[student.line][student.post] = [student.id, student.name]
        return past | {code: {"seats": seats[n], "options": options} for n, code in enumerate(roll.round.rooms)}


class ClassManager:
    def __init__(self, hub: Hub) -> None:
        self.hub = hub
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def open(self, scenario: Scenario, roll: Roll) -> str:
        while True:
            code = keys.new_code()
            if await self.hub.database.write(rolls.create, code, scenario_text(scenario), roll.model_dump_json()):
                return code

    async def load(self, code: str) -> Class:
        if not (stored := await self.hub.database.read(rolls.load, code)):
            raise Refusal(NOT_FOUND, 404)
        return Class(code, stored[0], Roll.model_validate_json(stored[2]), scenario_from(stored[1]))

    async def change(self, code: str, edit: Callable[[Class], Awaitable[object] | None]) -> Class:
        """`edit` changes the roll, and may be called again on a newer one."""
        spare: dict[int, list[str]] = {}
        async with self._turns.setdefault(code, asyncio.Lock()):
            while True:
                held = await self.load(code)
                before = held.orders()
                if waiting := edit(held):
                    await waiting
                roll = held.roll
                unused = spare.setdefault(len(roll.rounds), [])
                while len(unused) < (wanted := roll.lines - len(roll.round.rooms)):
                    unused.append(await self._open_line(held))
                roll.round.rooms = [*roll.round.rooms, *unused[:wanted]]
                for student in roll.students:
                    if student.line is not None and roll.round.rooms[student.line] not in student.rooms:
                        student.rooms.append(roll.round.rooms[student.line])
                if await self.hub.database.write(rolls.replace, code, held.version, roll.model_dump_json()):
                    break
        held.version += 1
        await self.pass_on(held, [room for room, order in held.orders().items() if order != before.get(room)])
        return held

    async def _open_line(self, held: Class) -> str:
        founding = new_run(held.scenario, Options(skip=True))
        return await self.hub.found(founding, RoomMetadata(class_code=held.code))

    async def pass_on(self, held: Class, rooms: Iterable[str]) -> None:
        orders = held.orders()
        calls = (self.hub.call(room, commands.assign, version=held.version, **orders[room]) for room in rooms)
        await asyncio.gather(*map(_unless_closed, calls))

    async def deal(self, held: Class, student: Student) -> None:
        """A lesson is begun at its beginning. Any other line can be joined for as long as it runs."""
        closed = [line async for line in self._closed(held)]
        held.roll.deal(student, held.scenario, closed)

    async def _closed(self, held: Class) -> AsyncIterator[int]:
        for line, room in enumerate(held.roll.round.rooms):
            if len(held.roll.on(line)) < held.roll.per_line(held.scenario):
                status = await self.hub.call(room, commands.status)
                if status["finished"] or (held.scenario.lesson and status["clock"]["started"]):
                    yield line

    async def each(self, rooms: Iterable[str], command: Callable[..., Any], /, **arguments: Any) -> list[Any]:
        """A closed line is passed over, unless it is the only one: then the teacher is told why nothing happens."""
        calls = [self.hub.call(room, command, **arguments) for room in rooms]
        return await asyncio.gather(*(map(_unless_closed, calls) if len(calls) > 1 else calls))

    async def erase(self, code: str) -> None:
        """Its rooms are closed first, while their rows still say which node has each."""
        rooms = await self.hub.database.read(rolls.room_codes, code)
        await asyncio.gather(*map(self.hub.erase, rooms))
        await self.hub.database.write(rolls.erase, code)
        await self.hub.wiper.wipe(waiting=True)
        await asyncio.gather(*map(self.hub.erase, rooms))


async def _unless_closed(call: Awaitable[Any]) -> Any:
    """A line that can only be replayed takes no orders, and must not hold up its class."""
    try:
        return await call
    except Refusal as why:
        if why.key not in (FULL, STRANDED):
            raise
        return None
