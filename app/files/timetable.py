"""Timetables: one row a call, with the columns train, kind, post, arrive and depart."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from app.files.table import Cell, Row, as_text, plain, read_table
from app.scenario.model import MOST_TRAINS
from app.scenario.timetable import MOST_DAYS, clock_text
from app.words import BadInput

DAY_S = 86_400
HEADINGS = {
    "train": ("train", "train no", "train number", "train id", "zug", "zugnummer", "zug nr", "n° du train"),
    "kind": ("kind", "type", "class", "gattung", "zuggattung", "art", "nature", "catégorie"),
    "post": ("post", "station", "stop", "place", "box", "posten", "bahnhof", "poste", "gare"),
    "arrive": ("arrive", "arrives", "arrival", "arrival time", "arr", "an", "ankunft", "arrivée"),
    "depart": ("depart", "departs", "departure", "departure time", "dep", "ab", "abfahrt"),
}
TIMES = ("arrive", "depart")
NO_TIME = re.compile(r"[-–—.…|]*")
CLOCK = re.compile(r"(\d{1,3})(?: ?[:.,h] ?(\d\d)(?:[:.](\d\d)(?:[.,]0+)?)?)? ?(?:([ap])\.? ?m\.?|uhr|h)?", re.ASCII)
NUMBER = re.compile(r"\d{1,5}(?:[.,]\d{1,20})?", re.ASCII)
SPREADSHEET_EPOCH = date(1899, 12, 31)


@dataclass
class Listed:
    """A train as a timetable lists it. Its posts and its kind are not yet matched with a line's."""

    id: str
    kind: str = ""
    calls: list[dict[str, str | None]] = field(default_factory=list)


def parse_timetable(data: bytes, source: str) -> list[Listed]:
    rows = read_table(data, source, HEADINGS, lambda found: {"train", "post"} <= found and not found.isdisjoint(TIMES))
    if rows is None:
        raise BadInput(f"{source}:1: no header was found. It needs the columns: {', '.join(HEADINGS)}.")
    if not rows:
        raise BadInput(f"{source}:2: there are no trains under the header.")
    reader = _Reader([row.cells.get(column, "") for row in rows for column in TIMES])
    for row in rows:
        try:
            reader.take(row)
        except BadInput as error:
            raise BadInput(f"{source}:{row.line}: {error}") from None
    for train in reader.trains.values():
        if len(train.calls) < 2:
            raise BadInput(f"{source}:{reader.lines[train.id]}: train {train.id} has one call, and needs two.")
        train.kind = train.kind or "passenger"
    return list(reader.trains.values())


class _Reader:
    def __init__(self, times: list[Cell]) -> None:
        self.trains: dict[str, Listed] = {}
        self.lines: dict[str, int] = {}
        self._latest_s: dict[str, int] = {}
        self._posts: dict[str, str] = {}
        self._train = ""
        # 0.25 is 6:00 to a spreadsheet and 0:25 to a person, so the other numbers of the file decide.
        numbers = [number for cell in times if (number := _number(cell)) is not None]
        self._day_fractions = any(round(number, 2) != round(number, 9) for number in numbers)
        self._first_serial = int(min(numbers)) if numbers and min(numbers) > MOST_DAYS else 0
        dates = (moment.date() for cell in times if isinstance(moment := _moment(cell), datetime))
        self._first_day = min((day for day in dates if day.year > 1904), default=SPREADSHEET_EPOCH)

    def take(self, row: Row) -> None:
        # A merged cell leaves the train's number on its first row alone.
        self._train = as_text(row.cells["train"]) or self._train
        post, kind = as_text(row.cells["post"]), as_text(row.cells.get("kind", "")).casefold()
        if not (self._train and post):
            raise BadInput(f"the row names no {'post' if self._train else 'train'}.")
        train = self.trains.setdefault(self._train, Listed(self._train))
        self.lines.setdefault(train.id, row.line)
        if len(self.trains) > MOST_TRAINS:
            raise BadInput(f"a timetable has at most {MOST_TRAINS} trains.")
        if kind and train.kind not in ("", kind):
            raise BadInput(f"train {train.id} is {train.kind} above, and {kind[:30]} here.")
        train.kind = train.kind or kind
        post = self._posts.setdefault(post.casefold(), post)
        if any(call["post"] == post for call in train.calls) or len(train.calls) >= 200:
            raise BadInput(f"train {train.id} calls at {post[:60]} twice, or has too many calls.")
        train.calls.append({"post": post, **{name: self._time(train, row.cells.get(name, "")) for name in TIMES}})
        if train.id not in self._latest_s:
            raise BadInput(f"train {train.id} has no time at its first call.")

    def _time(self, train: Listed, cell: Cell) -> str | None:
        if (seconds := self._seconds(cell)) is None:
            return None
        latest_s = self._latest_s.get(train.id, 0)
        while latest_s - seconds > DAY_S / 2:
            seconds += DAY_S
        if seconds < latest_s:
            raise BadInput(f"train {train.id} goes back in time, from {clock_text(latest_s * 1000)} to {cell}.")
        if seconds >= MOST_DAYS * DAY_S:
            raise BadInput(f"a timetable runs for at most {MOST_DAYS} days.")
        self._latest_s[train.id] = seconds
        return clock_text(seconds * 1000)

    def _seconds(self, cell: Cell) -> int | None:
        cell = _moment(cell)
        if isinstance(cell, datetime):
            first_day = self._first_day if cell.year > 1904 else SPREADSHEET_EPOCH
            cell = cell - datetime.combine(min(first_day, cell.date()), time())
        elif isinstance(cell, time):
            cell = datetime.combine(SPREADSHEET_EPOCH, cell) - datetime.combine(SPREADSHEET_EPOCH, time())
        if isinstance(cell, timedelta):
            return round(cell.total_seconds())
        text = as_text(cell).casefold()
        if NO_TIME.fullmatch(text):
            return None
        if (number := _number(cell)) is not None:
            if self._day_fractions:
                return round((number - self._first_serial) * DAY_S)
            # 805 and 0805 are 8:05, and a spreadsheet shortens 8.50 to 8.5.
            text = f"{number / 100 if text.isdigit() and len(text) > 2 else number:.2f}"
        return _clock_s({"noon": "12:00", "midnight": "0:00"}.get(plain(text), text), as_text(cell))


def _number(cell: Cell) -> float | None:
    if isinstance(cell, float):
        return cell if 0 <= cell < 100_000 else None
    return float(cell.replace(",", ".")) if isinstance(cell, str) and NUMBER.fullmatch(cell) else None


def _moment(cell: Cell) -> Cell:
    if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?", cell):
        try:
            return datetime.fromisoformat(cell)
        except ValueError:
            return cell
    return cell


def _clock_s(text: str, written: str) -> int:
    if match := CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        if minutes < 60 and seconds < 60 and (not match[4] or hours <= 12):
            hours = hours % 12 + 12 * (match[4] == "p") if match[4] else hours
            return (hours * 60 + minutes) * 60 + seconds
    raise BadInput(f"{written[:30]!r} is not a time. Write it as 8:05, 08.05 or 8:05 PM.")
