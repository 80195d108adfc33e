"""Putting an uploaded timetable onto a line that is being built."""

from itertools import pairwise
from typing import Any

from app.files.table import plain
from app.files.timetable import Listed
from app.scenario.model import Post
from app.scenario.timetable import KINDS, clock_ms
from app.words import BadInput, phrase

GUESSED_KMH = 45
OTHER_NAMES = {
    "express": ("fast", "limited", "schnellzug", "rapide"),
    "goods": ("freight", "mineral", "güterzug", "marchandises"),
    "passenger": ("local", "stopping", "slow", "ordinary", "personenzug", "omnibus", "voyageurs"),
    "light": ("light engine", "engine"),
    "empty": ("ecs", "empty coaches", "empty stock"),
}
KIND_BY_NAME = {plain(name): kind for kind in KINDS for name in (kind, *OTHER_NAMES.get(kind, ()))}

NEW_LINE = phrase("build.new_line", "The posts were taken from the timetable. Their distances are guessed: check them.")
NEW_KINDS = phrase("build.new_kinds", "Trains of a kind that is not known here were made passenger trains.")


def place_trains(posts: list[Post], trains: list[Listed], source: str) -> tuple[dict[str, Any], list[str]]:
    """The scenario's new `posts` and `trains`, and phrase keys for what had to be assumed."""
    notes = []
    named = {str(call["post"]): train.id for train in trains for call in train.calls}
    if all(plain(name) not in _ids(posts) for name in named):
        posts = _line_of(trains)
        notes.append(NEW_LINE)
    ids = _ids(posts)
    for name, train_id in named.items():
        if plain(name) not in ids:
            known = ", ".join(post.name for post in posts)
            raise BadInput(f"{source}: train {train_id} calls at {name[:60]!r}, which is not on the line: {known}.")
    if any(plain(train.kind) not in KIND_BY_NAME for train in trains):
        notes.append(NEW_KINDS)
    placed = [
        {
            "id": train.id,
            "kind": KIND_BY_NAME.get(plain(train.kind), "passenger"),
            "calls": [
                {**{k: v for k, v in call.items() if v}, "post": ids[plain(call["post"])]} for call in train.calls
            ],
        }
        for train in trains
    ]
    return {"posts": [post.model_dump(exclude_defaults=True) for post in posts], "trains": placed}, notes


def _ids(posts: list[Post]) -> dict[str, str]:
    return {plain(word): post.id for post in posts for word in (post.id, post.name)}


def _line_of(trains: list[Listed]) -> list[Post]:
    """The posts of the train that calls at most, as far apart as its times suggest."""
    calls = max(trains, key=lambda train: len(train.calls)).calls
    km = [0.0]
    for near, far in pairwise(calls):
        leaves, comes = near["depart"] or near["arrive"], far["arrive"] or far["depart"]
        hours = (clock_ms(comes) - clock_ms(leaves)) / 3_600_000 if leaves and comes else 0
        km.append(round(km[-1] + min(25, max(1.5, hours * GUESSED_KMH)), 1))
    return [Post(id=f"post-{n + 1}", name=str(call["post"])[:80], km=km[n]) for n, call in enumerate(calls)]
