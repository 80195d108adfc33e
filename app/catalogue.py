"""Every English message that wants translating. `python -m app.catalogue` brings the catalogues up to date."""

import ast
import html
import json
import re
from collections.abc import Iterator
from importlib import import_module
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import jinja2
from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po
from jinja2.ext import extract_from_ast

from app.diagrams.plate import plate_of
from app.locales import FOLDER, IN_BROWSER, LANGUAGES, catalogue
from app.paths import STATIC, TEMPLATES
from app.scenarios import FILES, find_scenario
from app.systems import REGISTRY
from app.words import PHRASES

PACKAGE = Path(__file__).parent


class Source(NamedTuple):
    english: str
    path: Path
    in_browser: bool = False


def sources() -> Iterator[Source]:
    found = (*_phrases(), *_templates(), *_scripts(), *_systems(), *_scenarios())
    return (source for source in found if re.search(r"[A-Za-z]", re.sub(r"\{\w+\}", "", source.english)))


def _phrases() -> Iterator[Source]:
    import_module("app.web.app")
    homes: dict[object, Path] = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant):
                homes.setdefault(node.value, path)
    for key, english in PHRASES.items():
        yield Source(english, homes.get(english) or homes.get(key) or PACKAGE)


def _templates() -> Iterator[Source]:
    for path in sorted(TEMPLATES.rglob("*.html")):
        tree = jinja2.Environment().parse(path.read_text(encoding="utf-8"))
        for _, _, arguments in extract_from_ast(tree, ["_"]):
            if english := arguments[0] if isinstance(arguments, tuple) else arguments:
                yield Source(english, path)


def _scripts() -> Iterator[Source]:
    for path in sorted((STATIC / "js").rglob("*.js")):
        for _, literal in re.findall(r"""\bt\(\s*(["'])((?:\\.|(?!\1).)*)\1""", path.read_text(encoding="utf-8")):
            yield Source(json.loads('"' + re.sub(r'(?<!\\)"', r'\\"', literal) + '"'), path, True)
    for path in sorted((STATIC / "instruments").glob("*.svg")):
        for value in re.findall(r'data-(?:meaning|label|title)="([^"]+)"', path.read_text(encoding="utf-8")):
            yield Source(html.unescape(value), path, True)


def _systems() -> Iterator[Source]:
    for system in REGISTRY.values():
        page = system.folder / "about.toml"
        yield Source(system.about.name, page, True)
        yield from (
            Source(english, page) for english in (system.about.inventor, system.about.country, *system.about.prose())
        )
        for english in plate_of(system).prose():
            yield Source(english, system.folder / system.plate, True)


def _scenarios() -> Iterator[Source]:
    for scenario_id, path in FILES.items():
        scenario = find_scenario(scenario_id)
        shown = [scenario.title, scenario.summary, scenario.briefing]
        if lesson := scenario.lesson:
            shown += [lesson.aim, lesson.question.text, *lesson.question.choices, lesson.question.why]
            shown += [step.say for steps in lesson.steps.values() for step in steps]
        yield from (Source(english, path, True) for english in shown)
        yield Source(scenario.afterwards, path)


def fresh_catalogue(language: str) -> Catalog:
    """Today's English, with whatever translations the present catalogue has for it."""
    fresh = Catalog(locale=language)
    for english, path, in_browser in sources():
        known = catalogue(language).get(english)
        place = path.resolve().relative_to(PACKAGE.resolve().parent).as_posix()
        message = fresh.get(english) or fresh.add(english, known.string if known else "", [(place, 0)])
        message.flags.clear()
        message.auto_comments = [IN_BROWSER] if in_browser else message.auto_comments
    return fresh


def main() -> None:
    for language in (each for each in LANGUAGES if each != "en"):
        fresh = fresh_catalogue(language)
        write_po(out := BytesIO(), fresh, width=0, include_lineno=False, omit_header=True)
        head = f'# The translations are model-made.\nmsgid ""\nmsgstr ""\n"Language: {language}\\n"\n'
        head += '"Content-Type: text/plain; charset=utf-8\\n"\n\n'
        (FOLDER / language / "messages.po").write_bytes(head.encode() + out.getvalue().rstrip() + b"\n")
        for message in fresh:
            if message.id and not message.string:
                print(f"{language}: {message.locations[0][0]}: {message.id}")


if __name__ == "__main__":
    main()
