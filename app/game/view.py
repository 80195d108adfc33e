"""The one filter: what a post could know. Snapshots, live events and missed events all pass through it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from app.game.picture import Picture
from app.railway.journal import Event

EVERYONE = frozenset({"clock", "seat", "settings", "notice", "finished", "sequel"})
OWN_POST = frozenset(
    {"current", "bell", "sound", "heard", "shown", "worked", "locked", "said", "told", "order", "card"}
    | {"left", "arrived", "called", "whistle", "overran", "detonation", "step", "answered"}
)
COACHED = frozenset({"advice", "breach"})


class View(NamedTuple):
    """With no post, the whole line. A seat is shown only the types named here, so a new type starts hidden."""

    post: str | None = None
    coach: bool = True
    captions: bool = True

    def of(self, events: Iterable[Event]) -> list[Event]:
        if self.post is None:
            return [event for event in events if event["type"] != "input"]
        return [seen for event in events if (seen := self._at_post(event))]

    def _at_post(self, event: Event) -> Event | None:
        type_, post = event["type"], self.post
        if type_ in OWN_POST:
            if event["post"] != post:
                return None
            if type_ == "heard" and not self.captions:
                return {field: value for field, value in event.items() if field != "meaning"}
            return event
        if type_ in COACHED:
            return event if event["post"] == post and (self.coach or event.get("hint")) else None
        if type_ == "talk":
            return event if post in (event["post"], event["toward"]) else None
        if type_ == "collision":
            return {**event, "near": [post]} if post in event["near"] else None
        if type_ == "train":
            if post in event["near"]:
                return {**event, "near": [post], "lost_to": []}
            if post in event["lost_to"]:
                return {**event, "near": [], "lost_to": [post], "state": "gone", "legs": event["legs"][:1]}
        return event if type_ in EVERYONE else None

    def snapshot(self, picture: Picture, role: str, layout: dict[str, Any], now_ms: int) -> dict[str, Any]:
        saved = picture.save()
        return {
            "type": "snapshot",
            "seq": picture.seq,
            "now": now_ms,
            "w": picture.w,
            "role": role,
            "post": self.post,
            "layout": layout,
            "events": [event for event in self.of(saved["events"]) if event.get("state") != "gone"],
            "register": self.of(saved["register"]),
        }


def view_from(picture: Picture, post: str | None) -> View:
    if post is None:
        return View()
    settings = picture.get("settings")
    coach = picture.get("seat", post)["coach"] if settings["coach"] == "choice" else settings["coach"] == "on"
    return View(post, coach, settings["captions"])
