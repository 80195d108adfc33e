"""Opening the whole-line view, and reading it."""

from playwright.sync_api import expect

READINGS = "() => [...document.querySelectorAll('.stand-readings dd')].map((reading) => reading.textContent)"
TRAINS = "() => [...document.querySelectorAll('#panorama [data-train]')].map((train) => train.dataset.train).sort()"
LISTEN = """
window.soundsPlayed = 0;
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...given) {
  window.soundsPlayed++;
  return start.apply(this, given);
};
"""


def watch(new_page, room, fragment="", **options):
    page = new_page(**options)
    page.add_init_script(LISTEN)
    page.goto(f"{room.url}/watch?key={room.watch_token}{fragment}")
    expect(page.locator("#time")).not_to_be_empty()
    return page


def latest_line(page):
    return page.locator("#commentary li").first


def seq_shown(page):
    return int(page.get_attribute("body", "data-seq"))


def expect_seq(page, seq):
    expect(page.locator("body")).to_have_attribute("data-seq", str(seq))


def state_shown(page):
    """Every indication on the line, and the trains on it."""
    return page.evaluate(READINGS), page.evaluate(TRAINS)
