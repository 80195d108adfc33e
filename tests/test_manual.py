"""The manual's examples work, and its links and tables match the product."""

import re

from app.files.scenario import parse_scenario
from app.files.timetable import parse_timetable
from app.railway.simulate import simulate
from app.settings import Settings
from app.study.drill import run_drill
from tests.support.harness import TOP

PAGES = {path: path.read_text(encoding="utf-8") for path in (TOP / "README.md", *(TOP / "docs").glob("*.md"))}


def page(name):
    return PAGES[TOP / "docs" / f"{name}.md"]


def example(language):
    return re.search(rf"```{language}\n(.*?)```", page("scenarios"), re.S)[1]


def test_the_examples():
    assert simulate(parse_scenario(example("toml")))["arrived"] == 1
    assert [train.id for train in parse_timetable(example("csv").encode(), "example")] == ["007"]
    assert run_drill(example("drill")) == []


def test_every_link_leads_somewhere():
    links = [path.parent / link for path, text in PAGES.items() for link in re.findall(r"\]\(([\w/.-]+)[#)]", text)]
    assert links and [link for link in links if not link.exists()] == []


def test_every_setting_is_described():
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in page("server")] == []
