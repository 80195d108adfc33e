"""The rules for hand-worked signals, which most systems share."""

from collections.abc import Iterator

from app.rules.rulebook import Desk, Duty, Rule
from app.words import phrase

CLEAR_STARTER = Rule(
    "signal.clear_starter",
    "Pull the starter lever towards {post}.",
    "The section is yours for this train, so the driver may be shown a clear arm.",
    sends=True,
)
REPLACE_STARTER = Rule(
    "signal.replace_starter",
    "Put the starter lever towards {post} back to stop.",
    "A signal left at clear would invite the next train into a section that is not free for it.",
)
CLEAR_HOME = Rule(
    "signal.clear_home",
    "Pull the home lever for the train from {post}.",
    "Your own line is free, so the train need not be kept outside.",
)
REPLACE_HOME = Rule(
    "signal.replace_home",
    "Put the home lever for trains from {post} back to stop.",
    "The home signal protects whatever stands at your post.",
)
AWAIT_PASSING = phrase("signal.await_passing", "Leave the starter clear until the engine has passed it.")
AWAIT_TAIL = phrase(
    "signal.await_tail", "The train from {post} has arrived only when its tail lamp is past your cabin."
)


def starting(desk: Desk) -> bool:
    """The starter is clear for a train that has yet to pass it."""
    return desk.going is not None and desk.shown.get("starter") == "clear"


def train_ready(desk: Desk) -> bool:
    """A train wants the section towards the neighbour."""
    return desk.going is not None and desk.going.ready


def work_starter(desk: Desk, *, granted: bool) -> Iterator[Duty]:
    """Clear the starter for a ready train while the section is `granted`; otherwise keep it at stop."""
    if desk.shown["starter"] == "clear":
        if not granted:
            yield REPLACE_STARTER.must("starter", "stop")
    elif granted and desk.going:
        yield (CLEAR_STARTER.must if desk.going.ready else CLEAR_STARTER.may)("starter", "clear")


def work_home(desk: Desk, *, announced: bool, free: bool = True) -> Iterator[Duty]:
    """Admit a train that is in sight; one only `announced` may be. `free` is false while the lever is locked."""
    allowed = desk.station_free and (announced or desk.coming is not None)
    if desk.shown["home"] == "clear":
        if not allowed:
            yield REPLACE_HOME.must("home", "stop")
    elif allowed and free:
        yield (CLEAR_HOME.must if desk.coming else CLEAR_HOME.may)("home", "clear")
