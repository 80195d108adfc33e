"""Every event that a log can hold, each declared once.

An event is a plain dict at run time. From its declaration come mypy's checks, the filter of what a seat is sent, what a
snapshot keeps, the check of a recording, the JSON Schema, the JavaScript types and the manual's table.

To add one, declare it here, add it to `Event` at the foot, and run `python -m app.protocol`. Released fields stay
for good, and a field that is added to a released event must be `NotRequired`, since older logs lack it.
"""

from collections.abc import Mapping
from typing import Annotated, Literal, NotRequired

from pydantic import Field

from app.protocol.declaring import DECLARED, Audience, Holds, Kept, event
from app.protocol.fields import (
    FAULT_FIELDS,
    Action,
    AtInstrument,
    AtPost,
    Count,
    Doing,
    Due,
    DueOnBench,
    FaultFields,
    FromNeighbour,
    InputFields,
    Leg,
    Number,
    Question,
    Rate,
    Stamped,
    Tally,
    Text,
)

# The instruments


@event(Audience.OWN_POST, Holds(("post", "from"), through_takeover=True))
class CurrentEvent(FromNeighbour):
    """The line current changed. Positive runs in from the line."""

    type: Literal["current"]
    milliamps: Number


@event(Audience.OWN_POST, Kept.IN_LOG_ONLY, stirs=True)
class BellEvent(FromNeighbour):
    """One stroke. The differences of `at` are the sender's rhythm, and `first` begins a code."""

    type: Literal["bell"]
    at: Number
    voice: Text
    first: bool


@event(Audience.OWN_POST, Kept.IN_LOG_ONLY)
class SoundEvent(AtInstrument):
    """A noise that is no stroke."""

    type: Literal["sound"]
    sound: Text
    at: Number


@event(Audience.OWN_POST, Kept.IN_REGISTER, is_evidence=True, compared=("post", "from", "code"))
class HeardEvent(FromNeighbour):
    """A whole code. `meaning` is null if it is garbled, and is left out for a seat whose captions are off."""

    type: Literal["heard"]
    code: Text
    meaning: NotRequired[Text | None]


@event(Audience.OWN_POST, Holds(("post", "toward", "indication"), through_takeover=True), stirs=True)
class ShownEvent(AtInstrument):
    """An indication or a lever moved."""

    type: Literal["shown"]
    indication: Text
    value: bool | int | Text


# The keepers


@event(
    Audience.OWN_POST, Kept.IN_REGISTER, stirs=True, is_evidence=True, compared=("post", "toward", "control", "value")
)
class WorkedEvent(AtInstrument, Action):
    """A keeper's action, with the rule that called for it. A whole code sent also has its `meaning`."""

    type: Literal["worked"]
    rule: Text | None
    meaning: NotRequired[Text | None]


@event(Audience.OWN_POST, Kept.IN_REGISTER, stirs=True)
class LockedEvent(AtInstrument, Action):
    """A try against a lock."""

    type: Literal["locked"]
    reason: Text


@event(Audience.OWN_POST, Kept.IN_REGISTER)
class SaidEvent(AtInstrument):
    """A set message was sent. Its phrase is `message.MESSAGE`."""

    type: Literal["said"]
    message: Text
    train: Text


@event(Audience.OWN_POST, Kept.IN_REGISTER, stirs=True, is_evidence=True, compared=("post", "from", "message"))
class ToldEvent(FromNeighbour):
    """A set message was received."""

    type: Literal["told"]
    message: Text
    train: Text


@event(Audience.BOTH_ENDS, Kept.IN_REGISTER, stirs=True)
class TalkEvent(AtInstrument):
    """Free words."""

    type: Literal["talk"]
    name: Text
    text: Text


@event(Audience.OWN_POST, Kept.IN_REGISTER, is_evidence=True, compared=("train", "post", "signal"))
class OrderEvent(AtInstrument):
    """An order to pass that signal at stop. With a null `signal`, a caution."""

    type: Literal["order"]
    train: Text
    signal: Text | None


# The trains


@event(Audience.IN_SIGHT, Holds(("id",), through_takeover=True))
class TrainEvent(Stamped):
    """A train's plan. A leg is `[t, head's place in m, m/s, m/s²]`, and lasts until the next. `near` are the posts
    that can see or hear it, and `lost_to` those that have just ceased to. One that is `gone` holds no longer."""

    type: Literal["train"]
    id: Text
    kind: Text
    direction: Literal[1, -1]
    length_m: Count
    lamp: bool
    state: Literal["running", "wrecked", "gone"]
    near: list[Text]
    lost_to: list[Text]
    legs: Annotated[list[Leg], Field(min_length=1)]


