"""What a keeper can make out from his window."""

from collections.abc import Iterable
from typing import NamedTuple

from app.railway.itinerary import Itinerary
from app.rules.rulebook import Desk, Seen


class Passing(NamedTuple):
    """As much of a train as a keeper can make out."""

    itinerary: Itinerary
    step: int
    kind: str
    ready: bool
    waiting: bool


def look_out(desk: Desk, trains: Iterable[Passing]) -> None:
    """Tell a desk what its keeper sees from the window. `trains` come foremost first."""
    post, side = desk.site.spot
    desk.going = desk.coming = None
    desk.station_free, desk.admitted_in_sight = True, False
    for way, step, kind, ready, waiting in trains:
        if post not in way.posts or not way.passed(step, "approach", post):
            continue
        inside, through = way.passed(step, "admit", post), post != way.goal
        seen = Seen(kind, "inside" if inside else "near", ready, waiting, through)
        if way.direction == side:
            if through and not way.passed(step, "leave", post):
                desk.going = desk.going or seen
        elif not inside:
            desk.coming = desk.coming or seen
        elif not way.passed(step, "recede", post):
            desk.admitted_in_sight = True
            desk.station_free &= way.passed(step, "clear", post)
