"""Every system's drawing shows all that its instruments have, and keeps to docs/drawings.md."""

import re
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from xml.etree.ElementTree import Element, parse

import pytest

from app.mechanisms.fitting import FORE, Fitting
from app.mechanisms.signals import LEVERS
from app.scenarios import bundled
from app.systems import REGISTRY
from app.systems.system import System

DRAWINGS = Path(__file__).parents[2] / "static" / "instruments"
MATERIALS = parse(DRAWINGS / "materials.svg").getroot()
KINDS = {"press", "handle", "toggle", "seal", "hold", "morse", "crank"}
NARROWEST, LEAST_SIZE, LEAST_GRIP = 0.8, 12, 64
EMS_PER_CAPITAL, EMS_PER_LETTER = 0.68, 0.5

every_system = pytest.mark.parametrize("system", REGISTRY.values(), ids=REGISTRY)


def drawing(system: System) -> Element:
    return parse(DRAWINGS / f"{system.drawing or system.id}.svg").getroot()


def fittings(system: System) -> Iterator[Fitting]:
    """Every instrument of a short and a longer line, also with each option switched on."""
    switched = [{name: True} for name, default in system.options.items() if default is False]
    for posts in {system.posts[0], system.posts[:4][-1]}:
        for options in [{}, *switched]:
            yield from system.plant(tuple(range(0, 3000 * posts, 3000)), options=options).fittings.values()


def fitted(element: Element, facts: set[str]) -> Iterator[Element]:
    """The elements that `data-if` keeps."""
    conditions = [word.split("|") for word in element.get("data-if", "").split()]
    if all(any((fact.lstrip("!") in facts) != fact.startswith("!") for fact in either) for either in conditions):
        yield element
        for child in element:
            yield from fitted(child, facts)


def facts_of(system: System, fitting: Fitting) -> set[str]:
    site = fitting.site
    side = "fore" if site.spot.side == FORE else "back"
    sited = {"sends": site.sends, "receives": site.receives, "end": not site.has_other}
    return {*fitting.controls, *fitting.indications, side, f"system.{system.id}", *filter(sited.get, sited)}


def values_sent(grip: Element) -> set[str | None]:
    return {grip.get("data-value"), grip.get("data-release"), *grip.get("data-marks", "").split()}


def reach(grip: Element) -> list[tuple[float, float]]:
    """From where to where a grip lies, across and down, once it has grown to a finger's size."""
    spans = [(float(grip.attrib[at]), float(grip.attrib[size])) for at, size in (("x", "width"), ("y", "height"))]
    return [(at + (size - max(size, LEAST_GRIP)) / 2, at + (size + max(size, LEAST_GRIP)) / 2) for at, size in spans]


@every_system
def test_every_control_and_indication_is_drawn(system: System) -> None:
    root = drawing(system)
    for fitting in fittings(system):
        elements = list(fitted(root, facts_of(system, fitting)))
        seen = {element.get("data-by") for element in elements} | {gear.position for gear in fitting.lineside}
        assert set(fitting.indications) - seen - set(LEVERS) == set(), f"not shown at {fitting.site.spot}"
        for name, control in fitting.controls.items():
            grips = [element for element in elements if element.get("data-control") == name]
            assert grips or name in LEVERS, f"no {name} at {fitting.site.spot}"
            if grips and all(grip.get("data-kind") != "toggle" for grip in grips):
                assert set(control.values) <= set().union(*map(values_sent, grips)), f"{name} lacks a value"
        for one, other in combinations([each for each in elements if each.get("data-control") in fitting.controls], 2):
            apart = any(a[1] <= b[0] or b[1] <= a[0] for a, b in zip(reach(one), reach(other), strict=True))
            assert apart, f"the grips of {one.get('data-control')} and {other.get('data-control')} overlap"


def test_the_longest_name_is_legible_on_every_instrument() -> None:
    letters = max(len(post.name) for scenario in bundled() for post in scenario.posts)
    for path in DRAWINGS.glob("*.svg"):
        for name in parse(path).iterfind(".//*[@data-name]"):
            on_a_line = letters * (0.7 if "data-leading" in name.attrib else 1)
            ems = on_a_line * NARROWEST * (EMS_PER_CAPITAL if "data-upper" in name.attrib else EMS_PER_LETTER)
            assert float(name.attrib["data-fit"]) / ems >= LEAST_SIZE, path.name


@every_system
def test_a_drawing_keeps_to_the_convention(system: System) -> None:
    root = drawing(system)
    assert root.get("viewBox") == "0 0 400 500"
    both = [*MATERIALS.iter(), *root.iter()]
    ids = {element.get("id") for element in both}
    voices = {"none"} | {element.get("name") for element in both if element.tag.endswith("}voice")}
    for element in root.iter():
        assert "style" not in element.attrib
        assert not element.tag.endswith(("}style", "}script", "}image"))
        assert set(re.findall(r"url\(#([\w-]+)", " ".join(element.attrib.values()))) <= ids
        assert element.get("href", "#brass")[1:] in ids
        assert {element.get("data-sound", "none"), element.get("like", "none")} <= voices
        assert element.get("data-kind", "press") in KINDS
