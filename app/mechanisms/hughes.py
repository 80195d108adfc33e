"""The Hughes magnet: a permanent magnet that holds a heavy part until a current of one sign weakens it."""

from dataclasses import dataclass

from app.mechanisms.works import Works


@dataclass(frozen=True)
class Hughes:
    """`held` turns False when enough current of `sign` flows. No current brings it back: a hand or a cam must."""

    coil: str
    held: str
    release_ma: float
    sign: int

    def weakened(self, works: Works) -> bool:
        return works.ma(self.coil) * self.sign >= self.release_ma

    def __call__(self, works: Works) -> None:
        if self.weakened(works):
            works[self.held] = False
