"""A self-starting Morse inker in a closed circuit: it writes while the current is broken."""

from collections.abc import Callable
from dataclasses import dataclass

from app.mechanisms.works import Works

DOT_MS, DASH_MS, SPACE_MS = 100, 350, 130
LONGEST_DOT_MS = 200
RUNS_ON_MS = 3000
"""The clockwork stops by itself this long after the last mark."""

MARKS_IN_SIGHT = 48


@dataclass(frozen=True)
class Inker:
    """Writes `marks`: dots, dashes, and a space after each run that `read` can make sense of.

    `held` is the armature, and `moved_ms` when it last moved. `message` keeps the last reading, which `tape`
    shows whenever the wheel is off the paper. Only one inker of a post is `audible`.
    """

    read: Callable[[str], str | None]
    held: str
    audible: bool

    def __call__(self, works: Works) -> None:
        writing = not works[self.held]
        if writing == (works["tape"] == "running"):
            return
        lasted_ms, marks = works.at_ms - int(works["moved_ms"]), str(works["marks"])
        works["moved_ms"] = works.at_ms
        if writing:
            works["tape"] = "running"
            if marks[-1:] in ("", " ") or not 0 <= lasted_ms <= RUNS_ON_MS:
                works.strike()
            return
        dash = lasted_ms > LONGEST_DOT_MS
        marks += "-" if dash else "."
        if self.audible:
            works.sound("dash" if dash else "dot")
        if message := self.read(marks):
            works["message"] = message
            marks += " "
        works["marks"], works["tape"] = marks[-MARKS_IN_SIGHT:], works["message"]
