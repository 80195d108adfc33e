"""A real server in a process of its own, on loopback, and clients for it."""

import itertools
import json
import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest
from websockets.sync.client import connect

TOP = Path(__file__).parents[2]
PATIENCE_S = 30


def leave_out(reason):
    """Skip what this machine cannot do. In CI that is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(check, seconds=PATIENCE_S):
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


class Site:
    def __init__(self, folder, *, command=(sys.executable, "-m", "app"), cwd=TOP, **settings):
        self.port, self.command, self.cwd = free_port(), command, cwd
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / f"server-{self.port}.log"
        self.settings = {"database": f"sqlite:///{folder / 'db.sqlite'}", "rooms_per_minute": 0, **settings}
        self.http = httpx.Client(base_url=self.url, timeout=PATIENCE_S * 3, trust_env=False)
        self.process = None

    def launch(self):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("LINECLEAR_")}
        environment |= {f"LINECLEAR_{name.upper()}": str(value) for name, value in self.settings.items()}
        with self.log.open("a") as log:
            arguments = [*self.command, "serve", "--port", str(self.port)]
            self.process = subprocess.Popen(arguments, cwd=self.cwd, env=environment, stdout=log, stderr=log)

    def start(self):
        self.launch()
        eventually(self._ready, 120)
        return self

    def refusal(self):
        """The one line with which it refuses to start."""
        self.launch()
        try:
            assert self.process.wait(PATIENCE_S * 2) == 2, self.log.read_text()
        finally:
            self.kill()
        [line] = self.log.read_text().splitlines()
        return line

    def _ready(self):
        assert self.process.poll() is None, self.log.read_text()
        try:
            return self.http.get("/healthz").status_code == 200
        except httpx.TransportError:
            return False

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.kill()

    __enter__ = start

    def __exit__(self, *_):
        self.stop()
        self.http.close()

    def room(self, scenario="genoa"):
        reply = self.http.post("/api/v1/rooms", json={"scenario": scenario})
        assert reply.status_code == 201, reply.text
        return Room(self, **reply.json())

    def visitor(self):
        return Visitor(self)


class Room:
    def __init__(self, site, code, host_token, watch_token=None, posts=()):
        self.site, self.code, self.host_token, self.watch_token, self.posts = site, code, host_token, watch_token, posts
        self.url = f"{site.url}/r/{code}"

    def on(self, site):
        return Room(site, self.code, self.host_token, self.watch_token, self.posts)

    def ask(self, method, path, token, body=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        return self.site.http.request(method, f"/api/v1/rooms/{self.code}{path}", json=body, headers=headers)

    def host(self, path, **body):
        """POST as the host."""
        reply = self.ask("POST", path, self.host_token, body or None)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def get(self, path):
        reply = self.ask("GET", path, self.host_token)
        assert reply.status_code == 200, reply.text
        return reply

    def seat(self, post, name="Keeper"):
        reply = self.ask("POST", "/seats", None, {"post": post, "name": name})
        assert reply.status_code == 201, reply.text
        return reply.json()["token"]

    def cabin_url(self, post, name="Keeper", *, host=False):
        """The addresses that a browser opens, in order, to sit at a post."""
        return [
            *([f"{self.url}?key={self.host_token}"] if host else []),
            f"{self.url}/post/{post}?key={self.seat(post, name)}",
        ]

    def connect(self, token, since=None):
        return Client(self.site, f"/api/v1/rooms/{self.code}/socket").hello(token, since)

    def sit(self, post, name="Keeper"):
        return self.connect(self.seat(post, name))

    def records(self):
        return [json.loads(line) for line in self.get("/recording").text.split("\n")[1:-1]]

    def run_out(self):
        self.host("/clock", running=True, speed=1024)
        eventually(lambda: self.get("/replay").json()["finished"], 90)


class Client:
    ids = itertools.count()

    def __init__(self, site, path, **options):
        options = {"proxy": None, "max_size": None, "max_queue": None, **options}
        self.socket = connect(f"ws://127.0.0.1:{site.port}{path}", **options)
        self.socket.__enter__()
        self.seen, self.unread = [], []

    def hello(self, token, since=None):
        self.token = token
        self.send(type="hello", token=token, since=since)
        self.greeting = self.wait("snapshot", "resumed", "error")
        return self

    def send(self, **message):
        self.socket.send(json.dumps(message))

    def wait(self, *types, seconds=PATIENCE_S, **fields):
        """The first such message that has not been waited for."""
        deadline = time.monotonic() + seconds
        while True:
            for n, message in enumerate(self.unread):
                if message["type"] in types and all(message.get(name) == value for name, value in fields.items()):
                    return self.unread.pop(n)
            frame = json.loads(self.socket.recv(max(0, deadline - time.monotonic())))
            self.seen += (messages := frame if isinstance(frame, list) else [frame])
            self.unread += messages

    def request(self, type_, **fields):
        fields.setdefault("id", f"m{next(self.ids)}")
        self.send(type=type_, **fields)
        return self.wait("ack", "refused", id=fields["id"])

    def act(self, toward, control, value=None, **fields):
        return self.request("act", toward=toward, control=control, value=value, **fields)

    def of(self, type_):
        return [message for message in self.seen if message["type"] == type_]

    def close(self):
        self.socket.close()


class Visitor:
    """A browser without scripts: it keeps cookies, and sends forms with their guard."""

    def __init__(self, site):
        self.site = site
        self.http = httpx.Client(base_url=site.url, timeout=PATIENCE_S * 3, follow_redirects=True, trust_env=False)
        self.get = self.http.get

    def post(self, path, files=None, **fields):
        if "csrf" not in self.http.cookies:
            self.get("/nowhere")
        return self.http.post(path, data={"csrf": self.http.cookies["csrf"], **fields}, files=files)

    def enter(self, page):
        """Connect as the cabin page's script would."""
        code, token = (re.search(rf'data-{name}="([^"]*)"', page.text)[1] for name in ("code", "token"))
        return Room(self.site, code, None).connect(token)


def opened(visitor, page):
    path = "/".join(page.url.path.split("/")[:3])
    return Room(visitor.site, path[3:], visitor.http.cookies.get("key-host", path=path))
