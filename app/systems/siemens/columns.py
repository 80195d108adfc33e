"""The lineside bell columns: clockwork bells with the same release as a block field.

Tobler gives the clockwork and the release. The wires, the five blows and the rule are reconstructed: a station's
inductor feeds one wire, which runs through a column at every post ahead.
"""

from collections.abc import Iterator

from app.circuit.parts import WIRE_OHMS_PER_KM
from app.circuit.solver import EARTH
from app.mechanisms.escapement import Escapement, alternate
from app.mechanisms.fitting import Fitting, Site
from app.mechanisms.works import Works
from app.rules.rulebook import Cue, Desk, Duty, Rule
from app.systems.siemens.field import FIELD_OHMS, INDUCTOR_OHMS, TEETH, WORKING_MA, inductor_volts
from app.words import phrase

BLOWS, BLOW_MS = 5, 600

COLUMN = phrase("siemens.column", "Bell column")
INDUCTOR = phrase("siemens.columns", "Inductor of the bell columns")
PEAL = phrase("siemens.peal", "Bell column: a train is leaving the station")

RING_OUT = Rule(
    "siemens.ring_out",
    "Sound the bell columns towards {post}: hold down the “Läutewerk” crank until it stops.",
    "Their blows carry far, and tell everyone along the line that a train is about to start.",
)


def fitted(site: Site) -> bool:
    return bool(site.options["columns"])


def fit(f: Fitting) -> None:
    """An instrument has the column for the trains that come from its neighbour."""
    site = f.site
    f.line("column_in", "column_out")
    f.line("column_out", "column_in")
    f.coil("m.column", "column_in", "other.column_out" if site.has_other else EARTH, FIELD_OHMS)
    f.position("column_anchor", 1)
    f.position("column_rack", TEETH)
    f.show("column", "silent", COLUMN)
    f.add(Escapement("m.column", "column_anchor", "column_rack", None, WORKING_MA, TEETH, voice=None), _clockwork)
    if not site.has_other:
        wire_ohms = WIRE_OHMS_PER_KM * (site.places_m[-1] - site.places_m[0]) / 1000
        volts = inductor_volts((site.posts - 1) * FIELD_OHMS + wire_ohms)
        f.position("column_phase", 0)
        f.inductor("J.column", EARTH, "column_out", volts, INDUCTOR_OHMS, "column_phase")
        f.control("columns", INDUCTOR, _crank)


def _crank(works: Works, _: str | None) -> Iterator[None]:
    return alternate(works, "column_phase", TEETH)


def _clockwork(works: Works) -> None:
    """The fallen rack lets it go, and it lifts the rack as it stops. Its blows outlast the current."""
    if works["column_rack"] == 0 and abs(works.ma("m.column")) < WORKING_MA:
        for _ in range(BLOWS):
            works.strike("column")
            works.linger(BLOW_MS)
        works["column_rack"] = TEETH
    works["column"] = "silent" if works["column_rack"] else "ringing"


def duties(desk: Desk) -> Iterator[Duty]:
    """At a station whose next train is free to go."""
    if desk.going and not desk.notes["rung_out"]:
        yield (RING_OUT.must if desk.going.ready else RING_OUT.may)("columns", rung_out=True)


def note(desk: Desk, cue: Cue) -> None:
    if cue.kind == "left":
        desk.notes["rung_out"] = False
    elif cue == Cue("slip", "columns") and desk.going:
        desk.notes["rung_out"] = True
