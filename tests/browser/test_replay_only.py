"""What people see of a room that an earlier release stored, and of one that cannot go on."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.english import untranslated
from tests.browser.flaws import flaws
from tests.support.harness import Room, Site, opened
from tests.upgrades.release import KEYS, recording, restore
from tests.upgrades.test_replay_only import WHY, haunt


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgraded")
    restore(f"sqlite:///{folder / 'db.sqlite'}")
    haunt(folder, KEYS["rooms"]["genoa"]["code"])
    with Site(folder, retention_days=0) as site:
        yield site


def cabin_of(site, name):
    kept = KEYS["rooms"][name]
    room = Room(site, kept["code"], kept["host_token"])
    return f"{room.url}?key={room.host_token}", f"{room.url}/post/{kept['post']}?key={kept['seat_token']}"


def test_a_player_comes_back_to_his_cabin_after_an_upgrade(upgraded, new_page):
    page = new_page(*cabin_of(upgraded, "north-kent"))
    expect(page.locator("#advice")).not_to_be_empty()


@pytest.mark.parametrize("phone", [False, True])
def test_a_room_that_cannot_go_on_says_why_and_leads_to_its_replay(upgraded, new_page, axe, phone):
    page = new_page(*cabin_of(upgraded, "genoa"), phone=phone)
    expect(page.get_by_role("alert").filter(has_text=WHY)).to_be_visible()
    assert axe(page) == flaws(page) == []
    page.goto(f"{page.url}?lang=de")
    expect(page.locator("main")).to_contain_text("Zug Ghost")
    assert untranslated(page) == []
    page.get_by_role("link", name="Wiedergabe ansehen").press("Enter")
    expect(page.locator("#take-over")).to_be_visible()


def test_a_log_whose_parts_today_has_no_names_for_is_replayed_and_taken_over(upgraded, new_page, tmp_path):
    """As if every needle, crank and rule of the instrument had been renamed by a correction."""
    head, *records = map(json.loads, recording("genoa").splitlines())
    for record in records:
        for field in ("indication", "control", "rule", "meaning"):
            if record.get(field) and record[field] != "ring" and not record[field].endswith("_arm"):
                record[field] = f"old_{record[field]}"
    data = "\n".join(map(json.dumps, [head, *records]))
    visitor = upgraded.visitor()
    copy = opened(visitor, visitor.post("/games/upload", files={"file": ("run.jsonl", data)}))
    assert visitor.get(f"{copy.url}/debrief").status_code == 200

    moment = [record for record in records if record["type"] == "left"][2]
    page = new_page(f"{copy.url}?key={copy.host_token}")
    page.goto("about:blank")
    page.goto(f"{copy.url}/watch#seq={moment['seq']}")
    expect(page.locator("body")).to_contain_text(f"Train {moment['train']} leaves")
    page.locator("#take-over").click()
    page.locator("#takeover [name=name]").fill("Cy")
    page.locator("#takeover button.chief").click()
    page.get_by_role("button", name="Enter the cabin").click()
    expect(page.locator("#advice")).not_to_be_empty()
