"""The table in docs/systems.md agrees with the registry."""

import re

from app.scenarios import shifts
from app.systems import by_year
from tests.support.harness import TOP


def test_every_system_has_its_row():
    page = (TOP / "docs" / "systems.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w-]+)` \| (\d{4}) \| .+ \| (\w+) \| (.+) \|$", page, re.MULTILINE)
    assert [(name, int(year), basis, set(re.findall(r"`(.+?)`", lines))) for name, year, basis, lines in rows] == [
        (system.id, system.about.year, system.about.basis, {each.id for each in shifts() if each.system == system.id})
        for system in by_year()
    ]
