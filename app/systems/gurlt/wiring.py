"""Gurlt's block: up to five posts in series on one wire, with the batteries at its two ends.

A current flows all the time, so any key can speak by breaking it, and the cabins between need no battery.
"""

from collections.abc import Iterator
from functools import partial

from app.circuit.parts import MEIDINGER, WIRE_OHMS_PER_KM, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import BACK, Fitting
from app.mechanisms.inker import DASH_MS, DOT_MS, SPACE_MS, Inker
from app.mechanisms.signals import hand_signal
from app.mechanisms.works import Works
from app.systems.gurlt.message import read, spell
from app.words import phrase

INKER_OHMS, INKER_MA = 150, 10

TAPE = phrase("gurlt.tape", "Last message, as track/post")
MARKS = phrase("gurlt.marks", "Paper tape")
KEY = phrase("gurlt.key", "Morse key")
REPORT = phrase("gurlt.report", "Report a train on track")
for _word in ("running", "blank", "up", "down"):
    phrase(f"value.{_word}", _word)


def fit(fitting: Fitting) -> None:
    """A post has one inker and one key contact, which its keeper reaches from either side."""
    f, site = fitting, fitting.site
    own = site.spot.side == BACK or not site.has_other
    f.line("line")
    f.lightning_plates()
    f.show("key", "up", KEY)
    f.show("tape", "blank", TAPE)
    f.show("marks", "", MARKS)
    f.position("message", "blank")
    f.position("moved_ms", 0)
    f.tally("tape", "marks", "message", "moved_ms")
    if own:
        _circuit(f)
    f.add(Inker(read, "held" if own else "other.held", audible=own))
    f.control("report", REPORT, partial(_report, site.spot.post + 1), ("1", "2"))
    f.control("key", KEY, _key, ("down", "up"))
    hand_signal(f, "starter")
    hand_signal(f, "home")


def _circuit(f: Fitting) -> None:
    site = f.site
    f.position("held", True)
    f.contact("key", "line", "inker", dict.fromkeys(("key", "other.key") if site.has_other else ("key",), "up"))
    f.coil("inker", "inker", "other.line" if site.has_other else "battery", INKER_OHMS)
    f.add(Neutral("inker", "held", INKER_MA))
    if not site.has_other:
        ohms = site.posts * INKER_OHMS + WIRE_OHMS_PER_KM * (site.places_m[-1] - site.places_m[0]) / 1000
        minus, plus = ("battery", EARTH) if site.spot.side == BACK else (EARTH, "battery")
        f.battery("battery", minus, plus, cells_for(INKER_MA, ohms / 2, MEIDINGER), MEIDINGER)


def _key(works: Works, value: str | None) -> Iterator[None]:
    works["key"] = str(value)
    yield


def _report(post_number: int, works: Works, value: str | None) -> Iterator[None]:
    for mark in spell(int(str(value)), post_number):
        yield from _key(works, "down")
        works.linger(DASH_MS if mark == "-" else DOT_MS)
        yield from _key(works, "up")
        works.linger(SPACE_MS)
