"""The usual movements of a keeper's hand."""

from collections.abc import Iterator

from app.circuit.parts import Value
from app.mechanisms.works import Movement, Works
from app.words import phrase

BELL_KEY = phrase("control.ring", "Bell key")
SEAL = phrase("control.seal", "Sealed release")
GOING = phrase("indication.going", "Trains going")
COMING = phrase("indication.coming", "Trains coming")

PRESS_MS = 90


def press(position: str, down: Value = True, up: Value = False) -> Movement:
    """A key or plunger that springs back."""

    def movement(works: Works, _: str | None) -> Iterator[None]:
        works[position] = down
        yield
        works.linger(PRESS_MS)
        works[position] = up

    return movement


def turn(position: str) -> Movement:
    """A lever, handle or peg that stays where it is put."""

    def movement(works: Works, value: str | None) -> Iterator[None]:
        works[position] = str(value)
        yield

    return movement
