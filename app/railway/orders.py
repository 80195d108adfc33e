"""What a keeper can do besides working his instrument: speak to a neighbour, and write orders for a driver."""

from functools import lru_cache

from app.circuit import parts
from app.circuit.solver import EARTH, Branch, solve
from app.mechanisms.fitting import Spot
from app.mechanisms.works import Locked
from app.protocol.events import OrderEvent, SaidEvent, ToldEvent
from app.railway.block import Block, Deed
from app.railway.faults import Faults
from app.railway.itinerary import MarkKind
from app.railway.traffic import Traffic
from app.rules import emergency
from app.rules.rulebook import Cue
from app.scenario.model import Fault
from app.words import phrase

CONTROLS: dict[str, tuple[str | None, ...]] = {
    "telephone": emergency.MESSAGES,
    "authorise": (None, "starter", "home"),
    "caution": (None,),
}
phrase("control.telephone", "Message to the neighbour")
phrase("control.authorise", "Order to pass a signal at stop")
phrase("control.caution", "Written caution")
phrase("message.ask", "Has train {train} arrived?")
phrase("message.ask_empty", "Is the section empty?")
phrase("message.yes", "Yes. The section is empty.")
phrase("message.no", "No. The line is not clear.")
phrase("message.lamp", "Train {train} passed with no tail lamp.")
phrase("message.dead", "The wire is dead.")
NO_TRAIN = phrase("orders.no_train", "No train is in sight before that signal, so there is no driver to tell.")

ORDER_BEFORE: dict[str | None, MarkKind] = {"starter": "starter", "home": "home", None: "leave"}
"""By the signal that an order names, the mark that its train must have yet to meet. A caution names none."""

RECEIVER_OHMS, RECEIVER_MA = 600, 3


@lru_cache(maxsize=256)
def _carries(wire_ohms: float, percent: int, broken: bool, earthed: bool) -> bool:
    """The speaking wire hangs on the same poles as the block wires, and shares their faults."""
    branches = [
        Branch("middle", EARTH, wire_ohms / 2 + RECEIVER_OHMS),
        Branch(EARTH, "pole", wire_ohms / 2 + 50, 18 * percent / 100),
        *([] if broken else [Branch("pole", "middle", parts.CONTACT_OHMS)]),
        *([Branch("pole", EARTH, parts.FAULT_OHMS)] if earthed else []),
    ]
    return solve(branches)[0] >= RECEIVER_MA


class Orders:
    def __init__(self, block: Block, traffic: Traffic, faults: Faults) -> None:
        self.block, self.traffic, self.faults = block, traffic, faults

    def can_speak(self, spot: Spot) -> bool:
        apparatus = self.block.apparatus
        names = (f"{spot.post}.battery", f"section{spot.section}.break", f"section{spot.section}.earth")
        state = (apparatus.values[apparatus.plant.slots[name]] for name in names)
        return _carries(self.block.desks[spot].site.wire_ohms, *state)

    def signal_meant(self, spot: Spot) -> str:
        """For `authorise` with no value: the starter, unless only the home signal has a train before it."""
        return "home" if self.traffic.before(spot, "home") and not self.traffic.before(spot, "starter") else "starter"

    def give(self, deed: Deed) -> None:
        if deed.control == "telephone":
            self._speak(deed)
            return
        found = self.traffic.before(deed.spot, ORDER_BEFORE[deed.value])
        if not found:
            raise Locked(NO_TRAIN)
        train, step = found
        if deed.control == "authorise":
            self.traffic.authorise(train, step)
        else:
            self.traffic.caution(train, train.itinerary.marks[step].along_m)
        self.block.enter(deed)
        self.block.journal.signalled.add(deed.spot.post)
        self.block.journal.add(
            OrderEvent(type="order", **self.block.journal.at(deed.spot), train=train.id, signal=deed.value)
        )

    def _speak(self, deed: Deed) -> None:
        block, spot, message = self.block, deed.spot, str(deed.value)
        desk, journal = block.desks[spot], block.journal
        train = str(desk.book["sent" if message == "ask" else "received"])
        block.enter(deed)
        journal.add(SaidEvent(type="said", **journal.at(spot), message=message, train=train))
        if message in ("yes", "no"):
            desk.book["asked"] = False
        if message == "yes":
            block.cue(spot, Cue("empty"))
        if not self.can_speak(spot):
            journal.add(ToldEvent(type="told", **journal.from_neighbour(spot), message="dead", train=train))
            if message == "ask":
                block.cue(spot, Cue("message", "dead", train))
            return
        far = block.desks[spot.facing]
        about = emergency.tally(desk, asking=True) if message == "ask" else train
        misheard = Fault(kind="mishear", post=journal.ids[spot.toward], toward=journal.ids[spot.post])
        if message == "no" and misheard in self.faults.state.standing:
            self.faults.repair(misheard)
            message = "yes"
        if message in ("yes", "no"):
            # An answer is taken to be about the train that was asked after, whatever the speaker had in mind.
            about = train = str(far.book["asked_after"])
        elif message == "ask":
            desk.book["asked_after"] = train
        journal.add(ToldEvent(type="told", **journal.from_neighbour(spot.facing), message=message, train=train))
        block.cue(spot.facing, Cue("message", message, about))
