"""Cardani's working, after Tobler.

The article gives only the single strokes, and that consent repeats the offer. The other beats are chosen here.
One bell serves both tracks, so each direction has an offer of its own: otherwise an answer could not be told
from an offer the other way.
"""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import FORE, Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, SAY_AGAIN, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting, train_ready, work_home, work_starter
from app.words import phrase

WAIT, PLEASE_BLOCK = "5", "2-2"

OFFER = Rule(
    "cardani.offer",
    "Offer the train to {post}: beat {code}.",
    "Your starter stays dead until {post} sends the current that frees it.",
)
REPEAT = Rule(
    "cardani.repeat",
    "Repeat the offer to {post}: beat {code}.",
    "Your crank shows no train in the section. Repeating the code tells {post} that you understood.",
)
TO_CONSENSO = Rule(
    "cardani.to_consenso",
    "Turn the crank for {post} to Consenso.",
    "The crank sends nothing by itself. At Consenso it makes your next stroke positive.",
)
CONSENT = Rule(
    "cardani.consent",
    "Give {post} one more stroke: your consent.",
    "This positive stroke throws his needle to clear and lets his starter grip.",
)
REFUSE = Rule(
    "cardani.refuse",
    "Tell {post} to wait: beat {code}.",
    "The section is not free, so the train that he offers cannot be taken yet.",
)
DEPARTURE = Rule(
    "cardani.departure",
    "Give {post} one stroke: the train has left.",
    "{post} cannot see your train. The stroke tells him to block the section behind it.",
)
TO_BLOCATO = Rule(
    "cardani.to_blocato",
    "Turn the crank for {post} to Blocato.",
    "A train is in the section. At Blocato the crank latches, and no stroke of yours can free {post} again.",
)
BLOCK = Rule(
    "cardani.block",
    "Give {post} one stroke: the section is blocked.",
    "This negative stroke throws his needle to blocked, and shows him that you have the train.",
)
ASK_BLOCK = Rule(
    "cardani.ask_block",
    "Ask {post} to block: beat {code}.",
    "{post} has not blocked behind your last train. Until he has, he might accept another.",
)
TO_NORMALE = Rule(
    "cardani.to_normale",
    "Turn the crank for {post} back to Normale.",
    "No train from {post} is left in the section, so you can take another.",
)
PULL_AFRESH = Rule(
    "cardani.pull_afresh",
    "Put the starter lever towards {post} back, to pull it afresh.",
    "The arm has not followed the lever. The slot grips only if it is live as the pull begins.",
)
BREAK_SEAL = Rule(
    "cardani.break_seal",
    "Break the seal and free the crank for {post}.",
    "You know that the section is empty, but the treadle has not lifted the latch.",
)

OFFERED = phrase("cardani.offered", "Will you take a train?")
UNDERSTOOD = phrase("cardani.understood", "Offer understood")
CONSENTED = phrase("cardani.consented", "Consent: send the train")
LEFT = phrase("cardani.left", "The train has left")
BLOCKED = phrase("cardani.blocked", "Section blocked")
STROKE = phrase("cardani.stroke", "Consent, departure or blocking")
OTHER_CODES = (
    Code("1", STROKE),
    Code(WAIT, phrase("cardani.wait", "Wait")),
    Code(PLEASE_BLOCK, phrase("cardani.please_block", "Please block")),
    Code("4", SAY_AGAIN),
)
AWAIT_CONSENT = phrase("cardani.await_consent", "Wait for {post} to repeat the offer and add one stroke.")
AWAIT_FREE = phrase("cardani.await_free", "{post} cannot take the train yet. Offer it again in a moment.")
AWAIT_DEPARTURE = phrase("cardani.await_departure", "Listen for one stroke from {post}: the train has left.")
AWAIT_BLOCK = phrase("cardani.await_block", "Listen for one stroke from {post}: he has blocked behind your train.")
AWAIT_TREADLE = phrase("cardani.await_treadle", "The crank for {post} stays latched until the train works the treadle.")
AWAIT_TRAIN = phrase("cardani.await_train", "Watch for the train from {post}.")