@event(Audience.OWN_POST, Kept.IN_REGISTER, is_evidence=True, compared=("train", "post"))
class LeftEvent(AtInstrument):
    """A train entered a section."""

    type: Literal["left"]
    train: Text


@event(Audience.OWN_POST, Kept.IN_REGISTER, is_evidence=True, compared=("train", "post"))
class ArrivedEvent(FromNeighbour):
    """A train is out of a section, with or without its tail `lamp`."""

    type: Literal["arrived"]
    train: Text
    lamp: bool


@event(Audience.OWN_POST, Kept.IN_REGISTER, compared=("train", "post"))
class CalledEvent(AtPost):
    """A train stopped at a booked call."""

    type: Literal["called"]
    train: Text
    late_s: Count
    last: bool


@event(Audience.OWN_POST, Kept.IN_REGISTER)
class WhistleEvent(AtInstrument):
    """A train is held at a `signal`, the starter or the home."""

    type: Literal["whistle"]
    train: Text
    signal: NotRequired[Text]  # The server always sends it, but a recording may lack it.


@event(Audience.OWN_POST, Kept.IN_REGISTER, is_evidence=True, compared=("train", "post"))
class OverranEvent(AtInstrument):
    """A train passed a `signal` at stop."""

    type: Literal["overran"]
    train: Text
    signal: NotRequired[Text]  # As for `whistle`.


@event(Audience.OWN_POST, Kept.IN_REGISTER, compared=("train", "post"))
class DetonationEvent(AtInstrument):
    """A train ran over detonators."""

    type: Literal["detonation"]
    train: Text


# What goes wrong


@event(Audience.IN_SIGHT, Kept.IN_REGISTER, is_moment=True, compared=("train", "other"))
class CollisionEvent(Stamped):
    """Two trains met. `near` are the posts that could see or hear it."""

    type: Literal["collision"]
    train: Text
    other: Text
    place_m: Number
    kmh: Count
    near: list[Text]


@event(Audience.NO_SEAT, Kept.IN_REGISTER, is_moment=True)
class HazardEvent(AtInstrument):
    """A train entered a section that held another; or, with `at_home`, passed the home signal that protected one."""

    type: Literal["hazard"]
    train: Text
    others: Annotated[list[Text], Field(min_length=1)]
    at_home: NotRequired[bool]


@event(
    Audience.NO_SEAT,
    Holds(FAULT_FIELDS, through_takeover=True),
    is_moment=True,
    is_evidence=True,
    compared=FAULT_FIELDS,
)
class FaultEvent(FaultFields):
    """A fault began. A `surge` is over at once, and so does not hold."""

    type: Literal["fault"]


@event(Audience.NO_SEAT, Kept.IN_LOG_ONLY, is_moment=True, is_evidence=True, compared=FAULT_FIELDS)
class RepairEvent(FaultFields):
    """A fault was mended, and holds no longer."""

    type: Literal["repair"]


# The marker and the coach


@event(Audience.COACHED, Kept.IN_REGISTER, is_moment=True, is_evidence=True)
class BreachEvent(AtInstrument):
    """The marker found a departure from the rules. `due` and `done` are each `{control, value}`, or null."""

    type: Literal["breach"]
    kind: Text
    rule: Text | None
    due: Action | None
    done: Action | None


@event(Audience.NO_SEAT, Kept.IN_REGISTER)
class DelayEvent(AtInstrument):
    """A train stood waiting for this keeper."""

    type: Literal["delay"]
    seconds: Count
    rule: Text


@event(Audience.COACHED, Holds(("post",)))
class AdviceEvent(AtPost):
    """The coach: duties as `{toward, rule, control, value}`, and by neighbour what is awaited. The answer to a `hint`
    is sent though the coach is off."""

    type: Literal["advice"]
    due: list[Due]
    awaiting: dict[Text, Text]
    hint: NotRequired[bool]


@event(Audience.OWN_POST, Holds(("post",)))
class CardEvent(AtPost):
    """By neighbour, the `[beats, meaning]` that matter now."""

    type: Literal["card"]
    codes: dict[Text, list[list[Text]]]


# The room


