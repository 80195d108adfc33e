from pathlib import Path

import pytest

from app.files.text import read_text
from app.study.drill import run_drill

DRILLS = sorted((Path(__file__).parents[1] / "drills").rglob("*.drill"))


@pytest.mark.parametrize("path", DRILLS, ids=lambda path: path.stem)
def test_drill(path):
    text = read_text(path)
    assert "expect" in text or "refused" in text
    assert run_drill(text, path.name) == []
