"""Tables as people really save them: CSV, TSV or xlsx, with whatever lies above the header."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from itertools import islice
from typing import Any, NamedTuple

from app.files.text import MOST_BYTES, decode
from app.words import BadInput

MOST_ROWS = 200_000
MOST_COLUMNS = 100
MOST_UNPACKED = 100_000_000
MOST_TITLE_ROWS = 50
SEPARATORS = ",;\t|"
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Cell = str | float | time | date | timedelta
"""Empty is the empty string. Only a spreadsheet gives anything but text."""
Grid = Iterator[tuple[int, list[Cell]]]


class Row(NamedTuple):
    line: int
    cells: dict[str, Cell]


def plain(text: object) -> str:
    """For comparing names: no case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(text)).casefold())


def as_text(cell: Cell) -> str:
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)


def read_table(
    data: bytes, source: str, headings: Mapping[str, Sequence[str]], enough: Callable[[set[str]], bool]
) -> list[Row] | None:
    """The rows under the first header whose columns are `enough`, or None if there is no such header.

    `headings` gives, for each column, the words that may head it.
    """
    names = {plain(word): column for column, words in headings.items() for word in words}
    best: tuple[dict[int, str], list[Cell], Grid] | None = None
    for grid in grids(data, source):
        for line, cells in islice(grid, MOST_TITLE_ROWS):
            found = {n: names[plain(cell)] for n, cell in enumerate(cells) if plain(cell) in names}
            if enough(set(found.values())):
                if len(set(found.values())) < len(found):
                    raise BadInput(f"{source}:{line}: two columns of the header mean the same thing.")
                if not best or len(found) > len(best[0]):
                    best = found, cells, grid
                break
    return list(_rows(*best, source)) if best else None


def _rows(columns: dict[int, str], header: list[Cell], grid: Grid, source: str) -> Iterator[Row]:
    for line, cells in grid:
        if any(cell != "" for cell in cells[len(header) :]):
            raise BadInput(f"{source}:{line}: the row has more cells than the header. Is a separator unquoted?")
        if any(n >= len(cells) or plain(cells[n]) != plain(header[n]) for n in columns):
            yield Row(line, {column: cells[n] if n < len(cells) else "" for n, column in columns.items()})


def grids(data: bytes, source: str) -> Iterator[Grid]:
    """Each way of reading the file: its sheets, or its text by each separator. Empty rows are left out."""
    if len(data) > MOST_BYTES:
        raise BadInput(f"{source}: the file is larger than {MOST_BYTES // 1_000_000} MB.")
    if data.startswith(OLD_EXCEL):
        raise BadInput(f"{source}: this is an old .xls file, or one with a password. Save it as .xlsx or CSV.")
    if data.startswith(ZIP):
        yield from (_tidied(iter(sheet), source) for sheet in _sheets(data, source))
    else:
        text = decode(data, source)
        yield from (_tidied(_separated(text, separator, source), source) for separator in SEPARATORS)


def _tidied(grid: Grid, source: str) -> Grid:
    for line, cells in grid:
        if line > MOST_ROWS:
            raise BadInput(f"{source}:{line}: a table has at most {MOST_ROWS} rows.")
        tidy = [_tidy(cell) if isinstance(cell, str) else cell for cell in cells]
        if any(cell != "" for cell in tidy):
            yield line, tidy


def _tidy(text: str) -> str:
    """Spreadsheets are told to keep `007` as text by writing `="007"`."""
    text = " ".join(unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text)).split())
    return kept[1] if (kept := re.fullmatch(r'="(.*)"', text)) else text


def _separated(text: str, separator: str, source: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num - line > 5:
                raise BadInput(f"{source}:{line}: a quotation mark is opened here and not closed.")
            yield line, list(cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise BadInput(f"{source}:{line}: the row cannot be read: {error}.") from None


def open_zip(data: bytes, source: str, most_unpacked: int) -> zipfile.ZipFile:
    """Python reads no more of a member than its stated size, so the sum of those bounds the work."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise BadInput(f"{source}: the file is damaged or cut short, or is not a zip file.") from None
    if sum(member.file_size for member in archive.infolist()) > most_unpacked:
        raise BadInput(f"{source}: unpacked it is larger than {most_unpacked // 1_000_000} MB.")
    return archive


def _sheets(data: bytes, source: str) -> list[list[tuple[int, list[Cell]]]]:
    import openpyxl  # It is slow to load, and most files are text.

    open_zip(data, source, MOST_UNPACKED)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [list(_sheet(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except MemoryError:
        raise
    except Exception:  # A damaged workbook can fail in any of the library's parsers.
        raise BadInput(f"{source}: this is not an xlsx workbook, or it is damaged. Save it as .xlsx or CSV.") from None


def _sheet(sheet: Any) -> Grid:
    sheet.reset_dimensions()
    for line, row in enumerate(islice(sheet.iter_rows(), MOST_ROWS + 1), 1):
        if any(cell.value is not None for cell in row):
            yield line, [_cell(cell) for cell in row[:MOST_COLUMNS]]


def _cell(cell: Any) -> Cell:
    value: Cell | None = cell.value
    if isinstance(value, int | float):
        # A number formatted as 000 shows its leading zeros, and its author means them.
        padded = re.fullmatch("00+", cell.number_format or "") and value == int(value)
        return f"{value:0{len(cell.number_format)}.0f}" if padded else float(value)
    return "" if value is None else value
