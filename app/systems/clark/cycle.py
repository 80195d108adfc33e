"""The round that the early English systems share: offer, consent, departure, arrival.

They differ in which of these is said by the bell and which by the indicator. The beats are chosen here, for no
bell table of the period is at hand. A lone stroke never means more than "understood", since a storm can give one.
"""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import ClassVar, NamedTuple

from app.mechanisms.fitting import FORE, Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, SAY_AGAIN, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, AWAIT_TAIL, starting, work_home, work_starter
from app.words import phrase

DEAD_WIRE_S = 360
"""How long a keeper leaves his bell alone once he knows that the wires are dead."""

OFFER = Rule(
    "clark.offer",
    "Offer the train to {post}: beat {code}.",
    "No train may enter a section until the post at its far end agrees.",
    sends=True,
)
REPEAT_OFFER = Rule(
    "clark.repeat_offer",
    "Accept the train from {post}: repeat {code}.",
    "The section is empty. Repeating the code accepts the train; silence refuses it.",
)
DEPARTURE = Rule(
    "clark.departure",
    "Tell {post} that the train has left: beat {code}.",
    "{post} cannot see your train, and must block the section behind it.",
)
ARRIVAL = Rule(
    "clark.arrival",
    "Tell {post} that the train has arrived: beat {code}.",
    "Only your bell can tell {post} that the section is empty again.",
)
PEG_CLEAR = Rule(
    "clark.peg_clear",
    "Turn the handle for {post} to “Clear”.",
    "The section from {post} is empty. Your current holds his indicator at clear for as long as it flows.",
)
PEG_TRAIN = Rule(
    "clark.peg_train",
    "Peg “Train on line” for {post}.",
    "A train is in the section. Both indicators now remember it for you.",
)
PEG_NORMAL = Rule(
    "clark.peg_normal",
    "Take out the peg for {post}.",
    "No train from {post} is in the section. With no current the indicators rest in the middle.",
)
PEG_BLOCKED = Rule(
    "clark.peg_blocked",
    "Turn the handle for {post} to “Blocked”.",
    "Line clear is for one train only, and must not be left standing.",
)
PEGGING = {"clear": PEG_CLEAR, "train": PEG_TRAIN, "normal": PEG_NORMAL, "blocked": PEG_BLOCKED}

UNDERSTOOD = phrase("clark.understood", "Understood")
OFFERED = phrase("clark.offered", "Will you take a train?")
ACCEPTED = phrase("clark.accepted", "Yes, send it")
LEFT = phrase("clark.left", "The train has left")
ARRIVED = phrase("clark.arrived", "The train has arrived")
AWAIT_CONSENT = phrase("clark.await_consent", "Wait for {post} to accept the train.")
AWAIT_ARRIVAL = phrase("clark.await_arrival", "The next train must wait until the last has reached {post}.")
AWAIT_INTERVAL = phrase("clark.await_interval", "The wires to {post} are dead. Hold the train for five minutes.")
AWAIT_DEPARTURE = phrase("clark.await_departure", "Listen: {post} will ring when the train leaves.")
AWAIT_TRAIN = phrase("clark.await_train", "Watch for the train from {post}, and for its tail lamp.")


def _cut_off(desk: Desk) -> bool:
    """On a double line, where the time interval will move the train in the end."""
    return desk.book.get("enquiry") == "dead" and desk.site.track == "double"


class Beats(NamedTuple):
    """The codes for one track. An empty one is not used."""

    offer: str
    departure: str
    arrival: str


