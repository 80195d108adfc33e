"""The one place where bytes from outside become text."""

import codecs
import unicodedata
from pathlib import Path

from charset_normalizer import from_bytes

from app.words import BadInput

MOST_BYTES = 8_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_OTHERS = (*(f"cp{page}" for page in range(1250, 1258)), "cp932", "gb18030", "cp949", "big5")
SURE = 0.1
"""How like some language a guess must read. Below it the file is refused, which is better than wrong names."""


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror or error}.") from None
    if len(data) > most:
        raise BadInput(f"{path}: the file is larger than {most // 1_000_000} MB.")
    return data


def decode(data: bytes, source: str) -> str:
    """Text with plain line ends, whatever encoding it was saved in."""
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(f"{source}:{line}: the encoding is damaged here, or cannot be told. Save it as UTF-8.") from None
    if "\0" in text:
        raise BadInput(f"{source}: this is not a text file, or its encoding is damaged. Save it as UTF-8.")
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # A few bad bytes among sound sequences are damage to UTF-8, and no sign of another encoding.
    text = data.decode("utf-8", errors="replace")
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - bad
    return _code_page(data) if 2 * bad > sound else "utf-8"


def _code_page(data: bytes) -> str:
    """Short lists give a detector too little to go on, so a Western page is taken if it makes plain words."""
    sample = data[:200_000]
    for encoding in _WESTERN:
        if _reads_well(sample.decode(encoding, errors="replace")):
            return encoding
    best = from_bytes(sample, cp_isolation=list(_OTHERS)).best()
    return best.encoding if best and best.coherence >= SURE else "utf-8"


def _reads_well(text: str) -> bool:
    accents = 0
    for before, letter, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if letter.isascii():
            accents = 0
            continue
        accents += 1
        if letter.isalpha():
            misplaced = letter.isupper() and (before.islower() or (before.isalpha() and after.islower()))
            odd = letter in "ƒˆªºµ" or accents > 2 or misplaced
        else:
            odd = letter not in "’–—\xa0" and ((before.isalpha() and after.isalpha()) or letter not in "‘“”„«»€°…·§")
        if odd:
            return False
    return True


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))
