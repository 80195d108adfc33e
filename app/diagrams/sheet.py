"""A section's wiring diagram, ready for a page to engrave: two posts, and the line between them."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from app.diagrams.plate import Plate
from app.diagrams.post import PostDrawing, letters, shifted
from app.diagrams.wires import Point
from app.mechanisms.fitting import FORE, Spot
from app.mechanisms.plant import Plant

MESH = 20
"""Drawing units to half a square."""
SPAN, STUB, HEAD, FOOT = 11, 5, 3, 1
"""In half squares: the open line, a line that leaves the sheet, and the margins."""


class Sheet:
    """`parts` and `positions` are the plant's names for what is drawn; `picture` refers to them by index."""

    def __init__(self, plate: Plate, plant: Plant, section: int) -> None:
        self.plate, self.plant = plate, plant
        near = Spot(section, FORE)
        self.posts = left, right = [PostDrawing(plate, plant, spot) for spot in (near, near.facing)]
        margins = [STUB if len(post.fittings) > 1 else 1 for post in self.posts]
        left_x = margins[0] - left.xs[0]
        self._origins = {left: left_x, right: left_x + left.xs[-1] + SPAN + right.xs[-1]}
        self._top = min(post.ys[0] for post in self.posts) - HEAD
        self._bottom = max(post.ys[-1] for post in self.posts)
        self.parts = [placed.part.name for post in self.posts for placed in post.parts]
        self.parts += [f"{end.spot.prefix}wire.{end.name}" for post in self.posts for end in post.terminals]
        self.positions = [each.spot.prefix + each.name for post in self.posts for each in post.moving]
        self._letters = letters(plate, list(plant.fittings.values()))
        self.picture: dict[str, Any] = {
            "width": MESH * (self._origins[right] - right.xs[0] + margins[1]),
            "height": MESH * (self._bottom - self._top + FOOT),
            "panels": [panel for post in self.posts for panel in self._panels(post)],
            "parts": [part for post in self.posts for part in self._parts(post)],
            "lines": [line for post in self.posts for line in self._lines(post)],
            "wires": [wire for post in self.posts for wire in self._wires(post)],
            "joints": [self._at(post, at) for post in self.posts for at in _joints(post)],
            "earths": [
                {"at": self._at(post, earth.at), "down": -earth.outward[1]}
                for post in self.posts
                for earth in post.earths
            ],
            "moves": [move for post in self.posts for move in self._moves(post)],
        }

    def _at(self, post: PostDrawing, point: Point) -> Point:
        return MESH * (self._origins[post] + post.spot.side * point[0]), MESH * (point[1] - self._top)

    def _panels(self, post: PostDrawing) -> Iterator[dict[str, Any]]:
        edges = [post.xs[-1], 0, post.xs[0]] if len(post.fittings) > 1 else [post.xs[-1], post.xs[0]]
        for n, fitting in enumerate(post.fittings):
            (x, y), (to_x, _) = sorted(self._at(post, (edge, self._top + HEAD)) for edge in edges[n : n + 2])
            box = [x, y, to_x - x, MESH * (self._bottom - self._top - HEAD)]
            yield {"post": post.spot.post, "toward": fitting.site.spot.toward, "box": box}

    def _parts(self, post: PostDrawing) -> Iterator[dict[str, Any]]:
        side = post.spot.side
        for part, entry, at, along, aside, symbol in post.parts:
            yield {
                "post": post.spot.post,
                "kind": part.kind,
                "symbol": symbol,
                "letter": self._letters[part.name.split(".", 2)[2]] if entry.label and part.kind != "strap" else "",
                "label": entry.label,
                "at": self._at(post, at),
                "along": (side * along[0], along[1]),
                "aside": (side * aside[0], aside[1]),
                "reads": [self.positions.index(name) for name in part.reads if name in self.positions],
            }

    def _lines(self, post: PostDrawing) -> Iterator[dict[str, Any]]:
        """Each is the half of a line wire that runs in to this post; `far` is the terminal at its other end."""
        facing = self.posts[post is self.posts[0]]
        for spot, name, entry, at in post.terminals:
            far_end = (spot.facing, self.plant.fittings[spot].terminals[name])
            far = next((self._at(facing, end.at) for end in facing.terminals if end[:2] == far_end), None)
            yield {
                "post": spot.post,
                "toward": spot.toward,
                "label": entry.label,
                "at": self._at(post, at),
                "far": far,
                "edge": None if far else self._at(post, shifted(at, (-STUB, 0))),
            }

    def _wires(self, post: PostDrawing) -> Iterator[dict[str, Any]]:
        passed = Counter(point for conductor in post.conductors for point in conductor.points[1:-1])
        for points, carries in post.conductors:
            kept: list[tuple[int, ...]] = [self._at(post, points[0])]
            for before, at, after in zip(points, points[1:], points[2:], strict=False):
                if before[0] != after[0] and before[1] != after[1]:
                    kept.append(self._at(post, at))
                elif passed[at] > 1 and before[1] == after[1]:
                    kept.append((*self._at(post, at), 1))  # a third number marks a hop over another conductor
            kept.append(self._at(post, points[-1]))
            yield {"points": kept, "carries": [(self.parts.index(name), sign) for name, sign in carries]}

    def _moves(self, post: PostDrawing) -> Iterator[dict[str, Any]]:
        for name, spot, entry, at, coil in post.moving:
            fitting = self.plant.fittings[spot]
            yield {
                "post": spot.post,
                "label": entry.label if entry else "",
                "phrase": fitting.indications.get(name),
                "words": self.plate.words.get(name, {}),
                "rest": fitting.rest[name],
                "symbol": (entry and entry.symbol) or "lever",
                "at": at and self._at(post, at),
                "coil": self.parts.index(coil) if coil in self.parts else None,
            }


def _joints(post: PostDrawing) -> list[Point]:
    meeting = Counter(at for conductor in post.conductors for at in (conductor.points[0], conductor.points[-1]))
    meeting.update(pin.at for net in post.nets for pin in net.pins)
    return [at for at, count in meeting.items() if count > 2]


@lru_cache(maxsize=128)
def sheet(plate: Plate, plant: Plant, section: int) -> Sheet:
    return Sheet(plate, plant, section)
