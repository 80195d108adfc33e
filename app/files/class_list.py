"""Class lists: a column of names, or one each for given names and surnames."""

import re

from app.files.table import OLD_EXCEL, ZIP, Cell, as_text, grids, read_table
from app.files.text import MOST_BYTES, decode
from app.words import BadInput

MOST_STUDENTS = 200
LONGEST_NAME = 60
HEADINGS = {
    "name": ("name", "names", "nom"),
    "whole": ("full name", "student", "students", "student name", "pupil", "schüler", "schülerin", "élève", "élèves"),
    "given": ("first name", "given name", "forename", "first", "vorname", "prénom"),
    "family": ("last name", "surname", "family name", "last", "nachname", "familienname", "nom de famille"),
}
FENCE = re.compile(r"(`{3,}|~{3,})\s*[\w-]*[,;]*")
RULE_OR_TITLE = re.compile(r"[-=_*+|:,;\s]*|#{1,6} [^\W\d][^,;\t|]*")
BULLET = re.compile(r"^\s*([-*+•–]|\d{1,3}[.)])\s+(?=\w)")
NUMBER_SIGN = re.compile(r'^([|"\s]*)#(?=["\s]*[;|\t])')
"""Headings are compared without punctuation, so "#;Name" would pass for the heading of a single column."""


def parse_class_list(data: bytes, source: str) -> list[str]:
    """Without a header, the file must be one name a line."""
    if len(data) <= MOST_BYTES and not data.startswith((ZIP, OLD_EXCEL)):
        data = _without_markup(decode(data, source)).encode()
    rows = read_table(data, source, HEADINGS, bool)
    names = _bare(data, source) if rows is None else [(row.line, _name(row.cells)) for row in rows]
    for line, name in names:
        if not 0 < len(name) <= LONGEST_NAME:
            raise BadInput(f"{source}:{line}: a row needs a name, of at most {LONGEST_NAME} characters.")
    if not 0 < len(names) <= MOST_STUDENTS:
        raise BadInput(f"{source}: it has {len(names)} names, and a class has from 1 to {MOST_STUDENTS}.")
    return [name for _, name in names]


def _without_markup(text: str) -> str:
    """A list pasted from a chat or a document. What is left out becomes an empty line, so that errors count rightly."""
    lines = text.split("\n")
    fences = {n for n, line in enumerate(lines) if FENCE.fullmatch(line.strip())}
    # Around a closed fence there is only talk. A lone one does not say on which side the list is.
    closed = bool(fences) and len(fences) % 2 == 0
    kept, inside = [], False
    for n, line in enumerate(lines):
        inside ^= n in fences
        left_out = n in fences or (closed and not inside) or RULE_OR_TITLE.fullmatch(line.strip())
        kept.append("" if left_out else NUMBER_SIGN.sub(r"\1No", BULLET.sub("", line)))
    return "\n".join(kept)


def _name(cells: dict[str, Cell]) -> str:
    """Beside a column of given names, "Name" and "Nom" mean the surname."""
    parts = {column: as_text(cell).strip(",;| ") for column, cell in cells.items()}
    if "given" in parts or "family" in parts:
        given, family = (parts.get(column, parts.get("name", "")) for column in ("given", "family"))
        return f"{given} {family}".strip()
    return parts.get("name") or parts.get("whole", "")


def _bare(data: bytes, source: str) -> list[tuple[int, str]]:
    for grid in grids(data, source):
        rows = [(line, [as_text(cell) for cell in cells if cell != ""]) for line, cells in grid]
        if crowded := next((line for line, cells in rows if len(cells) > 2 or "@" in str(cells)), None):
            raise BadInput(f"{source}:{crowded}: there is more here than a name. Head the column of names “name”.")
        if rows:
            return [(line, ", ".join(cells).strip(",;| ").replace(";", " ")) for line, cells in rows]
    return []
