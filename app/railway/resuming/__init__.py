"""Taking up a railway at the end of its log, which an earlier release may have written.

The log is the truth, and today's engine may not be the one that made it. There are three outcomes:

1. The inputs are put in again, and give what the log shows. This is the usual case, and it is exact.
2. They give something else, since an apparatus or a rulebook has been corrected. The log is then re-enacted:
   every keeper does what it says that he did, and every indication is held where it says that it stood.
3. Even so the trains do not run as they did. Nothing could go on from there truthfully, so it is refused.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from app.protocol.events import Event
from app.protocol.fields import Tally
from app.railway import saving
from app.railway.inputs import put_into
from app.railway.railway import Railway
from app.railway.resuming.comparing import Comparison, story
from app.railway.resuming.reenacting import Reenactment
from app.scenario.model import Scenario
from app.words import BadInput


class ResumedRailway(NamedTuple):
    railway: Railway
    reenacted: bool


def resume(
    scenario: Scenario, saved: dict[str, Any] | None, held: Sequence[Event], later: Sequence[Event]
) -> ResumedRailway:
    """The railway after the records `later`. They follow `saved`, at which the events `held` were in force.

    With nothing saved they follow the start of the run. It raises `Refusal` if the log cannot be followed.
    """

    def begin() -> Railway:
        return saving.load(scenario, saved) if saved else Railway(scenario)

    railway = begin()
    tally, was_over = railway.tally(), railway.over
    reenacted = bool(later) and not _replays_alike(railway, held, later)
    if reenacted:
        railway = begin()
        Reenactment(railway, held).follow(later)
    if later:
        _keep_verdicts(railway, tally, later)
        railway.over = was_over or any(record["type"] == "finished" for record in later)
    railway.look_again(_last_advice([*held, *later]))
    return ResumedRailway(railway, reenacted)


def _replays_alike(railway: Railway, held: Sequence[Event], later: Sequence[Event]) -> bool:
    # An input may name a control or a fault that this release no longer has.
    with suppress(BadInput):
        made: list[Event] = []
        for record in later:
            if record["type"] == "input":
                made += railway.advance(record["t"])
                made += put_into(railway, record)
        made += railway.advance(later[-1]["t"])
        comparison = Comparison(railway, held)
        comparison.add_logged(later)
        comparison.add_made(made)
        return story(made) == story(later) and not (comparison.wrong_indications() or comparison.stray_train())
    return False


def _keep_verdicts(railway: Railway, before: Tally, later: Sequence[Event]) -> None:
    """What was a hazard or a breach when it was logged stays one, and nothing else becomes one."""
    railway.traffic.state.hazards = before["hazards"] + sum(record["type"] == "hazard" for record in later)
    railway.marker.state.breaches = before["breaches"] + sum(record["type"] == "breach" for record in later)


def _last_advice(records: Sequence[Event]) -> dict[str, dict[str, Any]]:
    """By post, what the coach and the card last said, in the form in which a `Keeper` remembers it."""
    told: dict[str, dict[str, Any]] = {}
    for record in records:
        if record["type"] == "advice":
            told.setdefault(record["post"], {})["advice"] = {"due": record["due"], "awaiting": record["awaiting"]}
        elif record["type"] == "card":
            told.setdefault(record["post"], {})["card"] = {"codes": record["codes"]}
    return told
