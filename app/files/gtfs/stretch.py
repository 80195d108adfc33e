"""A scenario from a day's trips between two stations."""

import difflib
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import Any

from pydantic import ValidationError

from app.files.gtfs.feed import Feed, Station, Stop, Trip
from app.files.table import plain
from app.scenario.model import Scenario
from app.scenario.timetable import clock_text
from app.systems import find_system
from app.systems.system import HOME_M
from app.words import BadInput, explain

EARTH_KM = 6371
TOP_OVER_MEAN = 1.6
"""A train's top speed, against the best mean speed that it is booked to keep between two stops."""


def gtfs_scenario(feed: Feed, start: str, end: str, day: date, system_id: str) -> Scenario:
    system, trips = find_system(system_id), feed.trips(day)
    served = {stop.station for trip in trips for stop in trip.stops}
    if not served:
        raise BadInput(f"{feed.source}: no train runs on {day}.")
    stations = _stretch(trips, _named(served, start), _named(served, end))
    least_km = (max(system.shortest_m, HOME_M * (2 if system.track == "single" else 1) + 50) + 1) / 1000
    km = [0.0]
    for near, far in pairwise(stations):
        km.append(round(km[-1] + max(least_km, _km(near, far)), 3))
    ids = dict(zip(stations, _unique([_slug(station.name) for station in stations]), strict=True))
    order = {station: n for n, station in enumerate(stations)}
    runs = [(trip, run) for trip in trips for run in _runs(trip, order)]
    if system.track == "one-way":
        runs = [(trip, run) for trip, run in runs if order[run[0].station] < order[run[1].station]]
    runs.sort(key=lambda each: (each[1][0].depart_s or each[1][0].arrive_s or 0, each[0].id))
    numbers = _unique([(trip.number or trip.id)[:60] for trip, _ in runs])
    title = f"{stations[0].name} – {stations[-1].name}"
    data = {
        "id": _slug(title),
        "title": title[:80],
        "system": system.id,
        "summary": f"The trains of {day}, from a GTFS feed. Distances are straight lines between the stations.",
        "speed": 4,
        "posts": [{"id": ids[each], "name": each.name[:80], "km": at} for each, at in zip(stations, km, strict=True)],
        "trains": [_train(number, run, ids, order) for number, (_, run) in zip(numbers, runs, strict=True)],
    }
    try:
        return Scenario.model_validate(data)
    except ValidationError as error:
        made = f"{len(stations)} stations and {len(runs)} trains"
        raise BadInput(f"{feed.source}: that stretch, of {made}, makes no scenario: {explain(error)}") from None


def _named(served: set[Station], name: str) -> set[Station]:
    """All the stations of that name, or of the one name that holds it."""
    names = sorted({station.name for station in served})
    found = [each for each in names if plain(each) == plain(name)][:1]
    found = found or [each for each in names if plain(name) in plain(each)]
    if len(found) != 1:
        near = found[:8] or difflib.get_close_matches(name, names, 5, 0.4) or names[:8]
        cause = "fits several stations" if found else "is no station at which a train calls that day"
        raise BadInput(f"{name[:60]!r} {cause}. Did you mean: {', '.join(near)}?")
    return {station for station in served if plain(station.name) == plain(found[0])}


def _stretch(trips: list[Trip], starts: set[Station], ends: set[Station]) -> list[Station]:
    """The fullest through trip's stations, and those that other trips serve between them on the way."""
    if starts == ends:
        raise BadInput("Name two different stations.")
    patterns = list(dict.fromkeys(tuple(stop.station for stop in trip.stops) for trip in trips))
    through = [
        list(dict.fromkeys(way[first : last + 1]))
        for pattern in patterns
        for way in (pattern, pattern[::-1])
        for first in (n for n, station in enumerate(way) if station in starts)
        for last in [n for n, station in enumerate(way) if station in ends and n > first][:1]
    ]
    if not through:
        raise BadInput("No train calls at both of those stations that day, so the way between them is not known.")
    line = max(through, key=len)
    for pattern in patterns:
        known = [n for n, station in enumerate(pattern) if station in line]
        for station in pattern[known[0] : known[-1]] if known else ():
            detours = [_km(near, station) + _km(station, far) - _km(near, far) for near, far in pairwise(line)]
            gap = detours.index(min(detours))
            # A station that lies far off the way belongs to another route between the same two.
            if station not in line and detours[gap] < 0.5 + _km(line[gap], line[gap + 1]) / 2:
                line.insert(gap + 1, station)
    return line


def _runs(trip: Trip, order: dict[Station, int]) -> Iterator[list[Stop]]:
    """The trip's calls on the stretch. One that turns back makes two runs."""
    run: list[Stop] = []
    for stop in (stop for stop in trip.stops if stop.station in order):
        places = [order[each.station] for each in (*run[-2:], stop)]
        if run and places[-1] == places[-2]:
            run[-1] = run[-1]._replace(depart_s=stop.depart_s)
        elif len(places) == 3 and (places[1] > places[0]) != (places[2] > places[1]):
            yield run
            run = [run[-1], stop]
        elif run or stop.depart_s is not None or stop.arrive_s is not None:
            run.append(stop)
    if len(run) > 1:
        yield run


def _train(number: str, run: list[Stop], ids: dict[Station, str], order: dict[Station, int]) -> dict[str, Any]:
    calls = []
    for n, stop in enumerate(run):
        times = {"arrive": stop.arrive_s, "depart": stop.depart_s}
        if None not in times.values() and n in (0, len(run) - 1):
            del times["depart" if n else "arrive"]
        calls.append({"post": ids[stop.station]} | {k: clock_text(s * 1000) for k, s in times.items() if s is not None})
    means = [
        _km(near.station, far.station) * 3600 / max(60, far.arrive_s - near.depart_s)
        for near, far in pairwise(run)
        if near.depart_s is not None and far.arrive_s is not None
    ]
    passed = abs(order[run[-1].station] - order[run[0].station]) + 1
    kind = "express" if len(run) < passed * 0.6 else "passenger"
    speed_kmh = min(160, max(40, round(max(means, default=50) * TOP_OVER_MEAN, -1)))
    return {"id": number, "kind": kind, "speed_kmh": int(speed_kmh), "calls": calls}


def _km(one: Station, other: Station) -> float:
    north = math.radians(other.latitude - one.latitude)
    east = math.radians((other.longitude - one.longitude + 180) % 360 - 180)
    return EARTH_KM * math.hypot(north, east * math.cos(math.radians(one.latitude + other.latitude) / 2))


def _slug(name: str) -> str:
    ascii_ = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", ascii_.lower()).strip("-")[:54] or "post"


def _unique(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    unique: dict[str, None] = {}
    for name in names:
        candidate = name
        while candidate in unique:
            seen[name] += 1
            candidate = f"{name}-{seen[name] + 1}"
        unique[candidate] = None
    return list(unique)
