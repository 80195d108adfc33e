"""What a rulebook is.

A rulebook says, from what a keeper can see, hear and remember at his own post, what he should do next and
why. The computer keeper obeys it, the coach quotes it, the marker compares people with it, and the prover
explores departures from it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from app.circuit.parts import Value
from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.words import phrase

REPEAT_S = 25
"""How long a keeper waits for an answer before he sends a code again."""


class Seen(NamedTuple):
    """A train in sight. It is `near` until its head passes the home signal, then `inside`."""

    kind: str
    where: Literal["near", "inside"]
    ready: bool
    """False while it is booked to stand here for a while yet."""
    waiting: bool
    """It stands at a signal of this post that is at stop."""
    through: bool
    """False if it ends its run here."""


CueKind = Literal["heard", "shown", "slip", "left", "admitted", "arrived", "empty", "message"]


class Cue(NamedTuple):
    """Something that has just happened at an instrument.

    heard      a whole code, `value`, on the bell
    shown      the indication `name` has changed to `value`
    slip       the keeper worked the control `name` with `value`, though no rule called for it
    left       a train's head has passed the post towards the neighbour; `name` is its number
    admitted   the head of a train from the neighbour has passed the home signal
    arrived    that train is wholly out of the section; `value` is whether it carried a tail lamp
    empty      the two keepers have agreed, without the block, that nothing is coming from the neighbour
    message    `name` came by telephone, about the train `value`
    """

    kind: CueKind
    name: str = ""
    value: Value = ""


@dataclass
class Desk:
    """All that a keeper knows at one instrument."""

    site: Site
    shown: dict[str, Value]
    notes: dict[str, Value]
    """The rulebook's own memory. It must take few values, for the prover visits every combination."""
    book: dict[str, Value] = field(default_factory=dict)
    """Train numbers and enquiries, which only the emergency rules read."""
    going: Seen | None = None
    """The next train to leave towards the neighbour."""
    coming: Seen | None = None
    """The next train from the neighbour that has not yet passed the home signal."""
    station_free: bool = True
    """No train stands between the home signal and the post, on the line from the neighbour."""
    admitted_in_sight: bool = False
    """A train from the neighbour has passed the home signal, and is not yet out of sight."""
    other: "Desk | None" = field(default=None, repr=False, compare=False)


class Duty(NamedTuple):
    """An action that a rule calls for, or allows. Doing it writes `notes` into the desk's memory."""

    rule: "Rule"
    control: str
    value: str | None
    notes: tuple[tuple[str, Value], ...]
    optional: bool
    after_s: int
    """It falls due only when it has stood for this long, though a keeper may do it sooner."""

    def matches(self, control: str, value: str | None) -> bool:
        return control == self.control and self.value in (None, value)


class Rule:
    """`step` says what to do, and `why` the reason. Either may use `{post}`, the neighbour, and `{code}`.

    `sends` marks the action that lets a train into the section, which an emergency can suspend.
    `strict` makes it a breach to act before a duty's `after_s` has run.
    """

    def __init__(self, key: str, step: str, why: str, *, sends: bool = False, strict: bool = False) -> None:
        self.key, self.sends, self.strict = key, sends, strict
        phrase(f"{key}.step", step)
        phrase(f"{key}.why", why)

    def must(self, control: str, value: str | None = None, *, after_s: int = 0, **notes: Value) -> Duty:
        return Duty(self, control, value, tuple(notes.items()), False, after_s)

    def may(self, control: str, value: str | None = None, **notes: Value) -> Duty:
        return Duty(self, control, value, tuple(notes.items()), True, 0)


NOTHING_DUE = phrase("wait.nothing", "Nothing is due. Watch the window and listen for the bell.")
SAY_AGAIN = phrase("code.again", "Not understood: send it again")


class Rulebook:
    """Subclasses hold no state of their own: every answer depends on the desk alone."""

    notes: ClassVar[Mapping[str, Value]] = {}
    """The memory of a keeper who has just come on duty."""

    again: ClassVar[str | None] = None
    """The code that asks for a garbled one to be sent again, where the system has one."""

    minds_tail_lamp: ClassVar[bool] = False
    """True if the system has rules of its own for a missing tail lamp, in place of the common ones."""

    def duties(self, desk: Desk) -> Iterator[Duty]:
        """Everything due or allowed now, the most pressing first. Any order is right."""
        raise NotImplementedError

    def note(self, desk: Desk, cue: Cue) -> None:
        """Bring `desk.notes` up to date."""

    def codes(self, site: Site) -> Sequence[Code]:
        """The bell table at an instrument."""
        return ()

    def card(self, desk: Desk) -> Sequence[Code]:
        """The codes that matter now. It must not give away which of them is due."""
        return self.codes(desk.site)

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        """What a code just heard, or about to be sent, means. None if it is garbled."""
        return next((code.meaning for code in self.codes(desk.site) if code.beats == beats), None)

    def awaiting(self, desk: Desk) -> str | None:
        """A phrase key for the coach, when nothing is due here: what the keeper is waiting for."""
        return None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        """Whether an action that no rule calls for is nevertheless no breach."""
        return value == "stop" or (value is not None and desk.shown.get(control) == value)
