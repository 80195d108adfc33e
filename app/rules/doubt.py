"""When an automatic signal may not be believed.

Treadles count passages, not trains. A signal's word holds only if the last train itself put it to stop: not if
that train passed it at stop, or left it at clear. The keeper remembers this in the note `doubt`, and in
`asked` that he has already enquired after that train.
"""

from collections.abc import Iterator

from app.rules.rulebook import Cue, Desk, Duty, Rule

NOTES = {"doubt": False, "asked": False}
ASK_AGAIN_S = 60

MAKE_SURE = Rule(
    "automatic.make_sure",
    "Ask {post} whether the last train has arrived.",
    "That train did not block the section behind itself, so the apparatus may show clear with it still there.",
)


def note_doubt(desk: Desk, cue: Cue, blocked: Cue) -> None:
    """`blocked` is what the keeper sees when a train has covered itself."""
    if cue.kind == "left":
        desk.notes.update(doubt=True, asked=False)
    elif cue == blocked or (cue.kind == "message" and assured(desk)):
        desk.notes["doubt"] = False


def assured(desk: Desk) -> bool:
    """The next post has said that the last train is out of the section."""
    return desk.book.get("enquiry") == "yes"


def make_sure(desk: Desk) -> Iterator[Duty]:
    # A desk with no book, as in a proof, has no telephone.
    if desk.book:
        yield MAKE_SURE.must("telephone", "ask", after_s=ASK_AGAIN_S if desk.notes["asked"] else 0, asked=True)
