"""A plant at work: where every part stands, and what follows when one is moved.

Apparatus takes no railway time. A movement is followed in rounds: the networks are solved, every mechanism
answers, and so on until nothing moves. One round is thus the time that an armature needs.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from app.circuit.network import Flow
from app.circuit.parts import Value
from app.mechanisms.fitting import Spot
from app.mechanisms.plant import Plant
from app.mechanisms.works import Locked

MOST_ROUNDS = 400
"""A relay that a fault has made into a buzzer never settles. It is left where this many rounds find it."""

MOST_RECALLED, RECALLED_SLOTS, RECALLED_ROUNDS = 8192, 400, 40
"""On a short line the same few movements come again and again, in every room that shares it. A long one never
stands twice in the same way."""


class Effect(NamedTuple):
    """Something a keeper could notice: `current`, `stroke`, `sound` or `shown`."""

    kind: str
    spot: Spot
    name: str
    value: Value | float
    after_ms: int


class SolvedRound(NamedTuple):
    """One round: the slots that moved, and the currents that resulted."""

    moved: list[tuple[int, Value]]
    flows: tuple[Flow, ...]


class RecentRounds(NamedTuple):
    """The first round of each list is how things stood before that movement."""

    latest: Sequence[SolvedRound]
    """Those of the last movement anywhere."""
    by_section: Mapping[int, Sequence[SolvedRound]]
    """Those of the last movement in each section."""
    now: SolvedRound
    values: Sequence[Value]
    """Every position as it stands now, by slot."""


class _Outcome(NamedTuple):
    values: tuple[Value, ...]
    effects: list[Effect]
    rounds: list[SolvedRound]
    sections: list[int]


class _Answer(NamedTuple):
    moved: list[tuple[int, Value]]
    effects: list[Effect]
    """Timed from the start of the answer."""
    took_ms: int


_RECALLED: dict[object, _Outcome] = {}
_ANSWERS: dict[object, _Answer] = {}
_Known = TypeVar("_Known")


def _remember(memory: dict[object, _Known], key: object, known: _Known) -> None:
    if len(memory) >= MOST_RECALLED:
        memory.clear()
    memory[key] = known


class Apparatus:
    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.works = {spot: _Works(self, spot) for spot in plant.fittings}
        self.start_ms = self.after_ms = 0
        self.timed = False
        """The present movement has read the time, so it may turn out otherwise when it is next made."""
        self.effects: list[Effect] = []
        self.rounds: list[SolvedRound] = []
        self.traces: dict[int, list[SolvedRound]] = {}
        """By section, the rounds of the last movement there. The first is how things stood before it."""
        self._moved: list[tuple[int, Value]] = []
        self._was_shown: dict[int, Value] = {}
        self.restore(plant.rest)
        self._settle({spot.post for spot in plant.fittings})
        self.traces.clear()

    def restore(self, values: Sequence[Value]) -> None:
        self.values = list(values)
        self.flows = [network.flow(values) for network in self.plant.networks]

    def save(self) -> dict[str, Value]:
        return dict(zip(self.plant.names, self.values, strict=True))

    def load(self, saved: Mapping[str, Value]) -> None:
        """Positions go by name, so a state that an earlier release saved still fits a corrected wiring."""
        self.restore([saved.get(name, now) for name, now in zip(self.plant.names, self.values, strict=True)])

    def shown(self, spot: Spot) -> dict[str, Value]:
        works = self.works[spot]
        return {name: works[name] for name in self.plant.fittings[spot].indications}

    def line_ma(self, spot: Spot) -> float:
        """The strongest current in this instrument's line wires; positive runs in from the line."""
        return max((self.flows[n][i] or 0.0 for n, i in self.plant.line_ends[spot]), key=abs, default=0.0)

    def recent_rounds(self) -> RecentRounds:
        return RecentRounds(self.rounds, dict(self.traces), SolvedRound([], tuple(self.flows)), self.values)

    def lock(self, spot: Spot, control: str, value: str | None) -> str | None:
        lock = self.plant.fittings[spot].controls[control].lock
        return lock(self.works[spot], value) if lock else None

    def operate(self, spot: Spot, control: str, value: str | None, at_ms: int = 0) -> list[Effect]:
        """Work a control, or raise `Locked` with nothing changed."""
        if reason := self.lock(spot, control, value):
            raise Locked(reason)
        key = len(self.values) <= RECALLED_SLOTS and (self.plant, spot, control, value, *self.values)
        if known := _RECALLED.get(key):
            self.values, self.flows, self.rounds = list(known.values), list(known.rounds[-1].flows), known.rounds[:]
            self.traces.update(dict.fromkeys(known.sections, self.rounds))
            return known.effects
        effects = self._follow(self.plant.fittings[spot].controls[control].move(self.works[spot], value), at_ms)
        if key and not self.timed and len(self.rounds) <= RECALLED_ROUNDS:
            sections = [section for section, rounds in self.traces.items() if rounds is self.rounds]
            _remember(_RECALLED, key, _Outcome(tuple(self.values), effects, self.rounds, sections))
        return effects

    def force(self, name: str, values: tuple[Value, ...], at_ms: int = 0) -> list[Effect]:
        """Put a position through `values` from outside, as a wheel or the weather does."""

        def movement() -> Iterator[None]:
            for value in values:
                self.move(self.plant.slots[name], value)
                yield

        return self._follow(movement(), at_ms)

    def move(self, slot: int, value: Value) -> None:
        old = self.values[slot]
        if old != value:
            self.values[slot] = value
            self._moved.append((slot, value))
            if slot in self.plant.indicated:
                self._was_shown.setdefault(slot, old)

    def _follow(self, movement: Iterator[None], at_ms: int) -> list[Effect]:
        self.start_ms, self.after_ms, self.timed = at_ms, 0, False
        self.effects = []
        self.rounds = [SolvedRound([], tuple(self.flows))]
        for _ in movement:
            self._settle(set())
        self._settle(set())
        return self.effects

    def _settle(self, posts: set[int]) -> None:
        plant = self.plant
        for _ in range(MOST_ROUNDS):
            posts |= self._solve()
            if not posts:
                break
            for post in sorted(posts):
                self._answer(post)
            posts = set()
        else:
            self._solve()
        for slot, old in self._was_shown.items():
            if self.values[slot] != old:
                self.effects.append(Effect("shown", *plant.indicated[slot], self.values[slot], self.after_ms))
        self._was_shown.clear()

    def _answer(self, post: int) -> None:
        """Let a post's mechanisms move. They depend on its own positions and currents alone, so that is remembered."""
        plant, from_ms = self.plant, self.after_ms
        currents = [own(self.flows[n]) for n, own in plant.currents_at[post]]
        if known := _ANSWERS.get(key := (plant, post, plant.positions_at[post](self.values), *currents)):
            for slot, value in known.moved:
                self.move(slot, value)
            self.effects += [effect._replace(after_ms=from_ms + effect.after_ms) for effect in known.effects]
            self.after_ms += known.took_ms
            return
        moved, effects = len(self._moved), len(self.effects)
        for works in filter(None, (self.works.get(Spot(post, side)) for side in (-1, 1))):
            for mechanism in works.mechanisms:
                mechanism(works)
        if not self.timed:
            own = [effect._replace(after_ms=effect.after_ms - from_ms) for effect in self.effects[effects:]]
            _remember(_ANSWERS, key, _Answer(self._moved[moved:], own, self.after_ms - from_ms))

    def _solve(self) -> set[int]:
        """Bring the currents up to date, and return the posts at which something has changed."""
        plant, moved = self.plant, self._moved
        if not moved:
            return set()
        self._moved = []
        posts = {plant.post_of[slot] for slot, _ in moved if slot in plant.post_of}
        for slot, _ in moved:
            for section in plant.sections_of[slot]:
                self.traces[section] = self.rounds
        stale = sorted({n for slot, _ in moved for n in plant.networks_reading[slot]})
        flows = {n: flow for n in stale if (flow := plant.networks[n].flow(self.values)) != self.flows[n]}
        before: dict[Spot, float] = {}
        for n, flow in flows.items():
            was = self.flows[n]
            posts.update([post for post, own in plant.posts_on[n] if own(flow) != own(was)])
            before.update([(spot, self.line_ma(spot)) for spot, own in plant.spots_fed[n] if own(flow) != own(was)])
        for n, flow in flows.items():
            self.flows[n] = flow
        for spot, old in before.items():
            if (now := self.line_ma(spot)) != old:
                self.effects.append(Effect("current", spot, "", now, self.after_ms))
        self.rounds.append(SolvedRound(moved, tuple(self.flows)))
        return posts


