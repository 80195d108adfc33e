"""One room with no server, database or event loop around it, on a clock that the test moves."""

import itertools

from app.protocol.client_messages import INCOMING
from app.protocol.encoding import decode
from app.protocol.options import Options
from app.rooms import commands, seat
from app.rooms.founding import RoomMetadata, new_run, snapshot
from app.rooms.room import Room, take_up
from app.settings import Settings
from app.store.log import Stored
from tests.support.hand_clock import HandClock


class BareRoom:
    """It stands in for the node, and `commit` for the committer."""

    def __init__(self, scenario, **options):
        self.settings, self.wall_clock, self.ids = Settings(grace_s=8), HandClock(), itertools.count()
        self.records, self.snapshots = [], 0
        founding = new_run(scenario, Options(**options))
        stored = Stored(founding.scenario, decode(snapshot(founding.state, RoomMetadata())), [], {})
        self.room = Room("BARE", self)
        self.room.restore(stored, take_up(stored))

    def save_soon(self, room):
        """The test chooses when to commit."""

    def reload(self, room, why):
        raise AssertionError(why)

    def commit(self):
        batch, writing = self.room.take()
        self.records += batch.records
        self.snapshots += bool(writing.room)
        self.room.publish(batch)

    def wait(self, seconds):
        self.wall_clock.advance(seconds)
        self.commit()

    def command(self, command, **arguments):
        result = commands.COMMANDS[command.__name__](self.room, **arguments)
        self.commit()
        return result

    def sit(self, post):
        """A connection to the post's seat. Its `sent` holds what it has been sent."""
        self.command(commands.claim, post=post, name=post, key=post)
        link = FakeLink(post)
        self.room.links.append(link)
        self.room.do(lambda: self.room.set_present(post, present=True))
        self.commit()
        return link

    def request(self, link, type_, **fields):
        """The answer to a message from that seat."""
        seat.handle(self.room, link, INCOMING.validate_python({"type": type_, "id": str(next(self.ids)), **fields}))
        self.commit()
        return link.sent[-1]

    def logged(self, type_):
        return [record for record in self.records if record["type"] == type_]


class FakeLink:
    def __init__(self, post):
        self.role, self.post, self.key, self.after, self.case = "seat", post, post, 0, None
        self.sent = []
        self.send = self.sent.extend
