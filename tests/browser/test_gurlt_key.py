"""Gurlt's Morse key under a mouse: the length of each press decides what the neighbour's tape prints."""

from playwright.sync_api import expect

# The key goes by the time stamps of its events, so the hand's rhythm is given and not waited for.
KEY_BY_HAND = """(key, marks) => {
  let at = performance.now();
  for (const mark of marks)
    for (const [type, lasts] of [["pointerdown", mark === "-" ? 380 : 90], ["pointerup", 160]]) {
      key.dispatchEvent(Object.defineProperty(new PointerEvent(type), "timeStamp", { value: at }));
      at += lasts;
    }
}"""


def test_a_report_keyed_by_hand_is_inked_and_read_at_the_next_post(site, new_page):
    room = site.room("leipzig-machern")
    neighbour = room.sit("gerichshain")
    page = new_page(*room.cabin_url("posthausen"))
    page.click("#enter")
    bay = page.locator(".bay[data-toward=gerichshain]")
    bay.locator("button[data-control=key]").evaluate(KEY_BY_HAND, "..........-...-")
    neighbour.wait("shown", indication="marks", value="..........-...- ")
    neighbour.wait("shown", indication="tape", value="1/3")
    expect(bay.locator("text[data-by=tape]")).to_have_text("1/3")
    assert bay.locator("[data-tape]").evaluate("tape => tape.style.strokeDasharray")
    neighbour.close()
