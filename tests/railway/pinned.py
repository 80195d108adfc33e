"""The digest of every bundled scenario's run. After a change that is meant: `python -m tests.railway.pinned`."""

import json
from pathlib import Path

from app.railway.simulate import simulate
from app.scenarios import bundled

PINS = Path(__file__).with_name("pinned.json")


def read_pins():
    return json.loads(PINS.read_text())


if __name__ == "__main__":
    before = read_pins() if PINS.exists() else {}
    pins = {scenario.id: simulate(scenario) for scenario in bundled()}
    lines = [f"  {json.dumps(name)}: {json.dumps(pins[name])}" for name in sorted(pins)]
    PINS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(
        "Changed:", ", ".join(name for name in sorted({*before, *pins}) if before.get(name) != pins.get(name)) or "none"
    )
