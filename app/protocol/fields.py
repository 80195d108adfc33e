"""The values and the groups of fields from which events are made. The bounds are those that a recording must keep."""

from typing import Annotated, Any, Literal, NotRequired

from pydantic import AfterValidator, ConfigDict, Field, with_config
from typing_extensions import TypedDict

from app.scenario.model import Fault
from app.scenario.timetable import MOST_DAYS

Text = Annotated[str, Field(max_length=2000)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Number = Annotated[float, Field(gt=-(2**53), lt=2**53)]
Rate = Annotated[float, Field(gt=0, le=1024)]
"""Of the clock, in times real time."""
Leg = Annotated[list[Number], Field(min_length=4, max_length=4)]


STRICT = ConfigDict(allow_inf_nan=False, strict=True)


@with_config(STRICT)
class Stamped(TypedDict, total=False):
    """Whoever makes an event leaves these out. The railway's journal adds `t`, and the log adds `seq` and `w`."""

    seq: Annotated[Count, Field(ge=1)]
    t: Annotated[int, Field(ge=0, le=(MOST_DAYS + 7) * 86_400_000)]
    w: Annotated[int, Field(ge=0, lt=2**53)]


class AtPost(Stamped):
    post: Text


class AtInstrument(AtPost):
    toward: Text


_From = TypedDict("_From", {"from": Text})


class FromNeighbour(AtPost, _From):
    """At the instrument that faces the post `from`."""


class FaultFields(Stamped):
    kind: Text
    post: Text | None
    toward: Text | None
    train: Text | None
    value: int | Text | None


FAULT_FIELDS = tuple(Fault.model_fields)


class Tally(Stamped):
    trains: Count
    arrived: Count
    hazards: Count
    collisions: Count
    breaches: Count


class Action(TypedDict):
    control: Text
    value: Text | None


class Due(Action):
    toward: Text
    rule: Text


class DueOnBench(Due):
    post: Text


class Question(TypedDict):
    text: Text
    choices: list[Text]


Doing = Literal["work", "silence", "seat", "pace", "fault", "repair"]


class InputFields(Stamped):
    """Each kind of input has some of these."""

    post: NotRequired[Text | None]
    toward: NotRequired[Text | None]
    control: NotRequired[Text | None]
    value: NotRequired[Text | None]
    at: NotRequired[Annotated[int, Field(gt=-(2**53), lt=2**53)] | None]
    person: NotRequired[bool]
    speed: NotRequired[Rate]
    fault: NotRequired[Annotated[dict[str, Any], AfterValidator(Fault.model_validate)] | None]
