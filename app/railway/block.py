"""The apparatus of a line together with its keepers' desks. It knows no clock, so the prover can use it too."""

from dataclasses import dataclass, field
from typing import NamedTuple

from app.circuit.parts import Value
from app.mechanisms.apparatus import Apparatus, Effect
from app.mechanisms.fitting import Spot
from app.protocol.events import BellEvent, CurrentEvent, HeardEvent, ShownEvent, SoundEvent, WorkedEvent
from app.railway.itinerary import Mark
from app.railway.journal import Journal
from app.rules import codes, emergency
from app.rules.rulebook import Cue, Desk, Duty, Rulebook


@dataclass
class Beating:
    """A code that a hand is still beating: when its strokes fell, and those that each bell has given."""

    spot: Spot
    times: list[int] = field(default_factory=list)
    bells: list[tuple[Spot, int]] = field(default_factory=list)


class Deed(NamedTuple):
    """A keeper's action, with the duty that it met, if any, and those that stood when he took it."""

    spot: Spot
    control: str
    value: str | None
    duty: Duty | None
    standing: list[Duty]
    harmless: bool


class Block:
    def __init__(self, apparatus: Apparatus, rulebook: Rulebook, journal: Journal, *, books: bool = True) -> None:
        """Without `books` there are no emergency rules, which go by train numbers and by waiting."""
        self.apparatus, self.rulebook, self.journal = apparatus, rulebook, journal
        self.desks = {
            spot: Desk(
                fitting.site,
                apparatus.shown(spot),
                dict(rulebook.notes),
                dict(emergency.BLANK_BOOK) if books else {},
            )
            for spot, fitting in apparatus.plant.fittings.items()
        }
        for spot, desk in self.desks.items():
            desk.other = self.desks.get(spot.other)
        self.beating: dict[Spot, Beating] = {}
        self.deeds: list[Deed] = []

    def spots(self, post: int) -> list[Spot]:
        return [spot for side in (-1, 1) if (spot := Spot(post, side)) in self.desks]

    def duties(self, spot: Spot) -> list[Duty]:
        desk = self.desks[spot]
        return list(emergency.duties(self.rulebook, desk) if desk.book else self.rulebook.duties(desk))

    def cue(self, spot: Spot, cue: Cue) -> None:
        desk = self.desks[spot]
        if desk.book:
            emergency.note(self.rulebook, desk, cue)
        self.rulebook.note(desk, cue)
        self.journal.stirred.add(spot.post)

    def take_as_done(self, spot: Spot, duty: Duty) -> None:
        desk = self.desks[spot]
        (desk.book if duty.rule in emergency.RULES else desk.notes).update(duty.notes)
        self.journal.stirred.add(spot.post)

    def deed(self, spot: Spot, control: str, value: str | None, meant: Duty | None = None) -> Deed:
        """Compare an action with the rulebook. A person's intent is taken to be the first duty that fits."""
        if meant:
            return Deed(spot, control, value, meant, [], True)
        standing = self.duties(spot)
        duty = next((duty for duty in standing if duty.matches(control, value)), None)
        harmless = bool(duty) or self.rulebook.harmless(self.desks[spot], control, value)
        return Deed(spot, control, value, duty, standing, harmless)

    def enter(self, deed: Deed) -> None:
        """Write an action into the log and the keeper's memory."""
        spot, control, value, duty = deed[:4]
        desk = self.desks[spot]
        post, toward = self.journal.ids[spot.post], self.journal.ids[spot.toward]
        rule = duty.rule.key if duty else None
        worked = WorkedEvent(type="worked", post=post, toward=toward, control=control, value=value, rule=rule)
        if control == "ring":
            worked["meaning"] = meaning = self.rulebook.meaning(desk, str(value), heard=False)
            if desk.book and value != self.rulebook.again:
                desk.book.update(last_code=str(value) if meaning else "", again=False)
        self.journal.add(worked)
        self.deeds.append(deed)
        if duty:
            self.take_as_done(spot, duty)
        else:
            self.cue(spot, Cue("slip", control, value or ""))

    def work(self, deed: Deed, at_ms: int) -> None:
        """Work any control but the bell key. If it is locked, `Locked` is raised and nothing changes."""
        effects = self.apparatus.operate(deed.spot, deed.control, deed.value, at_ms)
        self.enter(deed)
        self._hear(self._notice(effects, at_ms))

    def force(self, name: str, *values: str | int | bool) -> None:
        now_ms = self.journal.now_ms
        self._hear(self._notice(self.apparatus.force(name, values, now_ms), now_ms))

    def hold(self, spot: Spot, indication: str, value: Value) -> None:
        """Set an indication by hand, as its keeper sees. No mechanism answers until something next moves there."""
        self.apparatus.load({spot.prefix + indication: value})
        self._notice([Effect("shown", spot, indication, value, 0)], self.journal.now_ms)

    def stroke(self, spot: Spot, at_ms: int) -> None:
        """One stroke of a code that may go on. `at_ms` is by the sender's own clock."""
        effects = self.apparatus.operate(spot, "ring", None, at_ms)
        beating = self.beating.setdefault(spot, Beating(spot))
        beating.bells += self._notice(effects, at_ms, opening=not beating.times)
        beating.times.append(at_ms)

    def continues(self, spot: Spot, at_ms: int) -> bool:
        """Whether a stroke at this time belongs to the code that is being beaten."""
        times = self.beating[spot].times if spot in self.beating else []
        return 0 < len(times) < codes.MOST_STROKES and 0 <= at_ms - times[-1] <= codes.silence_ms(times)

    def fall_silent(self, spot: Spot, meant: Duty | None = None) -> None:
        """The hand has stopped, so its strokes are a whole code."""
        if beating := self.beating.pop(spot, None):
            self.enter(self.deed(spot, "ring", codes.decode(beating.times), meant))
            self._hear(beating.bells)

    def ring(self, spot: Spot, times: list[int], meant: Duty | None = None) -> None:
        """Beat whole codes."""
        for n, at_ms in enumerate(times):
            if not (n and self.continues(spot, at_ms)):
                self.fall_silent(spot)
            self.stroke(spot, at_ms)
        self.fall_silent(spot, meant)

    def meet(self, mark: Mark, train: str, *, lamp: bool = True) -> None:
        """What a train does to the apparatus, and tells its keepers, at a mark."""
        if mark.kind in ("treadle", "release"):
            pressed = mark.kind == "treadle"
            if not (pressed and self.apparatus.works[mark.spot]["fault.treadle"]):
                self.force(mark.full_position, pressed)
        elif mark.kind == "leave":
            self.cue(mark.spot, Cue("left", train))
        elif mark.kind == "admit":
            self.cue(mark.spot, Cue("admitted", train))
        elif mark.kind == "arrive":
            self.cue(mark.spot, Cue("arrived", train, lamp))
        self.journal.stirred.add(mark.spot.post)

    def _notice(self, effects: list[Effect], at_ms: int, *, opening: bool = True) -> list[tuple[Spot, int]]:
        """Log what moved, and return the strokes."""
        journal = self.journal
        strokes: list[tuple[Spot, int]] = []
        for kind, spot, name, value, after_ms in effects:
            if kind == "current":
                assert isinstance(value, float)
                journal.add(CurrentEvent(type="current", **journal.from_neighbour(spot), milliamps=value))
            elif kind == "stroke":
                first = opening and all(bell != spot for bell, _ in strokes)
                journal.add(
                    BellEvent(type="bell", **journal.from_neighbour(spot), at=at_ms + after_ms, voice=name, first=first)
                )
                strokes.append((spot, at_ms + after_ms))
            elif kind == "sound":
                journal.add(SoundEvent(type="sound", **journal.at(spot), sound=name, at=at_ms + after_ms))
            else:
                assert not isinstance(value, float)
                journal.add(ShownEvent(type="shown", **journal.at(spot), indication=name, value=value))
                self.desks[spot].shown[name] = value
                if name.endswith("_arm"):
                    self.journal.signalled.add(spot.post)
                self.cue(spot, Cue("shown", name, value))
        return strokes

    def _hear(self, strokes: list[tuple[Spot, int]]) -> None:
        for spot in dict.fromkeys(bell for bell, _ in strokes):
            code = codes.decode([at_ms for bell, at_ms in strokes if bell == spot])
            meaning = self.rulebook.meaning(self.desks[spot], code, heard=True)
            self.journal.add(HeardEvent(type="heard", **self.journal.from_neighbour(spot), code=code, meaning=meaning))
            self.cue(spot, Cue("heard", value=code))
