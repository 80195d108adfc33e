"""Hipp's automatic block at the Oerlikon tunnel: the wheels close each signal, and a rail contact opens it again."""

from dataclasses import dataclass

from app.circuit.parts import Cell, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import FORE, TREADLE_BEYOND_M, Fitting
from app.mechanisms.signals import arm
from app.mechanisms.works import Works
from app.rules.codes import BEAT_MS
from app.systems.hipp.entry import describer, turning_disc
from app.words import BadInput, phrase

SWISS_BUNSEN = Cell(0.9, 4.0)  # zinc and carbon without nitric acid, as on the Swiss telegraphs
MAGNET_OHMS, MAGNET_MA = 60, 30
LAST_CONTACT_M = 200
MOST_STROKES = 12

CLOCK = phrase("hipp.clock", "Marks on the check clock")


def fit(fitting: Fitting) -> None:
    f, site = fitting, fitting.site
    if site.spot.side == FORE:
        _louvres(f)
    if site.spot == (0, FORE):
        _check_clock(f)
    elif site.spot == (1, FORE):
        f.treadle("contact", "going", site.length_m // 2)
        _rail_contact(f, "other.release", site.places_m[1] - site.places_m[0])
    elif site.spot.post == 2:
        f.treadle("contact", "coming", LAST_CONTACT_M)
        _rail_contact(f, "release", site.length_m)
        turning_disc(f)
    f.line("release")
    describer(f, SWISS_BUNSEN)


def _rail_contact(f: Fitting, wire: str, length_m: int) -> None:
    cells = cells_for(MAGNET_MA, MAGNET_OHMS + length_m / 100, SWISS_BUNSEN)
    f.battery("battery", EARTH, "carbon", cells, SWISS_BUNSEN)
    f.contact("rail_contact", "carbon", wire, {"contact": True})


def _louvres(f: Fitting) -> None:
    f.position("shut")
    f.position("tripped")
    f.treadle("flange", "going", TREADLE_BEYOND_M)
    f.coil("magnet", "release", EARTH, MAGNET_OHMS)
    f.add(Neutral("magnet", "tripped", MAGNET_MA), _catch)
    arm(f, "starter", {"shut": False})
    f.rest["starter_arm"] = "clear"


def _catch(works: Works) -> None:
    """A wheel's flange lifts the slats against their weight, and a catch holds them until the magnet trips it."""
    shut = works["flange"] or (works["shut"] and not works["tripped"])
    if shut != works["shut"]:
        works.sound("clack")
    works["shut"] = shut


def _check_clock(f: Fitting) -> None:
    strokes = str(f.site.options["strokes"])
    if strokes not in map(str, range(1, MOST_STROKES + 1)):
        raise BadInput(f"The option 'strokes' takes a number from 1 to {MOST_STROKES}.")
    f.show("clock", 0, CLOCK)
    f.tally("clock")
    f.position("marker")
    f.position("struck")
    f.battery("local", EARTH, "local", cells_for(MAGNET_MA, MAGNET_OHMS, SWISS_BUNSEN), SWISS_BUNSEN)
    f.contact("slats", "local", "clock", {"starter_arm": "stop"})
    f.coil("clock", "clock", EARTH, MAGNET_OHMS)
    f.add(Neutral("clock", "marker", MAGNET_MA), _CheckClock(int(strokes)))


@dataclass(frozen=True)
class _CheckClock:
    """Its magnet marks the paper, and lets a striking train give a set number of strokes."""

    strokes: int

    def __call__(self, works: Works) -> None:
        if works["marker"] and not works["struck"]:
            works["clock"] = int(works["clock"]) + 1
            for _ in range(self.strokes):
                works.strike()
                works.linger(BEAT_MS)
        works["struck"] = works["marker"]
