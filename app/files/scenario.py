"""Scenarios as TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

import tomli_w
from pydantic import ValidationError

from app.files.text import read_text
from app.scenario.model import FORMAT, Scenario
from app.words import BadInput, explain


def read_scenario(path: Path) -> Scenario:
    return parse_scenario(read_text(path), str(path))


def parse_scenario(text: str, source: str = "scenario") -> Scenario:
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise BadInput(f"{source}: its lists or tables are nested too deeply.") from None
    except ValueError as error:
        line = re.search(r"at line (\d+)", str(error))
        raise BadInput(f"{source}:{line[1] if line else text.count(chr(10)) + 1}: not valid TOML: {error}") from None
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise BadInput(f"{source}: it has format {data['format']}, and needs a newer release of Line Clear.")
    try:
        return Scenario.model_validate(data)
    except ValidationError as error:
        raise BadInput(f"{source}:{_line_of(text, error)}: {explain(error)}") from None


def _line_of(text: str, error: ValidationError) -> int:
    """Follow the failing field's path down the file. TOML parsers keep no line numbers, so this is a search."""
    first = error.errors()[0]
    lines, path, at = text.splitlines(), first["loc"], 0
    if not path:
        # An error in how the parts fit together has no field, but names the train or post that it is about.
        named = re.search(r"Train (\S+?):? |'([^']+)'|^(\S+) must", first["msg"].removeprefix("Value error, "))
        quoted = f'"{named[named.lastindex or 0]}"' if named else None
        return next((n for n, line in enumerate(lines, 1) if quoted and quoted in line), 1)
    for step, following in zip(path, (*path[1:], 0), strict=True):
        if isinstance(step, str):
            key = re.escape(step)
            tables = [n for n in range(at, len(lines)) if re.match(rf"\s*\[\[?(\w+\.)*{key}\]", lines[n])]
            fields = [n for n in range(at, len(lines)) if re.search(rf"(^|[\s{{,]){key}\s*=", lines[n])]
            index = following if isinstance(following, int) else 0
            if tables:
                at = tables[min(index, len(tables) - 1)]
            elif fields:
                listed = lines[fields[0]].rstrip().endswith("[") and isinstance(following, int) and len(path) > 1
                at = min(fields[0] + (index + 1 if listed else 0), len(lines) - 1)
    return at + 1


def scenario_data(scenario: Scenario) -> dict[str, Any]:
    return {"format": FORMAT, **scenario.model_dump(mode="json", exclude_defaults=True)}


def write_scenario(scenario: Scenario) -> str:
    return tomli_w.dumps(scenario_data(scenario), multiline_strings=True)
