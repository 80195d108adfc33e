"""An evening with friends, from the first bell to trying again from the middle."""

import re

from playwright.sync_api import expect

from tests.browser.players import ByEar, ByKeys, ByTouch, work_the_shift
from tests.browser.spectator import expect_seq, latest_line, state_shown, watch
from tests.support.harness import eventually


def test_a_shift_is_worked_by_ear_by_touch_and_by_keys_then_replayed_and_taken_over(site, new_page):
    room = site.room("versailles")
    room.host("/settings", quorum=3)
    room.host("/clock", speed=128)
    names = dict(zip(room.posts, ("Ada", "Ben", "Cleo"), strict=False))
    spectator = watch(new_page, room, reduced_motion="reduce")
    players = {
        post: kind(new_page(phone=kind is ByTouch, reduced_motion="reduce"), room, post, names[post])
        for post, kind in zip(names, (ByEar, ByTouch, ByKeys), strict=True)
    }
    expect(spectator.locator(".panel-keeper.in-person")).to_have_text(list(names.values()))

    work_the_shift(room, players.values())
    expect(spectator.locator("#mode")).to_have_text("The run is over")
    records = room.records()
    tally = next(record for record in records if record["type"] == "finished")
    by_hand = {(record["post"], record["control"]) for record in records if record.get("do") == "work"}
    assert by_hand >= {(post, control) for post in names for control in ("depart", "arrive", "starter", "home")}
    expect(spectator.locator("#commentary")).to_contain_text(f"Trains arrived: {tally['trains']} of {tally['trains']}")
    for player in players.values():
        player.page.close()
    as_seen_live = state_shown(spectator)

    departures = [record for record in records if record["type"] == "left"]
    middle = departures[len(departures) // 2]
    spectator.evaluate(f"location.hash = 'seq={middle['seq']}'")
    expect(latest_line(spectator)).to_contain_text(f"Train {middle['train']} leaves")
    expect(spectator.locator("#mode")).to_have_text("Replay")
    spectator.select_option("#speed", "32")
    spectator.get_by_role("button", name="Play").click()
    expect(spectator.locator("#commentary")).to_contain_text("The run is over")
    eventually(lambda: state_shown(spectator) == as_seen_live)

    spectator.goto(f"{room.url}/watch#seq={middle['seq']}")
    expect_seq(spectator, middle["seq"])
    spectator.get_by_role("button", name="Take over from here").click()
    spectator.get_by_label("Your name").fill("Dora")
    spectator.keyboard.press("Enter")
    expect(spectator).to_have_url(re.compile(rf"/r/(?!{room.code})[^/]+/post/{middle['post']}"))
    spectator.get_by_role("button", name="Enter the cabin").click()
    expect(spectator.locator(".cabin")).to_contain_text(f"Train {middle['train']} left.")
