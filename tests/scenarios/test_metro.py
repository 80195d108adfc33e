"""Three days on the Métro, each played to both of its ends."""

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import find_scenario

FIRE, COMBAT, CONCORDE = map(find_scenario, ("metro-fire-1903", "combat-1904", "concorde-1900"))


def up_to(railway, **fields):
    """Run on to the first event that has these fields."""
    return next(event for event in run(railway) if fields.items() <= event.items())


def ending(railway):
    list(run(railway))
    return tuple(railway.tally()[count] for count in ("arrived", "hazards", "collisions"))


def test_burnt_wires_stop_a_train_that_is_already_moving():
    railway = Railway(FIRE)
    up_to(railway, type="fault")
    (train,) = railway.traffic.trains.values()
    assert train.now(railway.now_ms).speed > 0
    assert railway.shown(FIRE.spot("couronnes", "menilmontant"))["VR"] == "down"
    assert up_to(railway, type="told")["message"] == "dead"
    assert [event for event in run(railway) if event["type"] in ("left", "order")] == []
    assert railway.over
    standing = train.now(railway.now_ms)
    assert standing.speed == 0
    assert standing.along_m < FIRE.places_m[FIRE.post("menilmontant")]


def test_an_order_to_pass_the_red_lamp_undoes_what_the_block_did():
    railway = Railway(FIRE)
    up_to(railway, type="told")
    railway.work(FIRE.spot("menilmontant", "couronnes"), "authorise", "starter")
    assert up_to(railway, type="left", post="menilmontant")["toward"] == "couronnes"


def test_a_no_that_is_heard_as_yes_sends_train_50_into_42():
    railway = Railway(COMBAT)
    assert up_to(railway, type="said", post="allemagne")["message"] == "no"
    assert railway.block.desks[COMBAT.spot("combat", "allemagne")].book["enquiry"] == "yes"
    collision = up_to(railway, type="collision")
    assert (collision["train"], collision["other"]) == ("50", "42")
    assert collision["kmh"] < COMBAT.line.caution_kmh


def test_asking_again_keeps_train_50_at_combat():
    railway = Railway(COMBAT)
    up_to(railway, type="told", post="combat", message="yes")
    railway.work(COMBAT.spot("combat", "allemagne"), "telephone", "ask")
    assert ending(railway) == (2, 0, 0)


def test_a_driver_who_takes_green_at_full_speed_cannot_stop():
    assert ending(Railway(CONCORDE)) == (0, 1, 1)


def test_a_cautioned_driver_passes_green_and_stops_short():
    assert ending(Railway(CONCORDE.model_copy(update={"slips": []}))) == (2, 1, 0)
