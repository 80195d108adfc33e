"""A system's wiring diagram as its author laid it out. docs/plates.md describes the file."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from app.diagrams.wires import Point
from app.systems.system import System

DIRECTIONS = {"right": (1, 0), "left": (-1, 0), "down": (0, 1), "up": (0, -1)}
SYMBOLS = ("key", "treadle", "lamp", "needle", "bell", "arm", "window", "lever", "wheel")
TABLES = ("parts", "lines", "moves", "wires")
_NUMBER = r"-?\d+(?:\.5)?"


@dataclass(frozen=True)
class Entry:
    """One line of a plate. Places count in half squares, the mesh on which conductors run."""

    source: Path
    key: str
    label: str = ""
    places: tuple[Point, ...] = ()
    step: Point = (0, 0)
    direction: Point = (1, 0)
    flip: bool = False
    top: bool = False
    symbol: str = ""
    letter: str = ""
    coil: str = ""


@dataclass(frozen=True, eq=False)
class Plate:
    tables: Mapping[str, Mapping[str, Entry]]
    """`parts`, `lines`, `moves` and `wires`, and each again as `fore.parts`, `back.parts` and so on."""
    earths: tuple[Point, ...]
    words: Mapping[str, Mapping[str, str]]

    def find(self, table: str, name: str, side: int) -> Entry | None:
        """The entry for a name in the instrument on this side of a post. A `*` stands for a number."""
        entries = {**self.tables[table], **self.tables[f"{'fore' if side > 0 else 'back'}.{table}"]}
        if name in entries:
            return entries[name]
        for key, entry in entries.items():
            if "*" in key and (match := re.fullmatch(re.escape(key).replace(r"\*", r"(\d+)"), name)):
                n, (dx, dy) = int(match[1]), entry.step
                places = tuple((x + n * dx, y + n * dy) for x, y in entry.places)
                return replace(entry, places=places, coil=entry.coil.replace("*", match[1]))
        return None

    def entries(self) -> Iterator[tuple[str, Entry]]:
        return ((table, entry) for table, entries in self.tables.items() for entry in entries.values())

    def prose(self) -> list[str]:
        """All that a reader is shown, for translation."""
        sentences = (sentence for by_value in self.words.values() for sentence in by_value.values())
        return list(dict.fromkeys([*(entry.label for _, entry in self.entries() if entry.label), *sentences]))


def plate_of(system: System) -> Plate:
    return read_plate((system.folder / system.plate).resolve())


@cache
def read_plate(path: Path) -> Plate:
    file: dict[str, Any] = tomllib.loads(path.read_text(encoding="utf-8"))
    if unknown := file.keys() - {"include", "earths", "words", "fore", "back", *TABLES}:
        raise ValueError(f"{path}: a plate has no {', '.join(sorted(unknown))}.")
    base = read_plate((path.parent / file["include"]).resolve()) if "include" in file else Plate({}, (), {})
    tables = {}
    for prefix, holder in (("", file), ("fore.", file.get("fore", {})), ("back.", file.get("back", {}))):
        for table in TABLES:
            own = {key: _entry(path, table, key, text) for key, text in holder.get(table, {}).items()}
            tables[prefix + table] = {**base.tables.get(prefix + table, {}), **own}
    earths = _entry(path, "earths", "earths", file["earths"]).places if "earths" in file else base.earths
    return Plate(tables, earths, {**base.words, **file.get("words", {})})


def _entry(path: Path, table: str, key: str, text: object) -> Entry:
    if not isinstance(text, str):
        raise ValueError(f"{path}: {table}.{key} must be a string. A name with a dot in it needs quotation marks.")
    placing, colon, label = text.partition(":")
    if table == "moves" and not colon and not re.match(r"[\d<]", text):
        placing, label = "", text
    entry = Entry(path, key, label.strip())
    for word in placing.split():
        if changed := _with_word(entry, word):
            entry = changed
        else:
            raise ValueError(f"{path}: {table}.{key}: {word!r} is no place, direction or symbol.")
    if table != "moves" and not entry.places:
        raise ValueError(f"{path}: {table}.{key} has no place.")
    return entry


def _with_word(entry: Entry, word: str) -> Entry | None:
    if match := re.fullmatch(rf"(\+)?(?:({_NUMBER}),)?({_NUMBER})", word):
        point = (round(2 * float(match[2] or 0)), round(2 * float(match[3])))
        return replace(entry, step=point) if match[1] else replace(entry, places=(*entry.places, point))
    if word in DIRECTIONS:
        return replace(entry, direction=DIRECTIONS[word])
    if word in SYMBOLS:
        return replace(entry, symbol=word)
    if word.startswith("="):
        return replace(entry, letter=word[1:])
    if word.startswith("<"):
        return replace(entry, coil=word[1:])
    if word == "top":
        return replace(entry, top=True)
    return replace(entry, flip=True) if word == "flip" else None
