"""Clayton Tunnel: the south box goes by the bell, or asks after the train by its number."""

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import bundled

CLAYTON = next(scenario for scenario in bundled() if scenario.id == "clayton-tunnel")
SOUTH = CLAYTON.spot("south", "north")


def until_the_third_train_is_near():
    railway = Railway(CLAYTON)
    desk = railway.block.desks[SOUTH]
    while not (desk.book["sent"] == "2" and desk.going):
        railway.advance(railway.next_ms)
    return railway


def test_the_arrival_of_the_first_train_is_taken_for_that_of_the_second():
    railway = Railway(CLAYTON)
    events = list(run(railway))
    assert [(e["train"], e["others"]) for e in events if e["type"] == "hazard"] == [("2", ["1"]), ("3", ["2"])]
    (collision,) = (event for event in events if event["type"] == "collision")
    assert (collision["train"], collision["other"]) == ("3", "2")
    south_km, north_km = CLAYTON.line.tunnels[0]
    assert south_km < collision["place_m"] / 1000 < north_km
    assert railway.tally()["breaches"] == 0


def test_asking_by_number_holds_the_third_train():
    railway = until_the_third_train_is_near()
    events = railway.seat(SOUTH.post, person=True) + railway.work(SOUTH, "telephone", "ask")
    events += railway.advance(railway.now_ms + 10_000) + railway.seat(SOUTH.post, person=False)
    events += run(railway)
    answer = next(event for event in events if event["type"] == "told" and event["post"] == "south")
    assert (answer["message"], answer["train"]) == ("no", "2")
    assert railway.tally() == {"trains": 3, "arrived": 3, "hazards": 1, "collisions": 0, "breaches": 0}


def test_a_cautioned_driver_stops_short():
    railway = until_the_third_train_is_near()
    railway.work(SOUTH, "caution", None)
    list(run(railway))
    assert (railway.tally()["arrived"], railway.tally()["collisions"]) == (3, 0)
