"""An evening with friends, from the first bell to trying again from the middle."""

import re

from playwright.sync_api import expect

from tests.browser.spectator import expect_seq, latest_line, state_shown, watch
from tests.harness import eventually

COACHED_KEY = """() => {
  const key = document.querySelector("#advice.due kbd");
  if (!key || performance.now() - key.pressedAt < 5000) return null;
  key.pressedAt = performance.now();
  return key.textContent;
}"""
"""The key that the coach names, once for each piece of advice: he is slow to see that it has been followed."""


def work_the_shift(room, players):
    """Follow the coach. The fast clock stands while anyone has a duty, or a slow machine would make a slow keeper."""

    def work_on():
        events = room.get("/replay/at").json()["events"]
        if any(event["type"] == "finished" for event in events):
            return True
        busy = [each["post"] for each in events if each["type"] == "advice" and each["due"] and each["post"] in players]
        clock = next(event for event in events if event["type"] == "clock")
        if clock["started"] and clock["running"] == bool(busy):
            room.ask("POST", "/clock", room.host_token, {"running": not busy})
        for post in busy:
            if key := players[post].evaluate(COACHED_KEY):
                players[post].keyboard.press(key)
        return False

    eventually(work_on, 180)


def test_three_players_and_a_spectator_finish_a_shift_then_replay_it_and_take_over(site, new_page):
    room = site.room("versailles")
    room.host("/settings", quorum=3)
    room.host("/clock", speed=128)
    names = dict(zip(room.posts, ("Ada", "Ben", "Cleo"), strict=False))
    spectator = watch(new_page, room, reduced_motion="reduce")
    players = [new_page(*room.cabin_url(post, name), reduced_motion="reduce") for post, name in names.items()]
    expect(spectator.locator(".panel-keeper.in-person")).to_have_text(list(names.values()))
    for player in players:
        player.get_by_role("button", name="Enter the cabin").click()

    work_the_shift(room, dict(zip(names, players, strict=True)))
    expect(spectator.locator("#mode")).to_have_text("The run is over")
    records = room.records()
    tally = next(record for record in records if record["type"] == "finished")
    assert (tally["arrived"], tally["hazards"]) == (tally["trains"], 0)
    by_hand = {(record["post"], record["control"]) for record in records if record.get("do") == "work"}
    assert by_hand >= {(post, control) for post in names for control in ("depart", "arrive", "starter", "home")}
    expect(spectator.locator("#commentary")).to_contain_text(f"Trains arrived: {tally['trains']} of {tally['trains']}")
    for player in players:
        player.close()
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
