"""The inside of one instrument: all that a mechanism or a control may touch."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

from app.circuit.parts import Value

Condition = Mapping[str, Value | tuple[Value, ...]]
"""Holds while every named position has the value, or one of the values, given."""


class Works(Protocol):
    """Positions by name. `other.NAME` reaches the second instrument of the same post, and nothing goes further."""

    def __getitem__(self, name: str) -> Value: ...

    def __setitem__(self, name: str, value: Value) -> None: ...

    def ma(self, coil: str) -> float:
        """The current in one of this post's parts."""

    def strike(self, voice: str = "bell") -> None:
        """Give one stroke that the keeper counts as part of a code."""

    def sound(self, name: str) -> None:
        """Make a noise that is no stroke: a click, a thud."""

    @property
    def at_ms(self) -> int:
        """When the present movement happens, by the clock of the hand that caused it."""

    def linger(self, ms: int) -> None:
        """In a control: let the hand's clock run on, as between the dots of a Morse signal."""


Mechanism = Callable[[Works], None]
"""Called over and over, with the network solved afresh each time, until nothing moves."""

Movement = Callable[[Works, str | None], Iterator[None]]
"""What a hand does. At each `yield`, and at the end, the apparatus settles."""

Lock = Callable[[Works, str | None], str | None]
"""The phrase key of the reason why a movement is impossible, or None when it is free."""


@dataclass(frozen=True)
class Control:
    """Something a keeper can work. It takes one of `values`, or a whole number up to `most`, or nothing."""

    name: str
    label: str
    move: Movement
    values: tuple[str, ...] = ()
    most: int = 0
    lock: Lock | None = None
    whole: int = 0
    """The number that makes one whole movement, if it can be worked on past that."""

    def accepts(self, value: str | None) -> bool:
        if value is None:
            return not self.values
        if self.most:
            return value.isascii() and value.isdigit() and len(value) < 6 and 0 < int(value) <= self.most
        return value in self.values


class Locked(Exception):
    """A control would not move. `reason` is a phrase key."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def holds(works: Works, condition: Condition) -> bool:
    for name, wanted in condition.items():
        value = works[name]
        if not (value in wanted if isinstance(wanted, tuple) else value == wanted):
            return False
    return True
