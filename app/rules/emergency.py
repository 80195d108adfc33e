"""The rules that every system shares for when the block fails, or a keeper has slipped.

They are reconstructed from the common practice of the period. A keeper whose train has waited too long asks
the next post, by telephone or speaking telegraph, whether the last train has arrived. On a yes he gives the
driver a written caution to pass the signal. If that wire is dead too, he falls back on a time interval,
though never on a single line.
"""

from collections.abc import Iterator

from app.circuit.parts import Value
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook

ENQUIRE_S = 150
BLOCK_GRACE_S = 60
INTERVAL_S = 300
HOME_S = 90

MESSAGES = ("ask", "yes", "no", "lamp")
BLANK_BOOK: dict[str, Value] = {
    "sent": "",  # the last train to leave towards the neighbour
    "received": "",  # the last to arrive from him
    "asked_after": "",  # the train named in the last enquiry
    "enquiry": "",  # what came of asking him: yes, or dead
    "asked": False,  # he is waiting for an answer
    "agrees": False,  # the trains that he named tally with this book
    "promised": False,  # single line: he has been told that he may send a train
    "unlit": False,  # a train has come from him with no tail lamp
    "examine": False,  # the next train towards him must look out for lost vehicles
    "garbled": False,
    "last_code": "",
    "again": False,
}

ENQUIRE = Rule(
    "emergency.enquire",
    "Ask {post} whether the section is empty.",
    "Your train has waited a long time. Before you doubt the block, find out whether the section is empty.",
)
CONFIRM = Rule(
    "emergency.confirm",
    "Tell {post}: yes, the section is empty.",
    "Your register shows that every train he has sent is out of it.",
)
DENY = Rule(
    "emergency.deny",
    "Tell {post}: no, the line is not clear.",
    "Your register does not show the section empty. Say yes only to what you have seen.",
)
CAUTION = Rule(
    "emergency.caution",
    "Give the driver a written caution to pass the starter towards {post}.",
    "{post} says that the section is empty, yet the block will not free it. The train goes on at sight.",
)
INTERVAL = Rule(
    "emergency.interval",
    "Give the driver a written caution to pass the starter towards {post}.",
    "Every wire to {post} is dead and the time interval has run. The driver must be able to stop at sight.",
    strict=True,
)
CALL_ON = Rule(
    "emergency.call_on",
    "Call the train from {post} past the home signal.",
    "The signal will not clear, and you can see that your own line is free.",
)
REPORT_LAMP = Rule(
    "emergency.report_lamp",
    "Tell {post} that the train had no tail lamp.",
    "Without its lamp you cannot know that the train was whole. Vehicles may be standing in the section.",
)
EXAMINE = Rule(
    "emergency.examine",
    "Give the driver a written caution for the section to {post}.",
    "The last train arrived there with no tail lamp, so this one must look out for lost vehicles.",
)
ASK_AGAIN = Rule(
    "emergency.ask_again",
    "Beat {code} to {post}: not understood.",
    "That code is not in the table. Never guess at a bell.",
)
SEND_AGAIN = Rule("emergency.send_again", "Beat {code} to {post} again.", "{post} did not understand it.")

RULES = frozenset({ENQUIRE, CONFIRM, DENY, CAUTION, INTERVAL, CALL_ON, REPORT_LAMP, EXAMINE, ASK_AGAIN, SEND_AGAIN})


def duties(rulebook: Rulebook, desk: Desk) -> Iterator[Duty]:
    """The system's own duties with these added. Their notes go into `desk.book`."""
    book = desk.book
    if book["unlit"]:
        yield REPORT_LAMP.must("telephone", "lamp", unlit=False)
    held_back = book["promised"] or book["examine"]
    yield from (duty for duty in rulebook.duties(desk) if not (held_back and duty.rule.sends))
    if book["garbled"] and rulebook.again:
        yield ASK_AGAIN.must("ring", rulebook.again, garbled=False)
    if book["again"] and book["last_code"]:
        yield SEND_AGAIN.must("ring", str(book["last_code"]), again=False)
    if book["asked"]:
        yield _answer(desk)
    if desk.going:
        if book["examine"] and desk.going.ready and not book["promised"]:
            yield EXAMINE.must("caution", examine=False)
        if desk.going.waiting and desk.going.where == "inside":
            yield from _held_at_starter(desk)
    if desk.coming and desk.coming.waiting and desk.station_free:
        yield CALL_ON.must("authorise", "home", after_s=HOME_S)


def _answer(desk: Desk) -> Duty:
    single = desk.site.track == "single"
    # A yes that he was given with no train to send lapses, or the neighbour would keep the line for him for ever.
    sending = (desk.book["enquiry"] == "yes" and desk.going) or desk.shown.get("starter_arm") == "clear"
    if desk.book["agrees"] and desk.station_free and not (single and sending):
        lapsed: dict[str, Value] = {"promised": True, "enquiry": ""} if single else {}
        return CONFIRM.must("telephone", "yes", after_s=0, asked=False, **lapsed)
    return DENY.must("telephone", "no", asked=False)


def _held_at_starter(desk: Desk) -> Iterator[Duty]:
    enquiry = desk.book["enquiry"]
    if enquiry == "yes" and not desk.book["promised"]:
        yield CAUTION.must("authorise", "starter", after_s=BLOCK_GRACE_S)
        return
    if enquiry == "dead" and desk.site.track != "single":
        yield INTERVAL.must("authorise", "starter", after_s=INTERVAL_S)
    yield ENQUIRE.must("telephone", "ask", after_s=ENQUIRE_S)


def note(rulebook: Rulebook, desk: Desk, cue: Cue) -> None:
    """Call this before the system's own `note`, which may change what a code means."""
    book = desk.book
    if cue.kind == "left":
        book.update(sent=cue.name, enquiry="", examine=False)
        if desk.site.track == "single":
            book["agrees"] = False  # an enquiry still unanswered did not know of this train
    elif cue.kind == "arrived":
        book.update(received=cue.name, promised=False, unlit=not (cue.value or rulebook.minds_tail_lamp))
    elif cue.kind == "heard":
        garbled = rulebook.meaning(desk, str(cue.value), heard=True) is None
        book.update(garbled=garbled, again=cue.value == rulebook.again)
    elif cue.kind == "message":
        if cue.name == "ask":
            book.update(asked=True, agrees=cue.value == tally(desk, asking=False))
        elif cue.name == "lamp":
            book["examine"] = True
        elif cue.value == book["sent"]:
            book["enquiry"] = "" if cue.name == "no" else cue.name
            book["promised"] = book["promised"] and cue.name != "yes"


def tally(desk: Desk, *, asking: bool) -> str:
    """The trains that an enquiry names: the last each way on a single line, else the asker's last."""
    order = ("sent", "received") if asking else ("received", "sent")
    return "/".join(str(desk.book[key]) for key in order[: 2 if desk.site.track == "single" else 1])
