"""A railway on which people work some posts. It is seen only through its events, which it keeps as a log."""

from app.railway.inputs import put_into
from app.railway.railway import Railway
from app.scenario.model import Scenario


def changed(scenario, **fields):
    """The scenario with other fields, written as in a file."""
    return Scenario.model_validate({**scenario.model_dump(), **fields})


class Shift:
    """Instruments are named as in a drill: `p1:p0` is the one at p1 that faces p0."""

    def __init__(self, scenario, *people):
        self.scenario, self.railway = scenario, Railway(scenario)
        self.log = self.railway.describe()
        for post in people:
            self.put("seat", post=post, person=True)

    def put(self, do, **fields):
        record = {"type": "input", "t": self.railway.now_ms, "do": do, **fields}
        self.log += [record, *put_into(self.railway, record)]

    def wait(self, seconds):
        self.log += self.railway.advance(self.railway.now_ms + round(seconds * 1000))

    def work(self, instrument, control, value=None):
        post, toward = instrument.split(":")
        self.put("work", post=post, toward=toward, control=control, value=value, at=self.railway.now_ms)

    def beat(self, instrument, *codes):
        """Each code is left time for its answer."""
        for code in codes:
            self.work(instrument, "ring", code)
            self.wait(12)

    def wait_until(self, obeying=None, /, **wanted):
        """Stop at the next such event. Meanwhile the person at the post `obeying` does as the coach says."""
        start = len(self.log)
        for _ in range(1800):
            if any(wanted.items() <= event.items() for event in self.log[start:]):
                return
            if obeying and (due := self.last(type="advice", post=obeying)["due"]):
                self.work(f"{obeying}:{due[0]['toward']}", due[0]["control"], due[0]["value"])
            self.wait(1)
        raise AssertionError(f"Never saw {wanted}.")

    def found(self, **wanted):
        return [event for event in self.log if wanted.items() <= event.items()]

    def last(self, **wanted):
        return self.found(**wanted)[-1]

    def heard(self, post):
        return [event["code"] for event in self.found(type="heard", post=post)]

    def shown(self, instrument, indication):
        post, toward = instrument.split(":")
        return self.last(type="shown", post=post, toward=toward, indication=indication)["value"]

    def due(self, post):
        """The rules that the coach says are due."""
        return [duty["rule"] for duty in self.last(type="advice", post=post)["due"]]

    def awaiting(self, instrument):
        post, toward = instrument.split(":")
        return self.last(type="advice", post=post)["awaiting"].get(toward)

    def finish(self):
        """Computer keepers work every post to the end. Returns the tally."""
        for post in self.scenario.ids:
            self.put("seat", post=post, person=False)
        self.wait(3600)
        return self.railway.tally()
