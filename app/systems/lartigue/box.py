"""The operating box, of which each arm has one. Parts carry the letters of the 1877 article's plate II.

Its axle turns one way only, and the commutator O on it makes a different contact in each place:

    free      0°         the arm hangs or lies where its weight takes it
    turning   to 210°    the keeper's hand raises the arm
    sending              on the way, O puts the battery to the line
    latched   210°       the finger D rests on the stop that the Hughes magnet A holds
    falling   to 360°    the arm's weight turns the axle, and O puts the battery to the line the other way round
"""

from collections.abc import Iterator
from dataclasses import dataclass

from app.circuit.parts import LECLANCHE
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Link
from app.mechanisms.fitting import Fitting
from app.mechanisms.hughes import Hughes
from app.mechanisms.works import Condition, Works, holds
from app.words import phrase

CELLS, COIL_OHMS = 12, 100
MARGIN = 1.8
FULL_TURN, CONTACT_AT, DEAD_CENTRE = 210, 100, 180
PULSE_MS, FALL_MS = 250, 450

LATCHED = phrase("lartigue.latched", "This crank’s arm is latched. Only the current from the other post lets it fall.")
phrase("value.latched", "latched")


def working_ma(f: Fitting) -> float:
    """The battery is the same at every post, so the lineman sets the armature springs to suit the section."""
    ohms = CELLS * LECLANCHE.ohms + f.site.wire_ohms + 2 * COIL_OHMS
    return 1000 * CELLS * LECLANCHE.volts / ohms / MARGIN


@dataclass(frozen=True)
class Box:
    """`crank` names its control, `wire` its line terminal, and `number` its parts."""

    number: int
    crank: str
    wire: str

    @property
    def axle(self) -> str:
        return f"axle{self.number}"

    @property
    def stop(self) -> str:
        """True while the magnet A holds the stop under the finger."""
        return f"stop{self.number}"

    @property
    def flag(self) -> str:
        """True while the weaker magnet R holds the window's flag and the hammer."""
        return f"flag{self.number}"

    def fit(self, f: Fitting, label: str, *, latched: bool, listens: Condition, keyed: Condition | None = None) -> None:
        """The magnets are on the line while `listens` holds. The arm cannot fall while `keyed` does."""
        n, rest = self.number, "latched" if latched else "free"
        f.position(self.axle, rest)
        f.position(self.stop, True)
        f.position(self.flag, not latched)
        f.show(self.crank, rest, label)
        f.contact(f"O{n}", self.wire, f"magnets{n}", listens)
        f.coil(f"A{n}", f"magnets{n}", f"series{n}", COIL_OHMS)
        f.coil(f"R{n}", f"series{n}", EARTH, COIL_OHMS)
        f.battery(f"P{n}", f"zinc{n}", f"carbon{n}", CELLS, LECLANCHE)
        holding = Hughes(f"A{n}", self.stop, working_ma(f), -1)
        f.add(
            holding,
            _Fall(self, holding, keyed),
            _Flag(Hughes(f"R{n}", self.flag, working_ma(f), 1)),
            Link(self.axle, self.crank, {"latched": "latched", "falling": "latched"}, "free"),
        )
        f.control(self.crank, label, self._turn, most=FULL_TURN, lock=self._lock)

    def sends(self, f: Fitting, name: str, sign: int, when: Condition) -> None:
        """A pair of rubbing springs: one pole of the battery to the line, the other to earth."""
        n = self.number
        live, earthed = (f"carbon{n}", f"zinc{n}")[::sign]
        f.contact(f"{name}{n}", live, self.wire, when)
        f.contact(f"{name}{n}.earth", earthed, EARTH, when)

    def _lock(self, works: Works, _: str | None) -> str | None:
        return LATCHED if works[self.axle] == "latched" else None

    def _turn(self, works: Works, value: str | None) -> Iterator[None]:
        """Let go short of the dead centre, the arm's weight runs the crank back; past it, on to the stop."""
        degrees = int(value or FULL_TURN)
        works[self.axle] = "turning"
        yield
        if degrees >= CONTACT_AT:
            works[self.axle] = "sending"
            yield
            works.linger(PULSE_MS)
        works[self.axle] = "latched" if degrees >= DEAD_CENTRE else "free"
        works.sound("click" if degrees >= DEAD_CENTRE else "thud")
        works.linger(FALL_MS if degrees >= CONTACT_AT else 0)


@dataclass(frozen=True)
class _Fall:
    """A heavy arm is slower than the pulse that frees it, so its own current goes out only after that has ended."""

    box: Box
    magnet: Hughes
    keyed: Condition | None

    def __call__(self, works: Works) -> None:
        box = self.box
        if works[box.axle] == "falling":
            works[box.axle] = "free"
            works[box.stop] = works[box.flag] = True  # the cam C and the rod S lay both armatures back
            works.strike("chime")
        elif not (works[box.stop] or self.magnet.weakened(works)):
            if works[box.axle] == "latched" and not (self.keyed and holds(works, self.keyed)):
                works[box.axle] = "falling"
            else:
                works[box.stop] = True


@dataclass(frozen=True)
class _Flag:
    """The armature of R carries a hammer, so the window never changes by current without a stroke."""

    magnet: Hughes

    def __call__(self, works: Works) -> None:
        held = works[self.magnet.held]
        self.magnet(works)
        if held and not works[self.magnet.held]:
            works.strike()


LARGE = Box(1, "cover", "ahead")
SMALL = Box(2, "release", "rear")
