"""Class lists: a column of names, or one each for given names and surnames."""

from app.files.table import Cell, as_text, grids, read_table
from app.words import BadInput

MOST_STUDENTS = 200
LONGEST_NAME = 60
HEADINGS = {
    "name": ("name", "names", "nom"),
    "whole": ("full name", "student", "students", "student name", "pupil", "schüler", "schülerin", "élève", "élèves"),
    "given": ("first name", "given name", "forename", "first", "vorname", "prénom"),
    "family": ("last name", "surname", "family name", "last", "nachname", "familienname", "nom de famille"),
}


def parse_class_list(data: bytes, source: str) -> list[str]:
    """Without a header, the file must be one name a line."""
    rows = read_table(data, source, HEADINGS, bool)
    names = _bare(data, source) if rows is None else [(row.line, _name(row.cells)) for row in rows]
    for line, name in names:
        if not 0 < len(name) <= LONGEST_NAME:
            raise BadInput(f"{source}:{line}: a row needs a name, of at most {LONGEST_NAME} characters.")
    if not 0 < len(names) <= MOST_STUDENTS:
        raise BadInput(f"{source}: it has {len(names)} names, and a class has from 1 to {MOST_STUDENTS}.")
    return [name for _, name in names]


def _name(cells: dict[str, Cell]) -> str:
    """Beside a column of given names, "Name" and "Nom" mean the surname."""
    parts = {column: as_text(cell) for column, cell in cells.items()}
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