class Cycle(Rulebook):
    """The keeper's memory:

    out   idle, asked, granted, gone, sent, freed: his own train
    line  empty, asked, accepted, told, entered, left: the section from the neighbour
    """

    notes: ClassVar[Mapping[str, str]] = MappingProxyType({"out": "idle", "line": "empty"})
    again = "4"

    down: ClassVar[Beats]
    up: ClassVar[Beats]
    pegs: ClassVar[Mapping[str, str]] = {}
    """Where the commutator belongs in each state of `line`. In one that is not named it belongs as when empty."""
    by_repeating: ClassVar[bool] = False
    """An offer is accepted on the bell. Each track then needs an offer of its own, or it would pass for an answer."""
    pegging: ClassVar[Mapping[str, Rule]] = PEGGING
    patience_s: ClassVar[int] = REPEAT_S

    def beats(self, site: Site) -> tuple[Beats, Beats]:
        """The codes for trains to the neighbour, and for trains from him."""
        return (self.down, self.up) if site.spot.side == FORE else (self.up, self.down)

    def table(self, site: Site, *, heard: bool) -> dict[str, str]:
        """What each code means when it is heard, or when it is sent. An answer yields to a message with its beats."""
        listeners, speakers = self.beats(site)[:: 1 if heard else -1]
        table = {speakers.offer: OFFERED, speakers.departure: LEFT, listeners.arrival: ARRIVED}
        for beats, meaning in self.answers(listeners, speakers).items():
            table.setdefault(beats, meaning)
        table |= {"1": UNDERSTOOD, "4": SAY_AGAIN}
        return {beats: meaning for beats, meaning in table.items() if beats}

    def answers(self, listeners: Beats, speakers: Beats) -> dict[str, str]:
        return {listeners.offer: ACCEPTED} if self.by_repeating else {}

    def codes(self, site: Site) -> Sequence[Code]:
        return [Code(*entry) for entry in self.table(site, heard=False).items()]

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        return self.table(desk.site, heard=heard).get(beats)

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        return (control, value) == ("ring", "1") or super().harmless(desk, control, value)

    def granted(self, desk: Desk) -> bool:
        """The indicator is read afresh each time, so a permission ends with the current that gave it."""
        return desk.notes["out"] == ("granted" if self.by_repeating else "asked") and desk.shown["going"] == "clear"

    def may_offer(self, desk: Desk) -> bool:
        return desk.shown.get("going") != "train"

    def may_accept(self, desk: Desk) -> bool:
        return True

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from work_starter(desk, granted=self.granted(desk))
        yield from self.receiving(desk)
        yield from work_home(desk, announced=desk.notes["line"] in ("accepted", "told", "entered"))
        yield from self.sending(desk)

    def sending(self, desk: Desk) -> Iterator[Duty]:
        out, mine = desk.notes["out"], self.beats(desk.site)[0]
        if out == "gone":
            yield DEPARTURE.must("ring", mine.departure, out="sent")
        elif out == "sent":
            if self.pegs.get("accepted") == "clear" == desk.shown.get("going"):
                yield DEPARTURE.must("ring", mine.departure, after_s=REPEAT_S)
        elif out != "freed" and desk.going and self.may_offer(desk) and not self.granted(desk):
            if desk.going.ready:
                patience_s = DEAD_WIRE_S if _cut_off(desk) else self.patience_s
                yield OFFER.must("ring", mine.offer, after_s=0 if out == "idle" else patience_s, out="asked")
            else:
                yield OFFER.may("ring", mine.offer, out="asked")

    def receiving(self, desk: Desk) -> Iterator[Duty]:
        # A train in sight outweighs whatever the bell has said, or failed to say.
        line = "entered" if desk.coming and desk.notes["line"] != "told" else str(desk.notes["line"])
        accepting = line == "asked" and self.may_accept(desk)
        place = self.pegs.get("accepted" if accepting else line, self.pegs.get("empty"))
        his = self.beats(desk.site)[1]
        if place and desk.shown["peg"] != place:
            consent = {"line": "accepted"} if accepting and not self.by_repeating else {}
            yield self.pegging[place].must("peg", place, after_s=0, **consent)
        elif accepting and self.by_repeating:
            yield REPEAT_OFFER.must("ring", his.offer, line="accepted")
        elif line == "left" and his.arrival:
            yield ARRIVAL.must("ring", his.arrival, line="empty")

    def note(self, desk: Desk, cue: Cue) -> None:
        notes, mine = desk.notes, self.beats(desk.site)[0]
        match cue:
            case Cue("heard", _, str(beats)):
                self.hear(desk, self.meaning(desk, beats, heard=True))
            case Cue("slip", "ring", mine.offer) if notes["out"] == "idle":
                notes["out"] = "asked"
            case Cue("left"):
                notes["out"] = "gone" if mine.departure else "sent"
            case Cue("admitted"):
                notes["line"] = "entered"
            case Cue("arrived"):
                notes["line"] = "left"
            case Cue("empty") if notes["line"] in ("told", "entered"):
                notes["line"] = "empty"
            case Cue("message", "yes") if notes["out"] == "sent":
                notes["out"] = "idle"
            case Cue("message", "no") if desk.site.track == "double" and notes["out"] != "gone":
                notes["out"] = "sent"

    def hear(self, desk: Desk, meaning: str | None) -> None:
        notes = desk.notes
        out, line = notes["out"], notes["line"]
        report_owed = line == "left" and bool(self.down.arrival)
        if meaning == OFFERED and line not in ("told", "entered") and not report_owed:
            pegged = "accepted" in self.pegs and desk.shown["peg"] == self.pegs["accepted"]
            notes["line"] = "accepted" if pegged and not self.by_repeating else "asked"
        elif meaning == ACCEPTED and out == "asked":
            notes["out"] = "granted"
        elif meaning == LEFT and not report_owed:
            notes["line"] = "entered"
        elif meaning == ARRIVED and out in ("gone", "sent"):
            notes["out"] = "idle"

    def awaiting(self, desk: Desk) -> str | None:
        out, line = desk.notes["out"], desk.notes["line"]
        if starting(desk):
            return AWAIT_PASSING
        if desk.going and desk.going.ready and not self.granted(desk):
            if _cut_off(desk):
                return AWAIT_INTERVAL if desk.going.waiting else None
            return AWAIT_ARRIVAL if out == "sent" or not self.may_offer(desk) else AWAIT_CONSENT
        if line == "accepted" and self.down.departure:
            return AWAIT_DEPARTURE
        if line not in ("accepted", "entered"):
            return None
        return AWAIT_TRAIN if desk.station_free else AWAIT_TAIL
