"""A scenario: a line, its system, its trains, and what goes wrong."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from app.circuit.parts import SURGES, Value
from app.mechanisms.fitting import Spot
from app.mechanisms.plant import WIRE_FAULTS, Plant
from app.rules.interval import TimeInterval
from app.rules.rulebook import Rulebook
from app.scenario.lesson import Lesson
from app.scenario.timetable import FilePart, Name, Service, Time
from app.systems import find_system
from app.systems.system import HOME_M, System
from app.words import BadInput

FORMAT = 1
MOST_TRAINS = 5000
LEAD_IN_MS = 45_000

TrainFault = Literal["failure", "driver", "lamp"]
TRAIN_FAULTS: tuple[TrainFault, ...] = get_args(TrainFault)

Id = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,59}$")]
Prose = Annotated[str, Field(max_length=6000)]


class Post(FilePart):
    id: Id
    name: Name
    km: float = Field(ge=0, le=5000)
    station: bool = True


class Line(FilePart):
    home_m: int = Field(default=HOME_M, ge=60, le=600)
    sight_m: int = Field(default=120, ge=5, le=2000)
    """How far off a driver notices a train on his own line."""
    caution_kmh: int = Field(default=20, ge=5, le=60)
    scenery: Literal["country", "town", "coast", "underground"] = "country"
    tunnels: list[tuple[float, float]] = Field(default=[], max_length=40)
    night: bool = False


class Fault(FilePart):
    """`kind` decides which of the other fields it needs."""

    kind: Id
    post: Id | None = None
    toward: Id | None = None
    train: Name | None = None
    value: Annotated[int, Field(ge=0, le=100)] | Literal["positive", "negative", "lightning"] | None = None


class Timed(FilePart):
    """It happens `at` a time, or `after_s` once `on_train` has passed `on_post`."""

    at: Time | None = None
    on_train: Name | None = None
    on_post: Id | None = None
    after_s: int = Field(default=0, ge=0, le=86_400)

    @model_validator(mode="after")
    def _has_a_moment(self) -> Self:
        if (self.at is None) == (self.on_train is None) or (self.on_train is None) != (self.on_post is None):
            raise ValueError("Give either `at`, or both `on_train` and `on_post`.")
        return self


class PlannedFault(Fault, Timed):
    for_s: int | None = Field(default=None, ge=1, le=86_400)

    @property
    def fault(self) -> Fault:
        return Fault.model_validate(self.model_dump(include=set(Fault.model_fields)))


class RandomFaults(FilePart):
    count: int = Field(default=0, ge=0, le=100)
    kinds: list[Id] = Field(default=[], max_length=30)
    """None named means any that the system can suffer."""
    longest_s: int = Field(default=420, ge=60, le=7200)


class Slip(Timed):
    """A computer keeper's mistake: he leaves out the rule `omit` once, or works `control` unbidden."""

    post: Id
    toward: Id
    omit: Name | None = None
    control: Id | None = None
    value: Name | None = None


def _known_system(system_id: str) -> str:
    return find_system(system_id).id