def offers(site: Site) -> tuple[str, str]:
    """This instrument's offer, and its neighbour's."""
    return ("2", "3") if site.spot.side == FORE else ("3", "2")


def block_due(desk: Desk) -> bool:
    """A train is on its way from the neighbour, and the crank does not yet say so."""
    return desk.shown["crank"] != "blocato" and (desk.notes["line"] == "entered" or desk.coming is not None)


class CardaniRules(Rulebook):
    """The keeper's memory:

    out    idle, offered, refused, answered, granted, gone, sent: his own train
    asked  no, yes, repeated: what the neighbour has asked for
    line   empty, consented, entered, turned, blocked: the section from the neighbour
    """

    notes = MappingProxyType({"out": "idle", "asked": "no", "line": "empty"})
    again = "4"

    def codes(self, site: Site) -> Sequence[Code]:
        mine, his = offers(site)
        return (Code(mine, OFFERED), Code(his, UNDERSTOOD), *OTHER_CODES)

    def duties(self, desk: Desk) -> Iterator[Duty]:
        yield from self.receiving(desk)
        yield from self.sending(desk)

    def may_offer(self, desk: Desk) -> bool:
        return True

    def may_accept(self, desk: Desk) -> bool:
        """Tobler's keeper does not trust his memory for this: he looks at the crank."""
        return desk.shown["crank"] != "blocato"

    def may_start(self, desk: Desk) -> bool:
        return desk.notes["out"] == "granted"

    def may_block(self, desk: Desk) -> bool:
        return True

    def sending(self, desk: Desk) -> Iterator[Duty]:
        out, shown = desk.notes["out"], desk.shown
        offer = offers(desk.site)[0]
        granted = self.may_start(desk)
        if granted and shown["starter"] == "clear" and shown["starter_arm"] == "stop":
            yield PULL_AFRESH.must("starter", "stop", after_s=REPEAT_S)
        yield from work_starter(desk, granted=granted)
        if out == "gone":
            yield DEPARTURE.must("ring", "1", out="sent")
        elif out == "sent":
            # The needle will not do for this: any stroke from a crank still at Consenso throws it to clear again.
            yield ASK_BLOCK.must("ring", PLEASE_BLOCK, after_s=REPEAT_S)
        elif desk.going and out != "granted" and self.may_offer(desk):
            if train_ready(desk):
                yield OFFER.must("ring", offer, after_s=0 if out == "idle" else REPEAT_S, out="offered")
            else:
                yield OFFER.may("ring", offer, out="offered")

    def receiving(self, desk: Desk) -> Iterator[Duty]:
        line, crank = desk.notes["line"], desk.shown["crank"]
        yield from work_home(desk, announced=line in ("turned", "blocked"), free=crank == "blocato")
        if block_due(desk) and self.may_block(desk):
            yield TO_BLOCATO.must("crank", "blocato", line="turned")
        if line in ("entered", "turned") and crank == "blocato":
            yield BLOCK.must("ring", "1", line="blocked")
        elif line in ("empty", "consented") and not desk.coming and crank == "blocato":
            if desk.shown["latch"] == "free":
                yield TO_NORMALE.must("crank", "normale")
            else:
                yield from self.latch_stuck(desk)
        elif line != "entered":
            yield from self._answer(desk)

    def latch_stuck(self, desk: Desk) -> Iterator[Duty]:
        yield BREAK_SEAL.must("seal", after_s=REPEAT_S)

    def _answer(self, desk: Desk) -> Iterator[Duty]:
        asked, crank = desk.notes["asked"], desk.shown["crank"]
        his = offers(desk.site)[1]
        if asked == "no":
            if desk.notes["line"] == "empty" and crank == "consenso":
                yield TO_NORMALE.must("crank", "normale")
        elif not self.may_accept(desk):
            yield REFUSE.must("ring", WAIT, asked="no")
        else:
            if asked == "yes":
                yield REPEAT.must("ring", his, asked="repeated")
            if crank == "normale":
                yield (TO_CONSENSO.may if asked == "yes" else TO_CONSENSO.must)("crank", "consenso")
            elif asked == "repeated":
                yield CONSENT.must("ring", "1", asked="no", line="consented")
            else:
                # A quick hand runs the repetition and the stroke together.
                yield CONSENT.may("ring", f"{his}-1", asked="no", line="consented")

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        mine, his = offers(desk.site)[:: 1 if heard else -1]
        if beats == "1":
            return self._stroke_heard(desk) if heard else self._stroke_given(desk)
        answers = {his: OFFERED, mine: UNDERSTOOD, f"{mine}-1": CONSENTED}
        return answers.get(beats) or super().meaning(desk, beats, heard=heard)

    def _stroke_heard(self, desk: Desk) -> str:
        """One stroke has three meanings. The needle, and what is outstanding, tell them apart."""
        out, going = desk.notes["out"], desk.shown["going"]
        if out == "answered" and going == "clear":
            return CONSENTED
        if out == "sent" and going == "blocked":
            return BLOCKED
        return LEFT if desk.notes["line"] == "consented" else STROKE

    def _stroke_given(self, desk: Desk) -> str:
        if desk.notes["line"] in ("entered", "turned"):
            return BLOCKED
        if desk.notes["asked"] == "repeated" and desk.shown["crank"] == "consenso":
            return CONSENTED
        return LEFT if desk.notes["out"] == "gone" else STROKE

    def note(self, desk: Desk, cue: Cue) -> None:
        notes = desk.notes
        match cue:
            case Cue("heard", _, str(beats)):
                self._hear(desk, beats)
            case Cue("slip", "ring", beats) if beats == offers(desk.site)[0] and notes["out"] == "idle":
                notes["out"] = "offered"
            case Cue("slip", "ring") if desk.shown["crank"] == "consenso" and notes["line"] == "empty":
                notes["line"] = "consented"  # meant or not, the stroke has freed the neighbour
            case Cue("shown", "going", "blocked") if notes["out"] == "granted":
                notes["out"] = "idle"
            case Cue("left"):
                notes["out"] = "gone"
            case Cue("message", "yes") if notes["out"] == "sent" and desk.book["enquiry"] == "yes":
                notes["out"] = "idle"
            case Cue("arrived"):
                notes["line"] = "empty"
            case Cue("empty"):
                notes["line"] = "consented"  # his word is as good as a consent: a train will come of it

    def _hear(self, desk: Desk, beats: str) -> None:
        notes = desk.notes
        meaning = self.meaning(desk, beats, heard=True)
        asking = notes["out"] in ("offered", "answered", "refused")
        if meaning == OFFERED:
            notes["asked"] = "yes"
        elif meaning == UNDERSTOOD and asking:
            notes["out"] = "answered"
        elif meaning == CONSENTED and asking and desk.shown["going"] == "clear":
            notes["out"] = "granted"
        elif beats == WAIT and asking:
            notes["out"] = "refused"
        elif meaning == BLOCKED:
            notes["out"] = "idle"
        elif meaning == LEFT or beats == PLEASE_BLOCK:
            notes["line"] = "entered"

    def awaiting(self, desk: Desk) -> str | None:
        out, line = desk.notes["out"], desk.notes["line"]
        if out in ("offered", "answered"):
            return AWAIT_CONSENT
        if out == "refused":
            return AWAIT_FREE
        if starting(desk):
            return AWAIT_PASSING
        if out == "sent":
            return AWAIT_BLOCK
        if not desk.station_free and desk.shown["latch"] == "locked":
            return AWAIT_TREADLE
        return {"consented": AWAIT_DEPARTURE, "blocked": AWAIT_TRAIN}.get(str(line))
