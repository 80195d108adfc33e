"""The keepers: how long each duty has stood, who is working each post, and what the coach would say."""

from dataclasses import dataclass, field
from typing import Any

from app.mechanisms.fitting import Spot
from app.protocol.events import AdviceEvent, CardEvent
from app.protocol.fields import Due
from app.railway.block import Block
from app.railway.journal import draw
from app.railway.window import Passing, look_out
from app.rules.rulebook import Duty

THINK_MS, THINK_SPREAD_MS = 1200, 1000
RETRY_MS = 20_000
"""A duty that is still there when it has just been done, as when a wire is cut, is not hammered at."""


@dataclass
class Keeper:
    """One post's saved state. Duties go by `name()`."""

    person: bool = False
    since_ms: dict[str, int] = field(default_factory=dict)
    tried_ms: dict[str, int] = field(default_factory=dict)
    forgotten: list[str] = field(default_factory=list)
    """Duties that he believes done, or has been marked down for, for as long as they stand."""
    to_omit: list[str] = field(default_factory=list)
    busy_ms: int = 0
    advice: dict[str, Any] = field(default_factory=dict)


@dataclass
class Staff:
    keepers: list[Keeper]
    pace: float = 1.0
    """The clock's speed. Patience stretches with it, for a person's hand is no quicker when the clock is."""


def name(spot: Spot, duty: Duty) -> str:
    return f"{spot.side}:{duty.rule.key}:{duty.value}:{duty.after_s}"


class Keepers:
    def __init__(self, block: Block, seed: int) -> None:
        self.block, self.journal, self.seed = block, block.journal, seed
        self.state = Staff([Keeper() for _ in block.journal.ids])
        self.standing: list[list[tuple[Spot, Duty]]] = [[] for _ in block.journal.ids]

    def stretch(self, post: int) -> float:
        """Among computer keepers alone, the clock's speed changes nothing."""
        near = self.state.keepers[max(0, post - 1) : post + 2]
        return max(1.0, self.state.pace) if any(keeper.person for keeper in near) else 1.0

    def review(self, post: int, trains: list[Passing]) -> None:
        """The keeper looks out of the window and into his rulebook."""
        block, keeper = self.block, self.state.keepers[post]
        spots = block.spots(post)
        for spot in spots:
            look_out(block.desks[spot], trains)
        self.standing[post] = [(spot, duty) for spot in spots for duty in block.duties(spot) if not duty.optional]
        names = [name(*each) for each in self.standing[post]]
        keeper.since_ms = {each: keeper.since_ms.get(each, self.journal.now_ms) for each in names}
        keeper.tried_ms = {each: at_ms for each, at_ms in keeper.tried_ms.items() if each in names}
        keeper.forgotten = [each for each in keeper.forgotten if each in names]

    def due_ms(self, spot: Spot, duty: Duty) -> int:
        keeper, key = self.state.keepers[spot.post], name(spot, duty)
        # An interval is railway time. Any other wait is for a neighbour, who may be a person.
        wait_ms = duty.after_s * 1000
        if not duty.rule.strict:
            wait_ms = round(wait_ms * min(self.stretch(spot.post), max(1, 300 / max(duty.after_s, 1))))
        if key in keeper.tried_ms:
            return keeper.tried_ms[key] + max(wait_ms, round(RETRY_MS * self.stretch(spot.post)))
        return keeper.since_ms.get(key, self.journal.now_ms) + wait_ms

    def due(self, post: int) -> list[tuple[Spot, Duty]]:
        return [each for each in self.standing[post] if self.due_ms(*each) <= self.journal.now_ms]

    def next_duty(self, post: int) -> tuple[int, Spot, Duty] | None:
        """What a computer keeper will do next, and when. He does not break in on a code that is being beaten."""
        keeper = self.state.keepers[post]
        choices = [
            (max(self.due_ms(spot, duty), keeper.busy_ms, self.journal.now_ms), spot, duty)
            for spot, duty in self.standing[post]
            if name(spot, duty) not in keeper.forgotten and spot.facing not in self.block.beating
        ]
        return min(choices, key=lambda choice: choice[0], default=None)

    def omit_if_planned(self, spot: Spot, duty: Duty) -> bool:
        """Whether the scenario has a computer keeper leave this duty out. If so, he now believes it done."""
        keeper, omitted = self.state.keepers[spot.post], f"{spot.side}:{duty.rule.key}"
        if omitted not in keeper.to_omit:
            return False
        keeper.to_omit.remove(omitted)
        keeper.forgotten.append(name(spot, duty))
        self.block.take_as_done(spot, duty)
        return True

    def occupy(self, post: int, for_ms: int) -> None:
        keeper, now_ms = self.state.keepers[post], self.journal.now_ms
        think_ms = THINK_MS + draw(THINK_SPREAD_MS, self.seed, post, now_ms)
        keeper.busy_ms = max(keeper.busy_ms, now_ms + for_ms + think_ms)

    def advise(self, post: int) -> None:
        """Log what the coach would say and what the card shows, whenever either changes."""
        block, ids, keeper = self.block, self.journal.ids, self.state.keepers[post]
        desks = {ids[spot.toward]: block.desks[spot] for spot in block.spots(post)}
        due = [
            Due(toward=ids[spot.toward], rule=duty.rule.key, control=duty.control, value=duty.value)
            for spot, duty in self.due(post)
        ]
        awaiting = {toward: key for toward, desk in desks.items() if (key := block.rulebook.awaiting(desk))}
        cards = {toward: [list(code) for code in block.rulebook.card(desk)] for toward, desk in desks.items()}
        if keeper.advice.get("advice") != (advice := {"due": due, "awaiting": awaiting}):
            keeper.advice["advice"] = advice
            self.journal.add(AdviceEvent(type="advice", post=ids[post], due=due, awaiting=awaiting))
        if keeper.advice.get("card") != (card := {"codes": cards}):
            keeper.advice["card"] = card
            self.journal.add(CardEvent(type="card", post=ids[post], codes=cards))
