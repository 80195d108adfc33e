"""Players who follow the coach through a whole shift, each with only some of the senses and one way of acting."""

import re
import time
from itertools import pairwise

from playwright.sync_api import expect

from tests.support.harness import eventually

AGAIN_S = 8
"""Advice that still stands after this long was not followed, and is tried again."""
CODE = r"\b\d+(?:-\d+)*\b"
RECORD = """([selector, name]) => {
  window[name] = [];
  for (const element of document.querySelectorAll(selector)) {
    const newest = () => (element.role === "log" ? element.lastChild : element).textContent;
    new MutationObserver(() => window[name].push([performance.now(), newest()]))
      .observe(element, { childList: true, subtree: true });
  }
}"""


class Player:
    def __init__(self, page, room, post, name="Keeper"):
        self.page, self.post = page, post
        page.goto(*room.cabin_url(post, name))
        expect(page.locator(".face").first).to_be_attached()

    def keys(self, key, words=""):
        """Press a key, or beat on it the code that the words name."""
        code = re.findall(CODE, words)[-1] if words else "1"
        for n, group in enumerate(code.split("-")):
            time.sleep(0.6 * bool(n))
            for _ in range(int(group)):
                self.press(key)
                time.sleep(0.2 * (code != "1"))

    def press(self, key):
        self.page.keyboard.press(key)


class Deaf(Player):
    """His browser has no sound at all. He reads the coach's strip and the captions."""

    def __init__(self, page, *place):
        page.add_init_script("delete window.AudioContext")
        super().__init__(page, *place)
        page.evaluate(RECORD, [".caption", "captions"])

    def fresh_advice(self):
        return self.page.evaluate(
            """ms => {
              const words = document.querySelector("#advice.due .step")?.firstChild;
              return words && !(performance.now() - words.followedAt < ms) && words.data;
            }""",
            1000 * AGAIN_S,
        )

    def followed(self, words):
        self.page.evaluate("words => { if (words) words.followedAt = performance.now() }", words)

    def point(self):
        return self.page.evaluate_handle("document.querySelector('#advice .step').firstChild")

    def told(self):
        return " ".join(text for _, text in self.page.evaluate("captions"))


class ByKeys(Deaf):
    def enter(self):
        self.press("Enter")

    def act(self):
        if not (words := self.fresh_advice()):
            return
        self.followed(self.point())
        caps = self.page.locator(".code.pointed .keycap, #advice kbd").all_text_contents()
        self.keys(next(filter(None, caps)), words if not caps[0] else "")
        if self.page.locator(".asking").count():
            self.press("Tab")
            self.press("Enter")


class ByTouch(Deaf):
    """A finger comes down on the glass, and works whatever is uppermost there."""

    PLACES = (".paper .pointed", ".code.pointed", ".grip.pointed")
    TABS = '.paper-tabs .pointed[aria-expanded="false"], .bay-tabs .pointed[aria-pressed="false"]'

    def enter(self):
        self.glass = self.page.context.new_cdp_session(self.page)
        self.touch(self.page.locator("#enter"))

    def touch(self, target):
        box = target.bounding_box()
        assert min(box["width"], box["height"]) >= 43.5
        point = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        crank = "crank" in (target.get_attribute("class") or "")
        self.glass.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [point]})
        if crank:
            time.sleep(0.3)
            eventually(lambda: not target.evaluate("crank => crank.style.getPropertyValue('--turned')"))
        self.glass.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def act(self):
        if not self.fresh_advice():
            return
        advice = self.point()
        for selector in (self.TABS, ".choices .pointed", *self.PLACES):
            found = self.page.locator(selector).locator("visible=true")
            if found.count():
                if selector in self.PLACES:
                    self.followed(advice)
                self.touch(found.first.element_handle())
                break
        if self.page.locator(".asking").count():
            self.touch(self.page.locator('.asking [value="yes"]'))


class ByEar(Player):
    """He knows only what a screen reader says, and presses the key that it names."""

    ADVICE = re.compile(r"([^.]*)\. Key (\S+?)(?:, or (\d) on the card)?\.(?: |$)")

    def __init__(self, *given):
        super().__init__(*given)
        self.page.evaluate(RECORD, ['[role="log"]', "spoken"])
        self.heeded = self.wanted_at = self.quiet_since = 0

    def enter(self):
        self.press("Enter")
        expect(self.page.get_by_role("application").get_by_role("button")).to_be_focused()

    def speech(self):
        return [text for _, text in self.page.evaluate("spoken")]

    def act(self):
        """Called while he has a duty. If none has been spoken for a while, he asks."""
        if time.monotonic() - self.wanted_at > 2:
            self.quiet_since = time.monotonic()
        self.wanted_at = time.monotonic()
        speech = self.speech()
        advice = self.ADVICE.findall(" ".join(speech[self.heeded :]))
        self.heeded = len(speech)
        if advice:
            words, key, on_card = advice[-1]
            self.keys(on_card or key, words if key in "FJ" and not on_card and re.search(CODE, words) else "")
            if key in ("Shift+D", "Shift+S", "Shift+K", "Shift+L"):
                time.sleep(1)
                self.press("Tab")
                self.press("Enter")
        elif time.monotonic() - self.quiet_since > AGAIN_S:
            self.press("Space")
        else:
            return
        self.quiet_since = time.monotonic()

    def told(self):
        times = [at for at, text in self.page.evaluate("spoken") if not text.startswith("It is ")]
        assert min(later - earlier for earlier, later in pairwise(times)) > 1900, "it floods"
        return " ".join(self.speech())


def work_the_shift(room, players, seconds=180, *, wait_for_them=True):
    """The fast clock stands while anyone has a duty, or a slow machine would make a slow keeper."""
    by_post = {player.post: player for player in players}
    for player in players:
        player.enter()

    def work_on():
        events = room.get("/replay/at").json()["events"]
        if tally := next((event for event in events if event["type"] == "finished"), None):
            return tally
        busy = [each["post"] for each in events if each["type"] == "advice" and each["due"] and each["post"] in by_post]
        clock = next(event for event in events if event["type"] == "clock")
        if wait_for_them and clock["started"] and clock["running"] == bool(busy):
            room.ask("POST", "/clock", room.host_token, {"running": not busy})
        for post in busy:
            by_post[post].act()
        return None

    tally = eventually(work_on, seconds)
    assert (tally["arrived"], tally["hazards"]) == (tally["trains"], 0)
    records = room.records()
    for post, player in by_post.items():
        codes = {record["code"] for record in records if record["type"] == "heard" and record["post"] == post}
        eventually(lambda codes=codes, player=player: codes <= set(re.findall(f"Heard ({CODE})", player.told())))
        in_person = [record["person"] for record in records if record.get("do") == "seat" and record["post"] == post]
        assert in_person == [True], "a computer keeper covered for him"
