"""What a railway can be waiting for. `Railway._fire` says what each brings about.

A timer is a key in the journal's agenda, so setting an equal one again moves it. Each ends in a `kind` of its own,
which is its name in a snapshot. Without that, `DriverLooks(1)` and `KeeperLooks(1)` would be equal, as any tuples are.
"""

from typing import Literal, NamedTuple

from app.scenario.model import TrainFault


class DriverLooks(NamedTuple):
    train: int
    kind: Literal["train"] = "train"


class WreckIsCleared(NamedTuple):
    train: int
    kind: Literal["wreck"] = "wreck"


class KeeperLooks(NamedTuple):
    post: int
    kind: Literal["keeper"] = "keeper"


class TreadleRises(NamedTuple):
    position: str
    kind: Literal["treadle"] = "treadle"


class MishapStrikes(NamedTuple):
    """A fault or a slip that the scenario has planned. `number` is its place in `Railway.planned`."""

    number: int
    kind: Literal["planned"] = "planned"


class PlannedFaultMends(NamedTuple):
    number: int
    kind: Literal["mend"] = "mend"


class TrainIsCured(NamedTuple):
    fault: TrainFault
    train_id: str
    kind: Literal["cure"] = "cure"


class YardLooks(NamedTuple):
    """The next train falls due, or one that had to wait tries again."""

    kind: Literal["yard"] = "yard"


class RunEnds(NamedTuple):
    kind: Literal["close"] = "close"


Timer = (
    DriverLooks
    | WreckIsCleared
    | KeeperLooks
    | TreadleRises
    | MishapStrikes
    | PlannedFaultMends
    | TrainIsCured
    | YardLooks
    | RunEnds
)
