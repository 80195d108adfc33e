"""A Métro room that was stored with the earlier relays goes on rightly, whatever state its terminus was in."""

import pytest

from app.game import upgrade
from app.game.run import Run
from app.railway.simulate import run
from app.study.drill import Drill
from tests.upgrades.release import stored_room

ANNOUNCED = "drive 1 to B+400"
ADMITTED = f"{ANNOUNCED}; C:B key"
TRAIN_IN = f"{ADMITTED}; drive 1 to C-100"
OVERRUN = f"{TRAIN_IN}; drive 2 to B+400 anyway"

# What has happened, and the relays that were then up at B and at the terminus.
STATES = {
    "rest": ("wait 1", "VR", "VR"),
    "in the first tunnel": ("drive 1 to A+400", "C1R", "VR"),
    "in the station": ("drive 1 to B-100", "CR", "VR"),
    "leaving the station": ("drive 1 to B+50", "CR", "C1R"),
    "announced": (ANNOUNCED, "VR", "C1R"),
    "admitted": (ADMITTED, "VR", "C1R C2R"),
    "in the terminus": (TRAIN_IN, "VR", "CR"),
    "freed": (f"{TRAIN_IN}; C:B key", "VR", "VR"),
    "after a cut wire": ("fault B-C break; repair", "VR", ""),
    "a second announced": (OVERRUN, "VR", "CR C1R"),
    "a second admitted": (f"{OVERRUN}; C:B key", "VR", "CR C1R C2R"),
}
RELAYS = ("VR", "CR", "C1R", "C2R")


@pytest.mark.parametrize(("statements", "at_b", "at_c"), STATES.values(), ids=STATES)
def test_the_relays_stand_as_the_same_events_leave_them_today(statements, at_b, at_c):
    drill = Drill(["line", "hall", "A", "B", "C"])
    for statement in f"train 1 A C; train 2 A C; {statements}".split("; "):
        drill.do(statement.split())
    today = drill.railway.block.apparatus.save()
    old = {name: value for name, value in today.items() if not name.endswith((".V1R", ".G", ".G1", ".alarm"))}
    for prefix, relays, up in (("1.back.", RELAYS[:3], at_b), ("2.back.", RELAYS, at_c)):
        old |= {prefix + relay: "up" if relay in up.split() else "down" for relay in relays}

    new = upgrade.upgraded(drill.scenario, {"version": 2, "railway": {"positions": old, "trains": {}}})["railway"][
        "positions"
    ]

    # B's relays stand as its home signal did: a cut wire ahead held it at red, and a train ahead's arrival freed it.
    if not at_c:
        today |= {"1.back.V1R": "down", "1.back.C1R": "up"}
    elif statements.startswith(OVERRUN):
        today |= {"1.back.V1R": "up", "1.back.C1R": "down"}
    assert new == today


def test_an_old_log_does_not_set_todays_relays():
    """It has the terminus's CR down at rest, which today would hold the starter in rear at red."""
    scenario, _, records = stored_room("metro")
    first_departure = next(record["seq"] for record in records if record["type"] == "left")
    shown = Run(scenario, later=records[:first_departure]).railway.shown(scenario.spot("concorde", "champs-elysees"))
    assert (shown["VR"], shown["CR"], shown["alarm"]) == ("up", "up", "silent")


@pytest.mark.parametrize("from_snapshot", [True, False], ids=["loaded", "taken over"])
def test_a_vr_that_had_fallen_for_a_cut_wire_rings_the_bell_and_every_train_arrives(from_snapshot):
    scenario, snapshot, records = stored_room("metro")
    later = records[snapshot["picture"]["seq"] :]
    resumed = Run(scenario, snapshot, later) if from_snapshot else Run(scenario, later=records)
    terminus = scenario.spot("concorde", "champs-elysees")
    shown = resumed.railway.shown(terminus)
    assert (shown["VR"], shown["G"], shown["alarm"]) == ("down", "ringing", "ringing")

    resumed.catch_up()
    assert Run(scenario, later=[*records, *resumed.fresh]).railway.shown(terminus) == shown

    resumed.railway.seat(scenario.post("marbeuf"), person=False)
    resumed.railway.repair()
    tally = list(run(resumed.railway))[-1]
    assert (tally["arrived"], tally["hazards"]) == (tally["trains"], 0)


def test_todays_log_is_compared_whole():
    scenario, _, _ = stored_room("metro")
    played = Run(scenario)
    played.catch_up()
    start = len(played.fresh)
    played.advance(scenario.start_ms + 600_000)
    held = played.save()["picture"]["events"]
    assert upgrade.comparable(scenario, [], played.fresh)[1][start:] == played.fresh[start:]
    assert upgrade.comparable(scenario, held, [])[0] == held
