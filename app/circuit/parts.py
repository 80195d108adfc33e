"""The parts of a circuit. Each says what it adds to the network, given the positions that it depends on."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.circuit.solver import EARTH

Value = str | int | bool
Terms = tuple[float, float] | tuple[float, float, float] | None
"""A part's ohms and volts, and for a spark gap the volts at which it flashes. None while it stands open."""

CONTACT_OHMS = 0.01
WIRE_OHMS_PER_KM = 10.0  # 4 mm iron wire


@dataclass(frozen=True)
class Part:
    """A two-ended part. Current counts as positive from `a` to `b`. `law` is given the values of `reads`."""

    name: str
    kind: str
    a: str
    b: str
    reads: tuple[str, ...]
    law: Callable[..., Terms]


class Cell(NamedTuple):
    volts: float
    ohms: float


LECLANCHE = Cell(1.47, 4.0)
DANIELL = Cell(1.08, 10.0)
MEIDINGER = Cell(1.0, 7.0)
LARGE_CELL = Cell(1.1, 1.0)  # the large copper sulphate type, for circuits that need tens of milliamps


def cells_for(working_ma: float, load_ohms: float, cell: Cell, margin: float = 1.8) -> int:
    """How many cells a lineman would fit to drive `margin` times the working current through a load."""
    amps = working_ma * margin / 1000
    if cell.volts <= amps * cell.ohms:
        raise ValueError(f"No number of such cells can drive {working_ma * margin:.0f} mA.")
    return math.ceil(amps * load_ohms / (cell.volts - amps * cell.ohms))


def resistance(name: str, kind: str, a: str, b: str, ohms: float) -> Part:
    return Part(name, kind, a, b, (), lambda: (ohms, 0.0))


def battery(name: str, minus: str, plus: str, cells: int, cell: Cell, percent: str) -> Part:
    return Part(
        name,
        "battery",
        minus,
        plus,
        (percent,),
        lambda share: (cells * cell.ohms, cells * cell.volts * share / 100),
    )


def inductor(name: str, a: str, b: str, volts: float, ohms: float, phase: str) -> Part:
    """A magneto. `phase` is 1 or -1 during a half-wave, and 0 at rest."""
    return Part(name, "inductor", a, b, (phase,), lambda sign: (ohms, volts * sign))


def contact(name: str, a: str, b: str, reads: Sequence[str], closed_at: Sequence[tuple[Value, ...]]) -> Part:
    """Closed while each of `reads` has one of its values in `closed_at`."""

    def law(*values: Value) -> Terms:
        closed = all(value in wanted for value, wanted in zip(values, closed_at, strict=True))
        return (CONTACT_OHMS, 0.0) if closed else None

    return Part(name, "contact", a, b, tuple(reads), law)


# A storm is a voltage induced along half of the wire. The leak lets it work a coil at one end when the other
# end stands open; at other times the leak of a sound wire is too small to matter, and is left out.
STORM_VOLTS = 600.0
STORM_OHMS = 300.0
STORM_LEAK_OHMS = 1000.0
FAULT_OHMS = 0.5
SURGES = {"positive": 1, "negative": -1, "lightning": 50}
"""Each kind of storm pulse, in multiples of `STORM_VOLTS`."""
FLASH_VOLTS = 1000.0


def lightning_plate(name: str, line: str) -> Part:
    """A narrow gap between a line wire and earth. Lightning jumps it, and an ordinary surge is too weak to."""
    return Part(name, "gap", line, EARTH, (), lambda: (CONTACT_OHMS, 0.0, FLASH_VOLTS))


def half_wire(name: str, middle: str, end: str, length_m: float, storm: str) -> list[Part]:
    """A line wire from the middle of its section to one post. Positive current runs in to the post."""
    ohms = max(WIRE_OHMS_PER_KM * length_m / 2000, CONTACT_OHMS)
    return [
        Part(
            name,
            "wire",
            middle,
            end,
            (storm,),
            lambda surge: (ohms + STORM_OHMS * bool(surge), STORM_VOLTS * surge),
        ),
        Part(
            f"{name}.leak",
            "leak",
            middle,
            EARTH,
            (storm,),
            lambda surge: (STORM_LEAK_OHMS, 0.0) if surge else None,
        ),
    ]


def splice(name: str, a: str, b: str, broken: str, earthed: str) -> list[Part]:
    """The middle of a line wire: where it breaks, or falls to the ground."""
    return [
        Part(name, "splice", a, b, (broken,), lambda cut: None if cut else (CONTACT_OHMS, 0.0)),
        touch(f"{name}.earth", a, EARTH, earthed),
    ]


def touch(name: str, a: str, b: str, fault: str) -> Part:
    """Two conductors that meet only during a fault."""
    return Part(name, "touch", a, b, (fault,), lambda touching: (FAULT_OHMS, 0.0) if touching else None)
