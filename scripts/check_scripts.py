"""Type-check the pages' scripts with `tsc --checkJs --noEmit`.

The scripts that tsconfig.json excludes were written before there was a check. tsc still reads one when a newer script
imports it, and reports on it too, so those reports are left out here.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
TSC = shutil.which("tsc", path=TOP / "node_modules" / ".bin")


def complaints(project: Path) -> list[str]:
    """What tsc has against the checked scripts of the project in this folder."""
    if not TSC:
        return ["tsc is not installed. scripts/test installs it, given Node.js and npm."]
    excluded = json.loads((project / "tsconfig.json").read_text(encoding="utf-8"))["exclude"]
    command = [TSC, "--checkJs", "--noEmit", "--pretty", "false"]
    done = subprocess.run(command, cwd=project, capture_output=True, encoding="utf-8")
    # A report begins with its file, as `static/js/words.js(4,7): error`, and goes on in indented lines.
    reports = [report for report in re.split(r"\n(?=\S)", done.stdout.strip()) if report]
    if done.returncode and not reports:
        return [f"tsc failed with status {done.returncode}. {done.stderr}"]
    return [report for report in reports if report.partition("(")[0] not in excluded]


if __name__ == "__main__":
    sys.exit("\n".join(complaints(TOP)) or 0)
