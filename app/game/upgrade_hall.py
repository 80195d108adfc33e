"""Hall's block of 1902, as it was wired up to version 2 of the snapshot.

Then C1R was up at any post while a train was announced, and there was no V1R. The terminus's VR and CR worked as
a station's do, and its C2R was up while a train was admitted.
"""

from collections.abc import Mapping, Sequence

from app.circuit.parts import Value
from app.mechanisms.fitting import BACK, FORE, Spot
from app.protocol.events import Event
from app.scenario.model import Scenario

SYSTEM = "hall"
RELAYS = ("VR", "CR", "C1R", "C2R")


def positions(scenario: Scenario, old: Mapping[str, Value]) -> dict[str, Value]:
    """Today's relays, standing for what the old ones knew of the trains."""
    new, last = dict(old), len(scenario.posts) - 1
    for post in range(1, last + 1):
        relays = _terminus(old, post) if post == last else _station(old, post)
        new |= {Spot(post, BACK).prefix + name: value for name, value in relays.items()}
    return new


def _up(old: Mapping[str, Value], post: int, relay: str) -> bool:
    return old.get(Spot(post, BACK).prefix + relay) == "up"


def _relays(**up: bool) -> dict[str, Value]:
    return {name: "up" if is_up else "down" for name, is_up in up.items()}


def _station(old: Mapping[str, Value], post: int) -> dict[str, Value]:
    """Its home signal was fed only while VR or CR was up at the next post."""
    leaving = old[Spot(post, FORE).prefix + "pedal"] == "down"
    train_in = _up(old, post, "CR")
    beyond = leaving or not (_up(old, post + 1, "VR") or _up(old, post + 1, "CR"))
    return _relays(V1R=not (train_in or beyond), C1R=beyond)


def _terminus(old: Mapping[str, Value], post: int) -> dict[str, Value]:
    """A VR that had fallen for a fault now rings the bell, as it does for a train."""
    free, train_in, announced, admitted = (_up(old, post, relay) for relay in RELAYS)
    coming = announced or not (free or train_in)
    bells = {"G": coming and not admitted, "G1": train_in and not coming}
    bells["alarm"] = any(bells.values())
    relays = _relays(VR=not coming, CR=not (coming or train_in), C1R=admitted, C2R=train_in)
    return relays | {bell: "ringing" if rings else "silent" for bell, rings in bells.items()}


def log(scenario: Scenario, held: Sequence[Event], later: Sequence[Event]) -> tuple[list[Event], list[Event]]:
    """The same records, but what has changed its meaning has a name that today's instruments lack, to be passed over.

    A log names no version. It is today's from its first word of the bell G, which the old terminus did not have.
    """
    if any(map(_shows_g, held)):
        return list(held), list(later)
    first = next((n for n, record in enumerate(later) if _shows_g(record)), len(later))
    changed = {post: (*RELAYS, "alarm") if post == scenario.ids[-1] else ("C1R",) for post in scenario.ids}

    def renamed(record: Event) -> Event:
        if record["type"] == "shown" and record["indication"] in changed[record["post"]]:
            return record | {"indication": f"old {record['indication']}"}
        return record

    return [*map(renamed, held)], [*map(renamed, later[:first]), *later[first:]]


def _shows_g(record: Event) -> bool:
    return record["type"] == "shown" and record["indication"] == "G"
