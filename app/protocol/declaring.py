"""How an event is declared: who is sent it, how long it is kept in view, and which readers of the log heed it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TypeVar, get_args, get_type_hints


class Audience(Enum):
    """Which seats are sent an event. The values are the words of the manual's table."""

    NOBODY = "nobody"
    """Not even the host or a spectator, who are sent every other kind."""
    NO_SEAT = "none"
    EVERY_SEAT = "all"
    OWN_POST = "its post"
    COACHED = "its post, if coached"
    BOTH_ENDS = "both ends"
    IN_SIGHT = "those in sight"
    """The posts in its field `near`. `View` must also be taught what such an event may show to one of them."""


class Kept(Enum):
    """What a picture of the run does with an event that does not hold."""

    IN_REGISTER = "register"
    """It joins the latest history of its post."""
    IN_LOG_ONLY = "no"
    """It is sent as it happens, and no snapshot has it."""


@dataclass(frozen=True)
class Holds:
    """The event says how something stands, until the next of its type that has the same values in `by`."""

    by: tuple[str, ...] = ()
    through_takeover: bool = False
    """It is about the railway and not the room, so it still holds in a run that is taken over."""


@dataclass(frozen=True)
class Declaration:
    name: str
    """The value of its field `type`."""
    shape: type
    """Its `TypedDict`."""
    seen_by: Audience
    kept: Holds | Kept
    stirs: bool
    is_moment: bool
    is_evidence: bool
    compared: tuple[str, ...]


Shape = TypeVar("Shape", bound=type)
DECLARED: dict[str, Declaration] = {}
"""Filled as `app.protocol.events` is imported. Read it there, as `EVENTS`."""


def event(
    seen_by: Audience,
    kept: Holds | Kept,
    *,
    stirs: bool = False,
    is_moment: bool = False,
    is_evidence: bool = False,
    compared: tuple[str, ...] = (),
) -> Callable[[Shape], Shape]:
    """Declare a `TypedDict` as an event. Its docstring is its meaning in the manual and in the schema.

    kept         `Holds(…)` if it says how something stands. Otherwise, where it is kept.
    stirs        At a person's post it ends the skipping of dead time.
    is_moment    A replay marks it on its timeline.
    is_evidence  An inquiry lists it among what led to a hazard.
    compared     The future depends on these fields, so a run is resumed exactly only if they come out as logged.
    """

    def declare(shape: Shape) -> Shape:
        fields = get_type_hints(shape)
        [type_] = get_args(fields["type"])
        named = (*compared, *(kept.by if isinstance(kept, Holds) else ()))
        if missing := [name for name in named if name not in fields]:
            raise TypeError(f"The event {type_!r} has no field {missing[0]!r}.")
        if type_ in DECLARED:
            raise TypeError(f"The event {type_!r} is declared twice.")
        DECLARED[type_] = Declaration(type_, shape, seen_by, kept, stirs, is_moment, is_evidence, compared)
        return shape

    return declare
