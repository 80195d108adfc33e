"""One service day's rail trips from a GTFS feed.

The GTFS libraries bring pandas or a database with them, and seven plain tables are all that is needed here.
"""

import csv
import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from app.files.table import open_zip
from app.files.text import encoding_of
from app.words import BadInput

MOST_BYTES = 100_000_000
MOST_UNPACKED = 1_500_000_000
MOST_REPEATS = 2000
RAIL = {0, 1, 2, 12, *range(100, 200), *range(400, 500), *range(900, 1000)}
"""Tram, metro, railway and monorail, in the plain and the extended route types."""
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Station(NamedTuple):
    name: str
    latitude: float
    longitude: float


class Stop(NamedTuple):
    station: Station
    arrive_s: int | None
    depart_s: int | None


class Trip(NamedTuple):
    id: str
    number: str
    stops: list[Stop]


class Feed:
    def __init__(self, packed: bytes | Path, source: str) -> None:
        """`packed` is a zip file's bytes, or a folder."""
        self.source, self.where = source, source
        self._zip = open_zip(packed, source, MOST_UNPACKED) if isinstance(packed, bytes) else None
        if isinstance(packed, Path):
            paths = [str(path) for pattern in ("*/*", "*") for path in packed.glob(pattern) if path.is_file()]
        else:
            paths = sorted(self._zip.namelist() if self._zip else (), key=len, reverse=True)
        self._paths = {PurePosixPath(path.replace("\\", "/")).name.lower(): path for path in paths}

    def trips(self, day: date) -> list[Trip]:
        try:
            return self._trips(day)
        except (ValueError, csv.Error) as error:
            raise BadInput(
                f"{self.where}: {error if isinstance(error, BadInput) else f'bad value ({error}).'}"
            ) from None
        except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise BadInput(f"{self.where}: the file cannot be read: {error}.") from None

    def _open(self, name: str) -> IO[bytes]:
        return self._zip.open(self._paths[name]) if self._zip else Path(self._paths[name]).open("rb")

    def _rows(self, name: str, *columns: str, needed: bool = True) -> Iterator[list[str]]:
        """These columns of each row. One whose name ends in `?` may be absent."""
        self.where = self.source
        if name not in self._paths:
            if needed:
                raise BadInput(f"it has no {name}, so it is not a GTFS feed.")
            return
        with self._open(name) as file:
            # Cut at a line's end, so that no character is halved.
            encoding = encoding_of((head := file.read(1_000_000))[: head.rfind(b"\n") + 1] or head)
        with self._open(name) as file:
            # The format asks for commas, but a table that has been through a spreadsheet may have lost them.
            separator = max(",;\t", key=head.lstrip().partition(b"\n")[0].decode("latin-1").count)
            text = io.TextIOWrapper(file, encoding, errors="replace", newline="")
            reader = csv.reader(text, delimiter=separator, skipinitialspace=True)
            rows = (row for row in reader if any(map(str.strip, row)))
            header = [cell.strip().lower() for cell in next(rows, [])]
            self.where = f"{self.source}/{name}:1"
            missing = [column for column in columns if column not in header and not column.endswith("?")]
            if missing and (header or needed):
                raise BadInput(f"the column {missing[0]} is missing.")
            places = [header.index(bare) if (bare := column.rstrip("?")) in header else -1 for column in columns]
            for row in rows:
                self.where = f"{self.source}/{name}:{reader.line_num}"
                yield [row[place].strip() if 0 <= place < len(row) else "" for place in places]
        self.where = self.source

    def _services(self, day: date) -> set[str]:
        today, weekday = day.strftime("%Y%m%d"), WEEKDAYS[day.weekday()]
        calendar = list(self._rows("calendar.txt", "service_id", weekday, "start_date", "end_date", needed=False))
        running = {service for service, runs, start, end in calendar if runs == "1" and start <= today <= end}
        days = [each for _, _, start, end in calendar for each in (start, end)]
        for service, when, change in self._rows(
            "calendar_dates.txt", "service_id", "date", "exception_type", needed=False
        ):
            days.append(when)
            if when == today:
                (running.add if change == "1" else running.discard)(service)
        if not running:
            span = f"Its calendar runs from {min(days)} to {max(days)}." if days else "It has no calendar."
            raise BadInput(f"no service runs on {day}. {span}")
        return running

    def _stations(self) -> dict[str, Station]:
        """By stop. Platforms are merged by their parent station, or else by their name."""
        stations: dict[str, Station] = {}
        parents, by_name = {}, dict[tuple[str, int, int], Station]()
        columns = ("stop_id", "stop_name", "stop_lat", "stop_lon", "parent_station?")
        for stop, name, latitude, longitude, parent in self._rows("stops.txt", *columns):
            if parent:
                parents[stop] = parent
            if latitude and longitude:
                if not (abs(float(latitude)) <= 90 and abs(float(longitude)) <= 180):
                    raise BadInput("the stop is not on the globe.")
                stations[stop] = Station(PLATFORM.sub("", " ".join(name.split())), float(latitude), float(longitude))
        for stop, station in stations.items():
            # Namesakes in different towns stay apart.
            name, north, east = station.name.casefold(), round(station.latitude * 50), round(station.longitude * 50)
            near = ((name, north + up, east + right) for up in (-1, 0, 1) for right in (-1, 0, 1))
            stations[stop] = next((by_name[key] for key in near if key in by_name), station)
            by_name[name, north, east] = stations[stop]
        return stations | {stop: stations[parent] for stop, parent in parents.items() if parent in stations}

    def _trips(self, day: date) -> list[Trip]:
        rail = {route for route, kind in self._rows("routes.txt", "route_id", "route_type") if int(kind) in RAIL}
        if not rail:
            raise BadInput("it has no rail routes.")
        services, stations = self._services(day), self._stations()
        listed = self._rows("trips.txt", "trip_id", "route_id", "service_id", "trip_short_name?")
        numbers = {trip: number for trip, route, service, number in listed if route in rail and service in services}
        stops: dict[str, dict[int, Stop]] = defaultdict(dict)
        columns = ("trip_id", "stop_sequence", "stop_id", "arrival_time", "departure_time")
        for trip, sequence, stop, arrive, depart in self._rows("stop_times.txt", *columns):
            if trip in numbers:
                if stop not in stations:
                    raise BadInput(f"the stop {stop[:40]!r} is not in stops.txt.")
                stops[trip][int(sequence)] = Stop(stations[stop], _seconds(arrive), _seconds(depart))
        starts: dict[str, list[int]] = defaultdict(list)
        columns_ = ("trip_id", "start_time", "end_time", "headway_secs")
        for trip, start, end, headway in self._rows("frequencies.txt", *columns_, needed=False):
            if trip in numbers:
                starts[trip] += range(_seconds(start) or 0, _seconds(end) or 0, int(headway))[: MOST_REPEATS + 1]
                if len(starts[trip]) > MOST_REPEATS:
                    raise BadInput(f"the trip is repeated more than {MOST_REPEATS} times.")
        trips = (Trip(trip, numbers[trip], [calls[n] for n in sorted(calls)]) for trip, calls in stops.items())
        return [each for trip in trips for each in (_repeats(trip, starts[trip.id]) if starts[trip.id] else [trip])]


PLATFORM = re.compile(
    r"[ ,(-]+((platform|track|gleis|voie|quai|binario) ?\d+\w?|(north|south|east|west)bound|[NSEW]B)\)?$", re.IGNORECASE
)


def _seconds(text: str) -> int | None:
    if text and not (match := re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?", text)):
        raise BadInput(f"{text[:20]!r} is not a time.")
    return (int(match[1]) * 60 + int(match[2])) * 60 + int(match[3] or 0) if text and match else None


def _repeats(trip: Trip, starts_s: list[int]) -> Iterator[Trip]:
    for n, start_s in enumerate(starts_s, 1):
        by_s = start_s - (trip.stops[0].depart_s or 0)
        moved = ([None if time is None else max(0, time + by_s) for time in stop[1:]] for stop in trip.stops)
        stops = [Stop(stop.station, *times) for stop, times in zip(trip.stops, moved, strict=True)]
        yield Trip(f"{trip.id}/{n}", f"{trip.number or trip.id}/{n}", stops)
