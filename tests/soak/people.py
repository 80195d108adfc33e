"""Players and a teacher, who keep on through every outage and write down what the server promised them."""

import asyncio
import itertools
import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

import httpx

from app.client import Refused, Seat
from tests.support.harness import Room

SPEED = 24
OUTAGE = (httpx.HTTPError, AssertionError)
"""What the harness raises when the server is away, or answers that it cannot save."""


@dataclass
class Ledger:
    """Each action carries its own number as `at`, by which the log is searched for it afterwards."""

    host_tokens: dict = field(default_factory=dict)
    acknowledged: dict = field(default_factory=lambda: defaultdict(dict))
    """By room and by number, the `seq` in the acknowledgement."""
    told: dict = field(default_factory=lambda: defaultdict(list))
    """By room, every event that a player was sent as news."""
    told_twice: list = field(default_factory=list)
    notices: dict = field(default_factory=lambda: defaultdict(list))
    classes: list = field(default_factory=list)
    counts: Counter = field(default_factory=Counter)
    numbers: itertools.count = field(default_factory=lambda: itertools.count(10**9, 10**4))


async def insist(work, *arguments, **options):
    """Try until it is done, for a minute at most."""
    async with asyncio.timeout(60):
        while True:
            with suppress(*OUTAGE):
                return await asyncio.to_thread(work, *arguments, **options)
            await asyncio.sleep(0.2)


class Player(Seat):
    """He obeys the coach, beats short codes by hand, and asks after the line when nothing is due."""

    def __init__(self, ledger, group, url, code, token):
        super().__init__(url, code, token)
        self.ledger, self.group, self.code = ledger, group, code
        self.due, self.finished, self.last_seq = [], False, 0

    async def _take(self, socket, message):
        if "t" in message:
            (self.ledger.told[self.code] if message["seq"] > self.last_seq else self.ledger.told_twice).append(message)
            self.last_seq = message["seq"]
        for event in message.get("events", [message]):
            self.due = event["due"] if event["type"] == "advice" else self.due
            self.finished |= event["type"] == "finished"
        await super()._take(socket, message)

    async def play(self):
        async with self:
            neighbour = next(iter(self.shown))[0]
            for turn in itertools.count():
                if self.finished or self._failure:
                    return
                if self.due:
                    await self._do(**{name: self.due[0][name] for name in ("toward", "control", "value")})
                elif turn % 8 == 0:
                    await self._do(neighbour, "telephone", "ask")
                await asyncio.sleep(0.06)

    async def _do(self, toward, control, value):
        by_hand, first = control == "ring" and value in ("2", "3"), next(self.ledger.numbers)
        for at in range(first, first + 300 * (int(value) if by_hand else 1), 300):
            try:
                seq = await self.request("act", toward=toward, control=control, value=None if by_hand else value, at=at)
            except Refused:
                self.ledger.counts["refused"] += 1
                return
            self.ledger.acknowledged[self.code][at] = seq
            self.ledger.counts[self.group] += 1


async def play_games(ledger, door, scenarios):
    """Two friends play one game after another."""

    def open_room(scenario):
        room = door.room(scenario)
        ledger.host_tokens[room.code] = room.host_token
        return room, [room.seat(post) for post in room.posts[:2]]

    for scenario in itertools.cycle(scenarios):
        room, tokens = await insist(open_room, scenario)
        await insist(room.host, "/clock", running=True, speed=SPEED)
        players = [asyncio.create_task(Player(ledger, "games", door.url, room.code, each).play()) for each in tokens]
        await _for_a_while(players, asyncio.sleep(120))


async def _for_a_while(players, until):
    waiting = asyncio.ensure_future(until)
    try:
        for task in (await asyncio.wait([*players, waiting], return_when=asyncio.FIRST_COMPLETED))[0]:
            task.result()
    finally:
        for task in (*players, waiting):
            task.cancel()
        await asyncio.wait([*players, waiting])


class Teacher:
    """He seats four students, sends them messages, and begins a new round every so often."""

    def __init__(self, ledger, door):
        self.ledger, self.door, self.browser = ledger, door, door.visitor()
        self.students, self.rounds = {}, 1

    async def teach(self, rounds, messages):
        self.path = await insist(self._open)
        self.ledger.classes.append(self)
        for _ in range(4):
            await insist(self._admit)
        for _ in range(rounds):
            seats = [await insist(self._seat, student) for student in self.students.values()]
            rooms = {code for code, _ in seats}
            for code in rooms:
                await insist(self._start, code)
            players = [asyncio.create_task(Player(self.ledger, "class", self.door.url, *s).play()) for s in seats]
            await _for_a_while(players, self._send_messages(rooms, messages))
            # A request that fails may still have been carried out, so only one that is answered counts.
            with suppress(*OUTAGE):
                await asyncio.to_thread(self._post, "desk/round")
                self.rounds += 1

    def _open(self):
        reply = self.browser.post("/teach", scenario="lesson-cardani", size=2)
        assert reply.status_code == 200
        return reply.url.path.removesuffix("/desk")

    def _post(self, action, **fields):
        assert self.browser.post(f"{self.path}/{action}", **fields).status_code == 200

    def _admit(self):
        name, student = f"Łukasz {next(self.ledger.numbers)}", self.door.visitor()
        assert student.post(f"{self.path}/join", name=name).status_code == 200
        self.students[name] = student

    def _seat(self, student):
        page = student.get(self.path)
        assert page.status_code == 200
        return tuple(re.search(rf'data-{name}="([^"]*)"', page.text)[1] for name in ("code", "token"))

    def _start(self, code):
        page = self.browser.get(f"{self.path}/look/{code}/watch")
        assert page.status_code == 200
        self.ledger.host_tokens[code] = token = re.search(r'data-token="([^"]*)"', page.text)[1]
        Room(self.door, code, token).host("/clock", running=True, speed=SPEED / 2)

    async def _send_messages(self, rooms, count):
        for _ in range(count):
            await asyncio.sleep(1)
            text = f"Message {next(self.ledger.numbers)}"
            with suppress(*OUTAGE):
                await asyncio.to_thread(self._post, "desk/notice", text=text)
                for code in rooms:
                    self.ledger.notices[code].append(text)


async def teach_classes(ledger, door, messages_a_round):
    while True:
        await Teacher(ledger, door).teach(10, messages_a_round)
