"""A drill as a recording, so that a counterexample can be watched like any other run."""

from app.files.recording import Recording
from app.protocol.events import Event, FinishedEvent, StatementEvent
from app.study.drill import Drill

PAUSE_MS = 1800
"""Real time for each statement, since a drill's keepers take none."""
PACE = 12


def drill_recording(text: str, title: str) -> Recording:
    first, *lines = (line for line in text.splitlines() if not line.startswith("expect"))
    drill = Drill(first.split())
    records: list[Event] = []
    paused_ms = 0

    def enter(events: list[Event]) -> None:
        for event in events:
            event["seq"], event["w"] = len(records) + 1, event["t"] // PACE + paused_ms
            records.append(event)

    enter(drill.railway.describe())
    for line in lines:
        enter([StatementEvent(type="statement", t=drill.railway.now_ms, text=line)])
        if words := line.partition("#")[0].split():
            drill.do(words)
            enter(drill.events)
        paused_ms += PAUSE_MS * (1 + ("#" in line))
    enter([FinishedEvent(type="finished", t=drill.railway.now_ms, **drill.railway.tally())])
    return Recording(drill.scenario.model_copy(update={"title": title, "kind": "incident"}), records)


def statements_done(records: list[Event]) -> int:
    """How many of the drill's statements these records show, after its first line."""
    return sum(record["type"] == "statement" and not record["text"].startswith("#") for record in records)