class _Works:
    """`Works` for one instrument. It is given the names of its own post and no others."""

    __slots__ = ("_apparatus", "_parts", "_slots", "_spot", "mechanisms")

    def __init__(self, apparatus: Apparatus, spot: Spot) -> None:
        self._apparatus, self._spot = apparatus, spot
        self._slots = apparatus.plant.local_slots[spot]
        self._parts = apparatus.plant.local_parts[spot]
        self.mechanisms = apparatus.plant.fittings[spot].mechanisms

    def __getitem__(self, name: str) -> Value:
        return self._apparatus.values[self._slots[name]]

    def __setitem__(self, name: str, value: Value) -> None:
        self._apparatus.move(self._slots[name], value)

    def ma(self, coil: str) -> float:
        network, index = self._parts[coil]
        return self._apparatus.flows[network][index] or 0.0

    def strike(self, voice: str = "bell") -> None:
        self._apparatus.effects.append(Effect("stroke", self._spot, voice, 1, self._apparatus.after_ms))

    def sound(self, name: str) -> None:
        self._apparatus.effects.append(Effect("sound", self._spot, name, 1, self._apparatus.after_ms))

    @property
    def at_ms(self) -> int:
        self._apparatus.timed = True
        return self._apparatus.start_ms + self._apparatus.after_ms

    def linger(self, ms: int) -> None:
        self._apparatus.after_ms += ms
