"""Sentences by key. The log stores the key, so that each reader can be given his own language."""

from pydantic import ValidationError

PHRASES: dict[str, str] = {}


def phrase(key: str, text: str) -> str:
    """File an English sentence under `key`, and return the key. `{name}` marks a blank to fill."""
    if PHRASES.setdefault(key, text) != text:
        raise ValueError(f"The phrase key {key!r} is used for two different sentences.")
    return key


class _Blanks(dict[str, object]):
    def __missing__(self, name: str) -> str:
        return "…"


def say(key: str, /, **blanks: object) -> str:
    """The English for a key. A key that this release does not know stands for itself."""
    return PHRASES[key].format_map(_Blanks(blanks)) if key in PHRASES else key


class BadInput(ValueError):
    """Something a person wrote or sent is wrong. The message names the cause and is fit to show."""


def explain(error: ValidationError) -> str:
    """The first thing wrong, with the field where it is. Entries of a list are counted from 1."""
    first = error.errors(include_url=False, include_input=False)[0]
    # Pydantic adds a step for each member of a union that it tried; those hold brackets, or name a type.
    steps = [s for s in first["loc"] if "[" not in str(s) and s not in ("bool", "int", "str", "constrained-int")]
    field = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:40]}" for step in steps).lstrip(".")
    cause = {
        "extra_forbidden": "there is no such field",
        "missing": "this field is needed",
        "string_pattern_mismatch": "it holds a character that is not allowed here, or is empty or too long",
    }.get(first["type"], first["msg"].removeprefix("Value error, "))
    return f"{field}: {cause}" if field else cause
