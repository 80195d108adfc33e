"""A room asks the one filter before it sends anything of a wiring diagram."""

from app.mechanisms.fitting import BACK, FORE, Spot
from app.rooms import commands
from tests.rooms.bare_room import BareRoom
from tests.support.lines import line


def traces_after_a_stroke(bare, link):
    link.sent.clear()
    bare.request(link, "act", toward="p1", control="ring", value="1")
    return [message["post"] for message in link.sent if message["type"] == "trace"]


def test_no_trace_of_another_posts_case_is_sent_even_if_it_were_open():
    bare = BareRoom(line("tyer", 2))
    link = bare.sit("p0")
    link.case = Spot(0, FORE)
    assert traces_after_a_stroke(bare, link) == ["p0"]
    link.case = Spot(1, BACK)
    assert traces_after_a_stroke(bare, link) == []


def test_a_case_that_the_host_has_shut_does_not_open_again_by_itself():
    bare = BareRoom(line("tyer", 2))
    link = bare.sit("p0")
    link.case = Spot(0, FORE)
    for wiring in (False, True):
        bare.command(commands.set_options, changes={"wiring": wiring})
        assert traces_after_a_stroke(bare, link) == []
