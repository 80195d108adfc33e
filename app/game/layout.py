"""What never changes in a room, and is no secret: the line, its instruments and the timetable."""

from typing import Any

from app.mechanisms.fitting import Fitting
from app.rules.interval import INTERVAL_S
from app.scenario.model import Scenario

FIRST_TELEPHONES = 1880


def means_of_speech(scenario: Scenario) -> str:
    return "telephone" if scenario.apparatus.about.year >= FIRST_TELEPHONES else "telegraph"


def layout(scenario: Scenario) -> dict[str, Any]:
    system = scenario.apparatus
    return {
        **scenario.model_dump(include={"id", "title", "kind", "summary", "briefing", "working", "line"}),
        "interval_s": INTERVAL_S,
        "start_ms": scenario.start_ms,
        "end_ms": scenario.end_ms,
        "system": {
            "id": system.id,
            "name": system.about.name,
            "drawing": system.drawing or system.id,
            "track": system.track,
            "signals": system.signals,
            "speech": means_of_speech(scenario),
        },
        "posts": [
            {"id": post.id, "name": post.name, "place_m": place_m, "station": post.station}
            for post, place_m in zip(scenario.posts, scenario.places_m, strict=True)
        ],
        "instruments": [_instrument(scenario.ids, fitting) for fitting in scenario.plant.fittings.values()],
        "timetable": [
            {"id": train.id, "kind": train.kind, "calls": [dict(call) for call in train.calls]}
            for train in scenario.trains
        ],
    }


def _instrument(ids: list[str], fitting: Fitting) -> dict[str, Any]:
    site = fitting.site
    return {
        "post": ids[site.spot.post],
        "toward": ids[site.spot.toward],
        "side": site.spot.side,
        "sends": site.sends,
        "receives": site.receives,
        "controls": {
            name: {"label": control.label, "values": list(control.values), "most": control.most}
            for name, control in fitting.controls.items()
        },
        "indications": fitting.indications,
        "lineside": [gear._asdict() for gear in fitting.lineside],
        "faults": fitting.faults,
    }
