"""The search for a false clear: an instrument that shows clear where sound apparatus, worked alike, would not."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from app.mechanisms.fitting import Spot
from app.scenario.model import Fault, Scenario
from app.study.prover.failures import NOTHING
from app.study.prover.machine import Act, Cause, Machine, Repair, Stir
from app.study.prover.moves import HAZARD, Move, Moves, State, Trial


class Sign(NamedTuple):
    """What says that a train may go: the sending keeper's indication, or an arm that no lever works."""

    spot: Spot
    name: str
    clear: tuple[str, ...]


def signs(scenario: Scenario) -> list[Sign]:
    """There are none where only a bell or a tape speaks."""
    found = []
    for spot, fitting in scenario.plant.fittings.items():
        if "starter_arm" in fitting.indications and "starter" not in fitting.controls:
            found.append(Sign(spot, "starter_arm", ("clear",)))
        elif "going" in fitting.indications and fitting.site.sends:
            found.append(Sign(spot, "going", scenario.apparatus.shows_clear))
    return found


class FalseClears(Moves):
    """Beside the apparatus that fails stands a twin that does not. Each keeper and each train works both."""

    def __init__(self, machine: Machine, twin: Machine, trial: Trial, *, fleeting: bool = False) -> None:
        """With `fleeting`, a sign that shows clear only while a pulse lasts counts too."""
        super().__init__(machine, trial)
        self.signs, self._fleeting = signs(self.scenario), fleeting
        self._twin, self._no_view = twin, twin.view([])
        self._flicks = [
            {Stir(*self.scenario.ids_of(spot), name, each) for each in clear} for spot, name, clear in self.signs
        ]
        self._sound_moves = list(self._sound_working())
        self._sound_twins = {after[:3]: after.twin for _, _, after in self._sound_moves}

    def _sound_working(self) -> Iterator[tuple[State, Move, State]]:
        """Every move that can be made with no fault, between the states before and after it."""
        frontier = self.starts()
        seen = set(frontier)
        while frontier:
            state = frontier.pop()
            for move, after in Moves.after(self, state):
                if move.kind != "fault" and after != HAZARD:
                    yield state, move, after
                    if after not in seen:
                        seen.add(after)
                        frontier.append(after)

    def starts(self) -> list[State]:
        return [state._replace(twin=self._twin.at_rest) for state in super().starts()]

    def after(self, state: State) -> Iterator[tuple[Move, State]]:
        """A fault that has gone and left the line as sound working might is forgotten, and the twin set to match."""
        for move, after in super().after(state):
            yield move, after._replace(twin=self._sound_twins.get(after[:3], after.twin))

    def is_sought(self, state: State) -> bool:
        return state.false_sign != NOTHING

    def _caused(self, state: State, view: int, cause: int) -> State:
        indoors = self.machine.after(state.indoors, view, cause)
        if indoors is None:
            return state
        twin, sound_stirs = self._twin_after(state.twin, cause)
        stirs = self.machine.stirs(state.indoors, view, cause)
        after = state._replace(indoors=indoors, twin=twin)
        for n, sign in enumerate(self.signs):
            flicked = (
                self._fleeting and not self._flicks[n].isdisjoint(stirs) and self._flicks[n].isdisjoint(sound_stirs)
            )
            shows = flicked or self.shows_clear(after, sign)
            if shows and not self._would_show_clear(after, sign) and self._misleads(state, sign):
                return after._replace(false_sign=n)
        return after

    def shows_clear(self, state: State, sign: Sign) -> bool:
        return self.machine.position(state.indoors, sign.spot, sign.name) in sign.clear

    def _would_show_clear(self, state: State, sign: Sign) -> bool:
        return self._twin.position(state.twin, sign.spot, sign.name) in sign.clear

    def _misleads(self, before: State, sign: Sign) -> bool:
        """An arm speaks of the track alone. It is false if it fails to go to stop, or clears with a train ahead."""
        if sign.name != "starter_arm":
            return True
        if self.shows_clear(before, sign):
            return self._would_show_clear(before, sign)
        return bool(self.workings[before.working].trains_in(before.places, sign.spot))

    def _twin_after(self, twin: int, cause: int) -> tuple[int, tuple[Stir, ...]]:
        what = self.machine.causes.items[cause]
        if isinstance(what, Fault | Repair):
            return twin, ()
        own = self._twin.causes.of(what)
        after = self._twin.after(twin, self._no_view, own)
        return twin if after is None else after, self._twin.stirs(twin, self._no_view, own)


class HiddenFalseClears(FalseClears):
    """The same search, over only those moves in which no keeper meets anything that sound working never brings him."""

    def __init__(self, machine: Machine, twin: Machine, trial: Trial) -> None:
        super().__init__(machine, twin, trial)
        self._usual = {impression for each in self._sound_moves for impression in self._impressions(*each)}

    def after(self, state: State) -> Iterator[tuple[Move, State]]:
        for move, after in super().after(state):
            if after != HAZARD and self._usual.issuperset(self._impressions(state, move, after)):
                yield move, after

    def _impressions(self, state: State, move: Move, after: State) -> Iterator[Hashable]:
        """For each keeper who learns anything: what he knew, what was done at his post, and what came of it."""
        machine, cause = self.machine, self.cause_of(state, move)
        view, next_view = self.view(state), self.view(after)
        what = None if cause is None else machine.causes.items[cause]
        stirs = () if cause is None else machine.stirs(state.indoors, view, cause)
        for post, post_id in enumerate(self.scenario.ids):
            knew, knows = machine.known_at(state.indoors, view, post), machine.known_at(after.indoors, next_view, post)
            done = what if _is_seen_from(post, what) else None
            stirred = tuple(stir for stir in stirs if stir.post == post_id)
            if done or stirred or knew != knows:
                yield post, knew, done, stirred, knows


def _is_seen_from(post: int, cause: Cause | None) -> bool:
    """A keeper sees his own acts, and a train at his own signals and treadles. Nobody sees a fault itself."""
    if isinstance(cause, Act):
        return cause.spot.post == post
    if cause is None or isinstance(cause, Fault | Repair):
        return False
    return any(mark.spot.post == post for mark in cause)
