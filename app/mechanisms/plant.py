"""A whole line's instruments, wired together. A plant never changes, so every room on the same line shares one."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from operator import itemgetter
from typing import TypeVar

from app.circuit import parts
from app.circuit.network import Flow, networks
from app.circuit.parts import Part, Value
from app.mechanisms.fitting import FORE, Fitting, Spot

WIRE_FAULTS = ("break", "earth", "cross")
Entry = TypeVar("Entry")


class Plant:
    """Gives every position a slot in one flat list, which is then the whole state of the apparatus."""

    def __init__(self, fittings: Iterable[Fitting]) -> None:
        self.fittings = {fitting.site.spot: fitting for fitting in fittings}
        rest: dict[str, Value] = {}
        self.parts: list[Part] = []
        for spot, fitting in self.fittings.items():
            rest |= {fitting.full(name): value for name, value in fitting.rest.items()}
            rest |= {f"{spot.post}.battery": 100, fitting.full("storm"): 0}
            self.parts += fitting.parts
            if spot.side == FORE:
                rest |= {f"section{spot.section}.{kind}": False for kind in WIRE_FAULTS}
                self.parts += _line_wires(fitting, self.fittings[spot.facing])
        self.names = list(rest)
        self.rest = list(rest.values())
        self.slots = {name: slot for slot, name in enumerate(rest)}
        self.networks = networks(self.parts, self.slots)
        self.located = {
            part.name: (n, index) for n, network in enumerate(self.networks) for index, part in enumerate(network.parts)
        }
        if len(self.located) != len(self.parts):
            raise ValueError("Two parts of one instrument have the same name.")
        self._index()

    def _index(self) -> None:
        """Work out once who must be told when a position moves or a current changes."""
        self.local_slots = {spot: self._local(spot, self.slots) for spot in self.fittings}
        self.local_parts = {spot: self._local(spot, self.located) for spot in self.fittings}
        self.networks_reading: list[list[int]] = [[] for _ in self.rest]
        for n, network in enumerate(self.networks):
            for slot in network.slots:
                self.networks_reading[slot].append(n)
        self.sections_of = [_sections(name) for name in self.names]
        self.indicated: dict[int, tuple[Spot, str]] = {}
        self.post_of: dict[int, int] = {}
        parts_at: list[dict[int, list[int]]] = [{} for _ in self.networks]
        self.line_ends: dict[Spot, list[tuple[int, int]]] = {}
        self.spots_fed: list[list[tuple[Spot, Callable[[Flow], object]]]] = [[] for _ in self.networks]
        """By network. Here and in `posts_on`, each comes with a getter of its own currents."""
        for spot, fitting in self.fittings.items():
            slots = self.local_slots[spot]
            self.indicated |= {slots[name]: (spot, name) for name in fitting.indications}
            self.post_of |= {slots[name]: spot.post for name in fitting.rest}
            for part in fitting.parts:
                n, index = self.located[part.name]
                parts_at[n].setdefault(spot.post, []).append(index)
            self.line_ends[spot] = [self.located[fitting.full(f"wire.{end}")] for end in fitting.terminals]
            for n in {n for n, _ in self.line_ends[spot]}:
                self.spots_fed[n].append((spot, itemgetter(*(index for m, index in self.line_ends[spot] if m == n))))
        self.posts_on = [[(post, itemgetter(*own)) for post, own in posts.items()] for posts in parts_at]
        self.currents_at: dict[int, list[tuple[int, Callable[[Flow], object]]]] = {
            spot.post: [] for spot in self.fittings
        }
        for n, posts in enumerate(self.posts_on):
            for post, own in posts:
                self.currents_at[post].append((n, own))
        self.positions_at = {spot.post: itemgetter(*slots.values()) for spot, slots in self.local_slots.items()}

    @staticmethod
    def _local(spot: Spot, table: dict[str, Entry]) -> dict[str, Entry]:
        own, other = spot.prefix, spot.other.prefix
        return {
            name.removeprefix(own) if name.startswith(own) else "other." + name.removeprefix(other): entry
            for name, entry in table.items()
            if name.startswith((own, other))
        }


def _sections(position: str) -> tuple[int, ...]:
    """The sections on which a position bears: its instrument's, or for a post's batteries both."""
    owner, side = position.split(".")[:2]
    number = int(owner.removeprefix("section"))
    return {"back": (number - 1,), "battery": (number - 1, number)}.get(side, (number,))


def _line_wires(near: Fitting, far: Fitting) -> list[Part]:
    """The only parts that join two posts."""
    if {end: start for start, end in near.terminals.items()} != far.terminals:
        raise ValueError(f"The line wires {near.terminals} and {far.terminals} do not meet.")
    section = f"section{near.site.spot.section}"
    wires: list[Part] = []
    middles = []
    for start, end in near.terminals.items():
        a, b = near.full(f"middle.{start}"), far.full(f"middle.{end}")
        for fitting, middle, terminal in ((near, a, start), (far, b, end)):
            name, storm = fitting.full(f"wire.{terminal}"), fitting.full("storm")
            wires += parts.half_wire(name, middle, fitting.full(terminal), near.site.length_m, storm)
        wires += parts.splice(f"{section}.{start}", a, b, f"{section}.break", f"{section}.earth")
        middles.append(a)
    return wires + [parts.touch(f"{a}.cross", a, b, f"{section}.cross") for a, b in pairwise(middles)]
