"""Working a railway as its log says that it was worked, whatever today's apparatus and rulebooks would have done.

No computer keeper decides anything meanwhile. The drivers do drive: they see the arms and get the orders that they
saw and got then, so they run as they ran. The parts that no log shows stand as the same handling leaves them today.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from app.mechanisms.fitting import Spot
from app.protocol.events import BreachEvent, Event, WorkedEvent, post_of
from app.railway.inputs import put_into
from app.railway.keepers import name
from app.railway.marker import LEFT_UNDONE
from app.railway.railway import Railway
from app.railway.resuming.comparing import Comparison, gist
from app.rules.rulebook import Cue, Duty
from app.scenario.timetable import clock_text
from app.words import BadInput, Refusal, phrase

GRACE_MS = 5000
"""A log often ends just as a train passes a post. Today's train may get there a moment later."""

TRAIN_STRAYS = phrase(
    "resume.train_strays",
    "Play cannot go on from this moment: after {time}, this release does not run train {train} as the log shows. "
    "The replay is whole, and a moment up to that time can be taken over.",
)


class Reenactment:
    def __init__(self, railway: Railway, held: Iterable[Event]) -> None:
        self.railway, self.comparison = railway, Comparison(railway, held)
        self._unmatched: Counter[tuple[object, ...]] = Counter()
        """What the railway has worked and heard in this turn, and the log has not yet mentioned."""

    def follow(self, records: Sequence[Event]) -> None:
        """Raises `Refusal` if the trains end up elsewhere than the log has them."""
        railway, comparison = self.railway, self.comparison
        railway.send_keepers_home()
        agreed_ms = railway.now_ms
        for turn in _turns(records):
            self._run_until(turn[0]["t"] - 1)
            self._take_turn(turn)
            if not comparison.stray_train():
                agreed_ms = railway.now_ms
        last_ms = railway.now_ms + GRACE_MS
        while train := comparison.stray_train():
            if railway.next_ms is None or railway.next_ms > last_ms:
                raise Refusal(TRAIN_STRAYS, 409, {"time": clock_text(agreed_ms), "train": train})
            self._run_until(railway.next_ms)
        railway.staffed = True

    def _run_until(self, to_ms: int) -> None:
        """The log says that nothing moved, so whatever does is put back at once."""
        while (next_ms := self.railway.next_ms) is not None and next_ms <= to_ms:
            self._observe(self.railway.advance(next_ms))
            self._correct()

    def _take_turn(self, turn: list[Event]) -> None:
        railway, first = self.railway, turn[0]
        self._unmatched.clear()
        self._observe(railway.advance(first["t"]))
        met_lock = any(record["type"] == "locked" and record["post"] == post_of(first) for record in turn)
        if first["type"] == "input" and not met_lock:
            with suppress(BadInput):
                self._observe(put_into(railway, first))
        for record in turn:
            self._act_out(record)
        self.comparison.add_logged(turn)
        self._correct()

    def _act_out(self, record: Event) -> None:
        railway = self.railway
        if record["type"] == "heard" and not self._happened(record):
            spot = railway.scenario.spot(record["post"], record["from"])
            railway.block.cue(spot, Cue("heard", value=record["code"]))
        elif record["type"] == "worked":
            self._work(railway.scenario.spot(record["post"], record["toward"]), record)
        elif record["type"] == "breach" and record["kind"] == LEFT_UNDONE:
            self._leave_undone(railway.scenario.spot(record["post"], record["toward"]), record)
        elif record["type"] == "delay":
            railway.marker.state.charged_ms[railway.scenario.post(record["post"])] = record["t"]

    def _work(self, spot: Spot, record: WorkedEvent) -> None:
        railway, control, value = self.railway, record["control"], record["value"]
        duty = self._duty(spot, record["rule"], control, value)
        if not self._happened(record):
            self._observe(railway.do_again(spot, control, value, duty))
            self._happened(record)
        if duty:
            railway.keepers.state.keepers[spot.post].tried_ms[name(spot, duty)] = record["t"]

    def _leave_undone(self, spot: Spot, breach: BreachEvent) -> None:
        """A person is not marked down for it a second time. A computer keeper believes that he has done it."""
        keepers, due = self.railway.keepers, breach["due"]
        keeper = keepers.state.keepers[spot.post]
        duty = self._duty(spot, breach["rule"], due["control"], due["value"]) if due else None
        if duty and (keeper.person or not keepers.omit_if_planned(spot, duty)):
            keeper.forgotten.append(name(spot, duty))

    def _duty(self, spot: Spot, rule: str | None, control: str, value: str | None) -> Duty | None:
        duties = self.railway.block.duties(spot)
        return next((duty for duty in duties if duty.rule.key == rule and duty.matches(control, value)), None)

    def _observe(self, events: list[Event]) -> None:
        self.comparison.add_made(events)
        self._unmatched.update(gist(event) for event in events if event["type"] in ("worked", "heard"))

    def _happened(self, record: Event) -> bool:
        """Whether the railway has already done this by itself. Each event answers for one record."""
        if found := self._unmatched[gist(record)] > 0:
            self._unmatched[gist(record)] -= 1
        return found

    def _correct(self) -> None:
        """Put the faults and the indications as the log has them, and let the drivers see."""
        railway, logged = self.railway, self.comparison.faults
        for fault in [each for each in railway.faults.state.standing if each not in logged]:
            self._observe(railway.repair(fault))
        for fault in [each for each in logged if each not in railway.faults.state.standing]:
            self._observe(railway.set_fault(fault))
        for spot, indication, value in self.comparison.wrong_indications():
            railway.block.hold(spot, indication, value)
        self._observe(railway.settle())


def _turns(records: Sequence[Event]) -> Iterator[list[Event]]:
    """The records in runs of one cause: an input, or a moment at which timers fired."""
    turn: list[Event] = []
    for record in records:
        if turn and (record["type"] == "input" or record["t"] != turn[0]["t"]):
            yield turn
            turn = []
        turn.append(record)
    yield turn