class Scenario(FilePart):
    format: Literal[1] = 1
    id: Id
    title: Name
    system: Annotated[str, AfterValidator(_known_system)]
    kind: Literal["shift", "lesson", "incident"] = "shift"
    summary: Prose = ""
    briefing: Prose = ""
    afterwards: Prose = ""
    """Incidents: what really happened."""
    seats: list[Id] = []
    """The posts best worth working, best first."""
    start: Time | None = None
    until: Time | None = None
    """The run ends then, wherever its trains are."""
    seed: int = Field(default=0, ge=0, lt=2**63)
    speed: float = Field(default=2, gt=0, le=64)
    working: Literal["block", "interval"] = "block"
    line: Line = Line()
    options: dict[Name, bool | int | Name] = Field(default={}, max_length=100)
    posts: list[Post] = Field(min_length=2, max_length=40)
    trains: list[Service] = Field(default=[], max_length=MOST_TRAINS)
    faults: list[PlannedFault] = Field(default=[], max_length=200)
    random_faults: RandomFaults = RandomFaults()
    slips: list[Slip] = Field(default=[], max_length=200)
    lesson: Lesson | None = None

    @property
    def apparatus(self) -> System:
        return find_system(self.system)

    @property
    def rulebook(self) -> Rulebook:
        return TimeInterval() if self.working == "interval" else self.apparatus.rulebook

    @cached_property
    def ids(self) -> list[str]:
        return [post.id for post in self.posts]

    @cached_property
    def places_m(self) -> tuple[int, ...]:
        return tuple(round(post.km * 1000) for post in self.posts)

    @property
    def plant(self) -> Plant:
        options: dict[str, Value] = dict(self.options)
        return self.apparatus.plant(self.places_m, self.line.home_m, options)

    @property
    def start_ms(self) -> int:
        if self.start is not None:
            return self.start
        return max(0, min((train.departs_ms for train in self.trains), default=0) - LEAD_IN_MS)

    @property
    def end_ms(self) -> int:
        """The last time in the timetable."""
        times = (time for train in self.trains for call in train.calls for time in call.times)
        return max(times, default=self.start_ms)

    def post(self, post_id: str | None) -> int:
        if post_id not in self.ids:
            raise BadInput(f"There is no post {str(post_id)[:40]!r}. The posts are: {', '.join(self.ids)}.")
        return self.ids.index(post_id)

    def spot(self, post_id: str | None, toward: str | None) -> Spot:
        post = self.post(post_id)
        side = self.post(toward) - post
        if abs(side) != 1:
            raise BadInput(f"{post_id} and {toward} are not neighbours.")
        return Spot(post, side)

    def ids_of(self, spot: Spot) -> tuple[str, str]:
        """An instrument's post and the neighbour that it faces. It is the reverse of `spot`."""
        return self.ids[spot.post], self.ids[spot.toward]

    def check_fault(self, fault: Fault, trains: list[str]) -> None:
        if fault.kind in TRAIN_FAULTS:
            _check_train(fault.train, trains)
        elif fault.kind == "battery":
            self.post(fault.post)
            if not isinstance(fault.value, int):
                raise BadInput("A battery fault needs a percentage, from 0 to 100, as its value.")
        else:
            own = self.plant.fittings[self.spot(fault.post, fault.toward)].faults
            kinds = (*WIRE_FAULTS, "surge", "mishear", *own)
            if fault.kind not in kinds:
                raise BadInput(f"No fault {fault.kind!r} can happen there. Choose from: {', '.join(kinds)}.")
            if fault.kind == "surge" and fault.value not in SURGES:
                raise BadInput("A surge needs the value positive or negative, or else lightning.")

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        self._check_line()
        trains = [train.id for train in self.trains]
        _unique("trains", trains)
        for train in self.trains:
            self._check_run(train)
        for fault in self.faults:
            self.check_fault(fault, trains)
        for slip in self.slips:
            self.spot(slip.post, slip.toward)
            if (slip.omit is None) == (slip.control is None):
                raise BadInput("A slip needs either `omit` or `control`.")
        for timed in (*self.faults, *self.slips):
            if timed.on_train:
                _check_train(timed.on_train, trains)
                self.post(timed.on_post)
        for seat in self.seats:
            self.post(seat)
        for seat in self.lesson.steps if self.lesson else ():
            self.post(seat)
        if (self.kind == "lesson") != (self.lesson is not None):
            raise BadInput('A [lesson] table and kind = "lesson" go together.')
        return self

    def _check_line(self) -> None:
        system = self.apparatus
        _unique("posts", self.ids)
        if len(self.posts) not in system.posts:
            raise BadInput(f"{system.id} needs from {system.posts[0]} to {system.posts[-1]} posts.")
        for name, value in self.options.items():
            # A table option, such as a bell table, is declared once as `name.*`.
            usual = system.options.get(name, system.options.get(name.partition(".")[0] + ".*"))
            if type(usual) is not type(value):
                known = ", ".join(f"{key} = {default!r}" for key, default in system.options.items()) or "none"
                raise BadInput(f"{system.id} has no option {name} = {value!r}. Its options are: {known}.")
            if name in system.choices and value not in system.choices[name]:
                raise BadInput(f"{system.id}'s {name} cannot be {value!r}. It is {' or '.join(system.choices[name])}.")
        shortest_m = max(system.shortest_m, self.line.home_m * (2 if system.track == "single" else 1) + 50)
        for (near, near_m), (far, far_m) in pairwise(zip(self.ids, self.places_m, strict=True)):
            if not shortest_m <= far_m - near_m <= 100_000:
                raise BadInput(f"{far} must lie from {shortest_m / 1000} to 100 km beyond {near}.")
        starters = (fitting for fitting in self.plant.fittings.values() if fitting.site.sends)
        if self.working == "interval" and any("starter" not in fitting.controls for fitting in starters):
            raise BadInput(f"Working by interval needs starter levers, which {system.id} has not.")

    def _check_run(self, train: Service) -> None:
        try:
            posts = [self.post(call.post) for call in train.calls]
        except BadInput as error:
            raise BadInput(f"Train {train.id}: {error}") from None
        if posts not in (sorted(set(posts)), sorted(set(posts), reverse=True)):
            raise BadInput(f"Train {train.id} must call at posts in one direction, and at each once.")
        if self.apparatus.track == "one-way" and posts[0] > posts[1]:
            raise BadInput(f"Train {train.id} runs the wrong way: {self.system} works one direction only.")


def _check_train(train_id: str | None, trains: list[str]) -> None:
    if train_id not in trains:
        raise BadInput(f"There is no train {train_id!r} in the timetable.")


def _unique(what: str, ids: list[str]) -> None:
    seen: set[str] = set()
    for each in ids:
        if each in seen:
            raise BadInput(f"Two {what} have the id {each!r}.")
        seen.add(each)
