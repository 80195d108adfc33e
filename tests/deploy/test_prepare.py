"""`scripts/prepare.py`, run from a copy that has nothing to install."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.harness import TOP


@pytest.fixture
def project(tmp_path: Path) -> Path:
    for folder in ("scripts", "requirements"):
        (tmp_path / folder).mkdir()
    shutil.copy(TOP / "scripts" / "prepare.py", tmp_path / "scripts")
    (tmp_path / "requirements" / "run.txt").write_text("pip\n")
    return tmp_path


def prepare(project: Path, first: str = "pass") -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-c", f"import sys; {first}; from prepare import prepare; prepare('run')"]
    environment = {**os.environ, "PIP_NO_INDEX": "1"}
    return subprocess.run(
        command, cwd=project / "scripts", env=environment, capture_output=True, text=True, timeout=120
    )


@pytest.mark.skipif(os.name == "nt", reason="On Windows the interpreter is copied.")
def test_a_half_made_venv_is_mended_with_links_and_so_is_one_whose_python_has_gone(project: Path) -> None:
    folder = project / ".venv" / "bin"
    folder.mkdir(parents=True)
    interpreters = [folder / name for name in ("python", "python3", f"python3.{sys.version_info.minor}")]
    for copy in interpreters:
        copy.write_text("#!/bin/sh\necho 'error while loading shared libraries' >&2\nexit 127\n")
        copy.chmod(0o755)
    (own := folder / "python-tool").touch()
    first = prepare(project)
    assert first.returncode == 0, first.stderr
    assert all(path.is_symlink() for path in interpreters) and own.exists()
    again = prepare(project)
    assert (again.returncode, again.stdout) == (0, "")

    for link in interpreters:
        link.unlink()
        link.symlink_to(project / "gone")
    (other_list := project / ".venv" / "test.installed").touch()
    assert prepare(project).returncode == 0
    assert all(path.exists() for path in interpreters) and not other_list.exists()


def test_a_python_without_ensurepip_is_told_what_to_install(project: Path) -> None:
    result = prepare(project, "sys.modules['ensurepip'] = None")
    assert result.returncode == 1 and "python3-venv" in result.stderr and len(result.stderr.splitlines()) == 1
    assert not (project / ".venv").exists()
