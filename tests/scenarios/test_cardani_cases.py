"""The two cases that Tobler thinks through, each played to both of its ends."""

from app.railway.railway import Railway
from app.railway.simulate import run
from app.scenarios import find_scenario


def at_the_moment_of_choice(scenario_id, needle):
    """The first train has gone, the second waits, and the needle at Piazza Principe stands as given."""
    railway = Railway(find_scenario(scenario_id))
    spot = railway.scenario.spot("principe", "brignole")
    desk = railway.block.desks[spot]
    while not (desk.book["sent"] and desk.shown["going"] == needle and desk.notes["out"] != "gone"):
        railway.advance(railway.next_ms)
    return railway, spot, desk


def outcome(railway):
    events = list(run(railway))
    tally = railway.tally()
    rules = [event["rule"] for event in events if event["type"] == "worked"]
    return (tally["arrived"], tally["hazards"], tally["collisions"]), rules


def let_the_express_go(railway, spot):
    railway.work(spot, "starter", "clear")
    railway.advance(railway.now_ms + 180_000)
    railway.seat(spot.post, person=False)


def false_consent():
    railway, spot, desk = at_the_moment_of_choice("cardani-thunderstorm", "blocked")
    while desk.shown["going"] != "clear":
        railway.advance(railway.next_ms)
    return railway, spot


def test_a_keeper_who_trusts_the_storm_sends_the_express_into_the_goods():
    railway, spot = false_consent()
    railway.seat(spot.post, person=True)
    let_the_express_go(railway, spot)
    assert outcome(railway)[0] == (0, 1, 1)


def test_a_keeper_who_offers_the_express_is_told_to_wait():
    railway, _ = false_consent()
    ending, rules = outcome(railway)
    assert ending == (2, 0, 0)
    assert rules[:2] == ["cardani.offer", "cardani.refuse"]


def test_an_offer_over_a_needle_in_the_middle_is_accepted_by_the_forgetful_keeper():
    railway, spot, desk = at_the_moment_of_choice("forgotten-blocato", "between")
    railway.seat(spot.post, person=True)
    railway.advance(railway.now_ms + 90_000)
    assert (desk.shown["going"], desk.shown["starter_arm"]) == ("between", "stop")
    railway.work(spot, "starter", "stop")
    railway.work(spot, "ring", "2")
    railway.advance(railway.now_ms + 15_000)
    let_the_express_go(railway, spot)
    assert outcome(railway)[0] == (0, 1, 1)


def test_asking_for_the_block_mends_the_slip():
    railway, _, _ = at_the_moment_of_choice("forgotten-blocato", "between")
    ending, rules = outcome(railway)
    assert ending == (2, 0, 0)
    assert rules[:3] == ["cardani.ask_block", "cardani.to_blocato", "cardani.block"]
