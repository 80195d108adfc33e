"""A run that a test plays by hand, with no room around it."""

from app.game.run import Run
from app.protocol.encoding import decode
from app.protocol.events import AdviceEvent
from app.protocol.options import Options
from app.reports.marks import marks
from app.rooms.founding import new_run


class Game:
    def __init__(self, scenario, *posts):
        founding = new_run(scenario, Options())
        self.run = Run(scenario, founding.state)
        self.run.fresh = [record for batch in founding.rows.batches for record in decode(batch["records"])]
        for post in posts:
            self.run.note(self.run.picture.seat(post) | {"name": post, "present": True})
            self.run.put("seat", post=post, person=True)

    def work(self, post, toward, control, value):
        self.wait(5)
        self.run.put("work", post=post, toward=toward, control=control, value=value, at=self.run.railway.now_ms)

    def wait(self, seconds):
        self.run.advance(self.run.railway.now_ms + seconds * 1000)

    def obey(self, post, seconds):
        for _ in range(seconds // 5):
            due = self.run.picture.get(AdviceEvent, post)["due"]
            self.work(post, *(due[0][field] for field in ("toward", "control", "value"))) if due else self.wait(5)

    @property
    def marks(self):
        return {person.name: person for person in marks(self.run.fresh)}


TWO_TRAINS = (("8:00", True), ("8:01", True))
