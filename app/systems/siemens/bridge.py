"""The rules for a swing bridge. Boats gather while a train has the bridge, and pass in the next lull."""

from collections.abc import Iterator

from app.rules.codes import Code
from app.rules.rulebook import Cue, Desk, Duty, Rule
from app.systems.siemens.wiring import by_bridge, works_bridge
from app.words import phrase

LULL_S, PASSAGE_S = 30, 45

BOATS = Code("3", phrase("siemens.boats", "Boats are waiting: free the bridge"))
AWAIT_BOATS = phrase("siemens.await_boats", "The bridge is unbolted. Trains wait until the boats have passed.")

ASK = Rule(
    "siemens.ask_bridge",
    "Ask {post} for the bridge: beat {code}.",
    "Boats are waiting and no train is near. Only the current from {post} draws the bolt.",
)
LEND = Rule(
    "siemens.lend_bridge",
    "Free the bridge: hold down the “Brücke” key for {post} until the crank stops.",
    "This locks your own arm at stop, and only then frees the bridge.",
)
OPEN = Rule(
    "siemens.open_bridge",
    "Swing the bridge open.",
    "Its window is white, so the arms on both banks are locked at stop.",
)
SHUT = Rule("siemens.shut_bridge", "Swing the bridge shut.", "The boats have passed, and the railway wants it back.")
BOLT = Rule(
    "siemens.bolt_bridge",
    "Bolt the bridge: hold down the “Brücke” key until the crank stops.",
    "The same current shoots the bolt and gives {post} his arm back.",
)


def holds_cabin(desk: Desk) -> bool:
    return by_bridge(desk.site) and not works_bridge(desk.site) and desk.shown["bridge_field"] != "clear"


def duties(desk: Desk) -> Iterator[Duty]:
    shown, notes = desk.shown, desk.notes
    quiet = shown["starter"] == "stop" and notes["train"] == "none" and not desk.going
    if not works_bridge(desk.site):
        if notes["boats"] and quiet and shown["going"] == "blocked" and shown["bridge_field"] != "blocked":
            yield LEND.must("block_bridge")
        return
    # His own last train has left the section only when the window for it is white again.
    wanted = notes["boats"] and quiet and shown["going"] == "clear" and not (notes["expected"] or notes["asked"])
    if shown["bridge"] == "open":
        yield SHUT.must("bridge", "shut", after_s=PASSAGE_S)
    elif wanted and shown["bridge_field"] == "clear":
        yield OPEN.must("bridge", "open", boats=False)
    elif wanted:
        yield ASK.must("ring", BOATS.beats, after_s=LULL_S)
    elif shown["bridge_field"] != "blocked":
        yield BOLT.must("block_bridge")


def note(desk: Desk, cue: Cue) -> None:
    if not works_bridge(desk.site):
        if cue == Cue("heard", value=BOATS.beats):
            desk.notes["boats"] = True
        elif cue in (Cue("shown", "bridge_field", "blocked"), Cue("shown", "going", "clear")):
            desk.notes["boats"] = False
    elif cue.kind in ("left", "arrived"):
        desk.notes["boats"] = True
    elif cue.kind == "message" and desk.shown["bridge_field"] != "blocked":
        # An empty section is not a clear one while the bridge is unbolted: no written order may come of it.
        desk.book.update(agrees=False, enquiry="")
