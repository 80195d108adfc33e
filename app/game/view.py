"""The one filter: what a viewer may know. Snapshots, live and missed events, and wiring diagrams all pass through it.

Who is sent each type of event is declared in `app.protocol.events`.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from app.game.picture import Picture
from app.protocol.declaring import Audience
from app.protocol.events import EVENTS, Event
from app.protocol.server_messages import Snapshot, Wiring


def _types_for(audience: Audience) -> set[str]:
    return {name for name, declared in EVENTS.items() if declared.seen_by is audience}


_NOBODY, _EVERY_SEAT = _types_for(Audience.NOBODY), _types_for(Audience.EVERY_SEAT)
_OWN_POST, _COACHED = _types_for(Audience.OWN_POST), _types_for(Audience.COACHED)
_BOTH_ENDS, _IN_SIGHT = _types_for(Audience.BOTH_ENDS), _types_for(Audience.IN_SIGHT)


class View(NamedTuple):
    """What one post can know, or with no post the whole line."""

    post: str | None = None
    coach: bool = True
    captions: bool = True
    wiring: bool = True

    def of(self, events: Iterable[Event]) -> list[Event]:
        if self.post is None:
            return [event for event in events if event["type"] not in _NOBODY]
        return [seen for event in events if (seen := self._from_post(self.post, event))]

    def opens_case_at(self, post: str | None) -> bool:
        return self.wiring and self.post in (None, post)

    def of_wiring(self, messages: Iterable[Wiring]) -> list[Wiring]:
        return [message for message in messages if self.opens_case_at(message["post"])]

    def _from_post(self, post: str, event: Event) -> Event | None:
        """The event as this post is sent it, if at all. A type that is not declared is hidden."""
        type_ = event["type"]
        if type_ in _OWN_POST:
            if event.get("post") != post:
                return None
            return event if self.captions else _without_caption(event)
        if type_ in _COACHED:
            return event if event.get("post") == post and (self.coach or event.get("hint")) else None
        if type_ in _BOTH_ENDS:
            return event if post in (event.get("post"), event.get("toward")) else None
        if type_ in _IN_SIGHT:
            return _as_seen_from(post, event)
        return event if type_ in _EVERY_SEAT else None

    def snapshot(self, picture: Picture, role: str, layout: dict[str, Any], now_ms: int) -> Snapshot:
        saved = picture.save()
        return Snapshot(
            type="snapshot",
            seq=picture.seq,
            now=now_ms,
            w=picture.w,
            role=role,
            post=self.post,
            layout=layout,
            events=[event for event in self.of(saved["events"]) if event.get("state") != "gone"],
            register=self.of(saved["register"]),
        )


def _without_caption(event: Event) -> Event:
    if event["type"] != "heard":
        return event
    bare = event.copy()
    bare.pop("meaning", None)
    return bare


def _as_seen_from(post: str, event: Event) -> Event | None:
    """A post is not told who else can see something, nor where a train is going that it has lost sight of."""
    if event["type"] == "collision" and post in event["near"]:
        return event | {"near": [post]}
    if event["type"] == "train" and post in event["near"]:
        return event | {"near": [post], "lost_to": []}
    if event["type"] == "train" and post in event["lost_to"]:
        return event | {"near": [], "lost_to": [post], "state": "gone", "legs": event["legs"][:1]}
    return None


def view_from(picture: Picture, role: str, post: str | None) -> View:
    """The view of a seat, a host or a spectator, under the room's present settings."""
    settings = picture.settings
    if post is None:
        # A diagram shows the present moment, which a delayed spectator must not see.
        return View(wiring=not (role == "watch" and settings["delay_s"]))
    coach = picture.seat(post)["coach"] if settings["coach"] == "choice" else settings["coach"] == "on"
    return View(post, coach, settings["captions"], settings["wiring"])
