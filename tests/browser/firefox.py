"""Firefox as Debian ships it, driven over WebDriver BiDi. Playwright can drive only a build of its own."""

import itertools
import json
import re
import subprocess
from contextlib import contextmanager

from websockets.sync.client import connect

from tests.support.harness import PATIENCE_S, eventually

# With no names resolved, the browser's own services reach nobody.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
}


@contextmanager
def firefox(program, profile):
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("\n".join(lines))
    log = profile / "output.log"
    with log.open("w") as output:
        arguments = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
        process = subprocess.Popen(arguments, stdout=output, stderr=output)
    try:
        address = eventually(lambda: re.search(r"ws://127\.0\.0\.1:\d+(?=\s)", log.read_text()), 4 * PATIENCE_S)[0]
        with connect(f"{address}/session", proxy=None, max_size=None) as socket:
            yield Session(socket)
    finally:
        process.terminate()
        process.wait()


class Session:
    def __init__(self, socket):
        self.socket, self.ids, self.errors = socket, itertools.count(1), []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])

    def call(self, method, **params):
        id_ = next(self.ids)
        self.socket.send(json.dumps({"id": id_, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(4 * PATIENCE_S))).get("id") != id_:
            if message.get("method") == "log.entryAdded" and message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]


class Window:
    """A window with cookies of its own."""

    def __init__(self, session, viewport, addresses):
        self.session = session
        person = session.call("browser.createUserContext")["userContext"]
        self.context = session.call("browsingContext.create", type="window", userContext=person)["context"]
        self.call("browsingContext.setViewport", viewport=viewport)
        for address in addresses:
            self.call("browsingContext.navigate", url=address, wait="complete")

    def call(self, method, **params):
        return self.session.call(method, context=self.context, **params)

    def evaluate(self, expression):
        target = {"context": self.context}
        answer = self.session.call("script.evaluate", expression=expression, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]

    def find(self, selector, text=""):
        """Wait for a visible element that holds this text."""
        search = f"""[...document.querySelectorAll({json.dumps(selector)})]
            .find((each) => each.checkVisibility() && each.textContent.includes({json.dumps(text)}))"""
        return eventually(lambda: self.evaluate(search).get("sharedId"))

    def click(self, selector):
        origin = {"type": "element", "element": {"sharedId": self.find(selector)}}
        steps = [
            {"type": "pointerMove", "x": 0, "y": 0, "origin": origin},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        ]
        self.call("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def press(self, key):
        steps = [{"type": "keyDown", "value": key}, {"type": "keyUp", "value": key}]
        self.call("input.performActions", actions=[{"type": "key", "id": "keyboard", "actions": steps}])