@event(Audience.EVERY_SEAT, Holds())
class ClockEvent(Stamped):
    """Railway time runs at `pace`, which exceeds `speed` while dead time is skipped."""

    type: Literal["clock"]
    running: bool
    speed: Rate
    pace: Rate
    started: bool


@event(Audience.EVERY_SEAT, Holds(("post",)), stirs=True)
class SeatEvent(AtPost):
    """A null `name` is a free seat. A computer keeper works the post unless `present`. `holder` is the server's own
    word for whom the seat is kept."""

    type: Literal["seat"]
    name: Text | None
    holder: Text | None
    present: bool
    ready: bool
    hand: bool
    coach: bool


@event(Audience.EVERY_SEAT, Holds())
class SettingsEvent(Stamped):
    """The clock starts by itself once `quorum` players are ready, and with them all who have a seat, or in a class
    all who are present."""

    type: Literal["settings"]
    coach: Literal["on", "off", "choice"]
    captions: bool
    wiring: bool
    telephone: bool
    watch: bool
    delay_s: Count
    frozen: bool
    skip: bool
    public: bool
    quorum: Count


@event(Audience.EVERY_SEAT, Holds())
class NoticeEvent(Stamped):
    """From the teacher. An empty one withdraws the last."""

    type: Literal["notice"]
    text: Text


@event(Audience.OWN_POST, Holds(("post",), through_takeover=True), stirs=True)
class StepEvent(AtPost):
    """A lesson's present step. `passed` says that the one before was left undone. After the last, `say` is null and
    `question` has `text` and `choices`."""

    type: Literal["step"]
    number: Count
    of: Count
    say: Text | None
    question: Question | None
    passed: NotRequired[bool]


@event(Audience.OWN_POST, Holds(("post",)), stirs=True)
class AnsweredEvent(AtPost):
    """A lesson's question was answered. `choice` and the right `answer` count from 1."""

    type: Literal["answered"]
    choice: Count
    right: bool
    answer: Count
    why: Text


@event(Audience.EVERY_SEAT, Holds())
class FinishedEvent(Tally):
    """The run is over."""

    type: Literal["finished"]


@event(Audience.EVERY_SEAT, Holds())
class SequelEvent(Stamped):
    """A rematch has opened."""

    type: Literal["sequel"]
    code: Text


@event(Audience.NO_SEAT, Kept.IN_LOG_ONLY)
class BranchedEvent(Stamped):
    """The run was taken over here, as a new room. Only the railway's state and the lesson's steps still hold."""

    type: Literal["branched"]


@event(Audience.NO_SEAT, Kept.IN_REGISTER)
class StatementEvent(Stamped):
    """The next line of a drill, in a counterexample's replay. The workbench adds the other fields."""

    type: Literal["statement"]
    text: Text
    moves: NotRequired[Count]
    hazards: NotRequired[Count]
    broken_in: NotRequired[Count | None]
    due: NotRequired[DueOnBench | None]


@event(Audience.NOBODY, Kept.IN_LOG_ONLY)
class InputEvent(InputFields):
    """What a person put into the railway. It lets a run be taken up again at any moment."""

    type: Literal["input"]
    do: Doing


Event = (
    CurrentEvent
    | BellEvent
    | SoundEvent
    | HeardEvent
    | ShownEvent
    | WorkedEvent
    | LockedEvent
    | SaidEvent
    | ToldEvent
    | TalkEvent
    | OrderEvent
    | TrainEvent
    | LeftEvent
    | ArrivedEvent
    | CalledEvent
    | WhistleEvent
    | OverranEvent
    | DetonationEvent
    | CollisionEvent
    | HazardEvent
    | FaultEvent
    | RepairEvent
    | BreachEvent
    | DelayEvent
    | AdviceEvent
    | CardEvent
    | ClockEvent
    | SeatEvent
    | SettingsEvent
    | NoticeEvent
    | StepEvent
    | AnsweredEvent
    | FinishedEvent
    | SequelEvent
    | BranchedEvent
    | StatementEvent
    | InputEvent
)
EVENTS = DECLARED
"""Each declaration, by its `type`. A recording may also hold types that only a later release knows."""


def values_of(event: Mapping[str, object], fields: tuple[str, ...]) -> tuple[object, ...]:
    """The values of fields that a declaration names."""
    return tuple(map(event.__getitem__, fields))


def post_of(event: Mapping[str, object]) -> str | None:
    """The post at which an event happened, if it has one."""
    post = event.get("post")
    return post if isinstance(post, str) else None
