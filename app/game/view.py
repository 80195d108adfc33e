"""The one filter: what a viewer may know. Snapshots, live and missed events, and wiring diagrams all pass through it.

Who is sent each type of event is declared in `app.protocol.events`.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from app.game.picture import Picture
from app.protocol.declaring import Audience
from app.protocol.events import EVENTS, CollisionEvent, Event, TrainEvent, post_of
from app.protocol.server_messages import Snapshot, Wiring

_AUDIENCES = {name: declared.seen_by for name, declared in EVENTS.items()}
_SENT_TO_NOBODY = {name for name, audience in _AUDIENCES.items() if audience is Audience.NOBODY}


class View(NamedTuple):
    """What one post can know, or with no post the whole line."""

    post: str | None = None
    coach: bool = True
    captions: bool = True
    wiring: bool = True

    def of(self, events: Iterable[Event]) -> list[Event]:
        if self.post is None:
            return [event for event in events if event["type"] not in _SENT_TO_NOBODY]
        return [seen for event in events if (seen := self._from_post(self.post, event))]

    def opens_case_at(self, post: str | None) -> bool:
        return self.wiring and self.post in (None, post)

    def of_wiring(self, messages: Iterable[Wiring]) -> list[Wiring]:
        return [message for message in messages if self.opens_case_at(message["post"])]

    def _from_post(self, post: str, event: Event) -> Event | None:
        """The event as this post is sent it, if at all. A type that is not declared is hidden."""
        match _AUDIENCES.get(event["type"]):
            case Audience.OWN_POST if post_of(event) == post:
                return event if self.captions else _without_caption(event)
            case Audience.COACHED if post_of(event) == post and (self.coach or event.get("hint")):
                return event
            case Audience.IN_SIGHT if event["type"] == "train":
                return _train_from(post, event)
            case Audience.IN_SIGHT if event["type"] == "collision":
                return _collision_from(post, event)
            case Audience.BOTH_ENDS if post in (event.get("post"), event.get("toward")):
                return event
            case Audience.EVERY_SEAT:
                return event
        return None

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


def _train_from(post: str, train: TrainEvent) -> TrainEvent | None:
    """A post is not told who else can see a train, nor where one is going that it has lost sight of."""
    if post in train["near"]:
        return {**train, "near": [post], "lost_to": []}
    if post in train["lost_to"]:
        return {**train, "near": [], "lost_to": [post], "state": "gone", "legs": train["legs"][:1]}
    return None


def _collision_from(post: str, collision: CollisionEvent) -> CollisionEvent | None:
    return {**collision, "near": [post]} if post in collision["near"] else None


def view_from(picture: Picture, role: str, post: str | None) -> View:
    """The view of a seat, a host or a spectator, under the room's present settings."""
    settings = picture.settings
    if post is None:
        # A diagram shows the present moment, which a delayed spectator must not see.
        return View(wiring=not (role == "watch" and settings["delay_s"]))
    coach = picture.seat(post)["coach"] if settings["coach"] == "choice" else settings["coach"] == "on"
    return View(post, coach, settings["captions"], settings["wiring"])
