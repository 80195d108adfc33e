"""Makes `.venv` with the pinned versions, for `run` and `test`. It needs nothing but Python."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
VENV = TOP / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / "python")


def prepare(name: str) -> None:
    """Install `requirements/NAME.txt`, unless that very list has been installed already."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit(f"Line Clear needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    pins, stamp = TOP / "requirements" / f"{name}.txt", VENV / f"{name}.installed"
    wanted = hashlib.sha256(pins.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing what Line Clear needs into {VENV}. This happens once.", flush=True)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True)
    if subprocess.call([PYTHON, "-m", "pip", "install", "-qq", "--disable-pip-version-check", "-r", str(pins)]):
        sys.exit("The installation failed. The lines above say why.")
    stamp.write_text(wanted)
