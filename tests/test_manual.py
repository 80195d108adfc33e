"""The manual's examples work, and its links and tables match the product."""

import re
import tomllib

from app.files.scenario import parse_scenario
from app.files.timetable import parse_timetable
from app.railway.simulate import simulate
from app.settings import Settings
from app.study.drill import run_drill
from tests.support.harness import TOP

PAGES = {path: path.read_text(encoding="utf-8") for path in (*TOP.glob("*.md"), *(TOP / "docs").glob("*.md"))}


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


def test_every_link_to_a_heading_finds_it():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([\w/.-]*)#([\w-]+)\)", text):
            headings = re.findall(r"^#+ (.*)", PAGES[(path.parent / file).resolve() if file else path], re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], path.name


def test_every_setting_is_described():
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in page("server")] == []


def test_every_file_that_is_named_exists():
    """A name with capitals or a wildcard is a pattern, and is passed over."""
    named = re.findall(r"`((?:app|tests|static|templates|scripts)/[a-z0-9_/.-]*)`", "".join(PAGES.values()))
    assert len(named) > 50 and [name for name in named if not (TOP / name).exists()] == []


def test_each_step_of_the_bell_stroke_names_a_function_that_its_file_has():
    steps = re.findall(r"^\d+\. `([\w/.]+)`[^`]*`([#\w]+)`", PAGES[TOP / "CONTRIBUTING.md"], re.M)
    assert len(steps) == 25
    assert [
        (file, name) for file, name in steps if not re.search(rf"{name}[(: ]", (TOP / file).read_text("utf-8"))
    ] == []


def test_the_table_of_folders_is_the_order_that_import_linter_holds():
    rows = {}
    for number, folder in re.findall(r"^\| (\d+) \| `(\w+)` \|", page("architecture"), re.M):
        rows.setdefault(number, set()).add(folder)
    [layers] = [
        contract["layers"]
        for contract in tomllib.loads((TOP / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["contracts"]
        if contract["type"] == "layers"
    ]
    packages = {path.parent.name for path in TOP.glob("app/*/__init__.py")} - {"locales"}
    held = [set(layer.split(" | ")) & packages for layer in reversed(layers)]
    assert list(rows.values()) == [layer for layer in held if layer]
