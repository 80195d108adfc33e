"""Absolute block working: one bell serves both lines, so the two signalmen take turns to speak."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType
from typing import NamedTuple

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import REPEAT_S, Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import AWAIT_PASSING, starting
from app.systems.absolute import memory
from app.systems.absolute import regulations as book
from app.systems.absolute.bells import DESCRIPTIONS, OFFERS, STOPPERS, UNHERALDED, table
from app.systems.absolute.frame import home_may_clear, work_frame
from app.systems.absolute.memory import IN_SECTION, quiet

PAUSE_S = 10
NO_NEEDLE_S = 60
OBSTRUCTION_S = 75
PROVED_WHOLE_S = 30
CLOSED_S = 600

OWN_JUDGEMENT = frozenset(
    {"attention", "danger", "examine", "divided", "runaway", "wrong_line", "lamp_ahead", "overtake", "now_clear"}
    | {"time", "assisted", "approaching", "misdescribed", "opening", "withdrawn"}
)
"""Signals for what only the signalman can judge. To send one endangers nobody."""


class Want(NamedTuple):
    """A signal to be sent once it has stood for `after_s`."""

    signal: str
    after_s: int = 0


class AbsoluteRules(Rulebook):
    notes = MappingProxyType(memory.BLANK)
    minds_tail_lamp = True

    def codes(self, site: Site) -> Sequence[Code]:
        return tuple(table(site.options).values())

    def note(self, desk: Desk, cue: Cue) -> None:
        memory.note(desk, cue)

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if desk.shown.get("switch") == "out":
            yield from _closed(desk)
            return
        bell, urgent = list(_bell(desk)), _bell_comes_first(desk)
        yield from bell if urgent else ()
        yield from _commutator(desk)
        yield from work_frame(desk)
        yield from () if urgent else bell
        if desk.other and all(each.notes["box"] == "closing" and _deserted(each) for each in (desk, desk.other)):
            yield book.SWITCH_OUT.must("switch", "out")

    def meaning(self, desk: Desk, beats: str, *, heard: bool) -> str | None:
        signal, talk = memory.signal_of(desk, beats, heard=heard), desk.notes["talk"]
        if signal == "attention" and talk == ("called" if heard else "answer"):
            return book.ATTENDING
        if signal == desk.notes["signal"] and talk == ("sent" if heard else "owe"):
            return book.ACCEPTED if signal in OFFERS else book.REPEATED
        return table(desk.site.options)[signal].meaning if signal else None

    def awaiting(self, desk: Desk) -> str | None:
        notes = desk.notes
        talk, line = notes["talk"], notes["line"]
        waits = (
            (talk == "sent" and notes["signal"] in OFFERS, book.AWAIT_ACCEPTANCE),
            (talk in ("called", "sent"), book.AWAIT_REPEAT),
            (talk == "listening", book.AWAIT_SIGNAL),
            (talk == "owe" and notes["signal"] in OFFERS and memory.distant_hangs(desk), book.AWAIT_DISTANT),
            (talk == "owe", book.STAY_SILENT),
            (notes["out"] == "accepted" and desk.shown["going"] != "clear", book.AWAIT_NEEDLE),
            (notes["examine"], book.AWAIT_STAND),
            (line == "doubt", book.AWAIT_WHOLE),
            (starting(desk), AWAIT_PASSING),
            (desk.going and desk.shown["going"] == "train", book.AWAIT_OUT),
            (line in ("train", "inside"), book.AWAIT_TRAIN),
            (line == "accepted", book.AWAIT_ENTERING),
            (notes["bar"], book.AWAIT_REMOVAL),
        )
        return next((key for applies, key in waits if applies), None)

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        notes = desk.notes
        if control == "ring":
            return _permitted(desk, memory.signal_of(desk, str(value), heard=False))
        allowed: dict[tuple[str, str | None], object] = {
            ("home", "clear"): home_may_clear(desk),
            ("distant", "clear"): not notes["examine"],
            ("peg", "normal"): notes["signal"] in ("out", "removed", "cancel") and notes["line"] != "inside",
            ("peg", "train"): notes["line"] == "empty",
            ("home_collar", "on"): True,
            ("home_collar", "off"): desk.station_free and not notes["bar"],
            ("starter_collar", "on"): True,
            ("starter_collar", "off"): not notes["barred"],
            ("switch", "in"): desk.other and _unused(desk) and _unused(desk.other),
            ("wind", value): not notes["owed"],
        }
        return bool(allowed.get((control, value))) or super().harmless(desk, control, value)


def _bell_comes_first(desk: Desk) -> bool:
    """Before the levers come an answer, and Train Entering Section. But signals go back before danger is repeated."""
    notes = desk.notes
    if notes["talk"] == "owe":
        return notes["signal"] not in ("danger", "wrong_line")
    return notes["talk"] == "answer" or notes["out"] == "entered"


def _deserted(desk: Desk) -> bool:
    return quiet(desk) and desk.station_free and not (desk.going or desk.coming)


def _unused(desk: Desk) -> bool:
    return desk.shown["through"] == "normal"


def _closed(desk: Desk) -> Iterator[Duty]:
    """A computer keeper opens again after a while, and at once for a train that starts or ends at his box."""
    other, shown = desk.other, desk.shown
    assert other
    starting = desk.going and desk.going.where == "inside" and other.notes["line"] != "inside"
    if desk.notes["box"] != "closed" or starting or (desk.coming and not desk.coming.through):
        yield book.SWITCH_IN.must("switch", "in")
        return
    for lever in ("home", "starter"):
        if shown[f"{lever}_collar"] == "on":
            yield book.UNCOLLAR.must(f"{lever}_collar", "off")
        elif shown[lever] == "stop":
            yield book.LEAVE_CLEAR.must(lever, "clear")
    if shown["distant"] == "stop" and shown["home"] == other.shown["starter"] == "clear":
        yield book.LEAVE_CLEAR.must("distant", "clear")
    if _unused(desk) and _unused(other):
        yield book.SWITCH_IN.must("switch", "in", after_s=CLOSED_S)


def _commutator(desk: Desk) -> Iterator[Duty]:
    notes, shown = desk.notes, desk.shown
    line, test = notes["line"], notes["test"]
    if notes["talk"] == "sent" and notes["signal"] in ("out", "removed"):
        return
    if memory.unsignalled(desk) and line == "empty" and shown["peg"] != "train":
        duty = book.PROTECT.must("peg", "train", looked=True)
    elif test in ("clear", "train") and line == "empty":
        duty = book.TEST.must("peg", str(test), test="train" if test == "clear" else "")
    else:
        place = "train" if notes["bar"] else {"empty": "normal", "accepted": "clear"}.get(str(line), "train")
        if shown["peg"] == place:
            return
        duty = book.PEG[place].must("peg", place)
    if duty.value == "clear" and memory.held_by_signals(desk):
        return
    if duty.value == "clear" and shown.get("welwyn") == "locked" and not notes["owed"]:
        duty = book.WIND.must("wind")
    yield duty


def _descriptions(desk: Desk) -> Sequence[str]:
    """The signals that fit the next train towards the neighbour: one in sight, or one signalled from the rear."""
    behind = desk.other
    passed_on = str(behind.notes["train"]) if behind else ""
    if desk.going:
        return sorted(DESCRIPTIONS[desk.going.kind], key=lambda offer: offer != passed_on)
    if behind and passed_on and behind.notes["line"] in ("accepted", "train") and not behind.coming:
        return (passed_on,)
    return ()


def _offer_due(desk: Desk) -> bool:
    """A train that may not stop here is offered as it enters the section in rear, so that it finds the distant off."""
    behind = desk.other
    if desk.going:
        return desk.going.ready
    return bool(behind and behind.notes["line"] == "train" and behind.notes["train"] not in STOPPERS)


def _may_offer(desk: Desk) -> bool:
    return desk.notes["out"] == "amend" or (desk.notes["out"] == "idle" and desk.shown["going"] != "train")


def _wants(desk: Desk) -> Iterator[Want]:
    """The signals that he has to send, the most pressing first."""
    notes, other = desk.notes, desk.other
    line, bar = notes["line"], notes["bar"]
    closing = other and other.notes["box"] == "closing" and not notes["box"] and _deserted(desk)
    proved = line == "doubt" and not (other and other.notes["out"] in IN_SECTION)
    due = (
        (bar == "alarm", Want("danger")),
        (notes["box"] == "opening", Want("opening")),
        (notes["out"] == "entered", Want("entering")),
        (notes["relay"], Want("lamp_ahead")),
        (line == "unlit", Want("lamp_rear")),
        (line == "left", Want("out")),
        (line == "empty" and other and not bar and not desk.station_free, Want("inside")),
        (bar == "train" and desk.station_free, Want("removed")),
        (closing, Want("closing")),
        (proved, Want("out", PROVED_WHOLE_S)),
        (bar in ("danger", "work"), Want("removed", OBSTRUCTION_S)),
        (notes["out"] == "shunting", Want("withdrawn", OBSTRUCTION_S)),
    )
    yield from (want for applies, want in due if applies)
    yield from _wants_for_next_train(desk)


def _wants_for_next_train(desk: Desk) -> Iterator[Want]:
    notes, shown = desk.notes, desk.shown
    out, offers = notes["out"], _descriptions(desk)
    if out == "void" or (out in ("accepted", "amend") and not offers):
        if shown["starter"] == "clear" and out != "void":
            yield Want("cancel", PAUSE_S)
        else:
            yield Want("cancel")
    elif out == "accepted" and notes["offered"] not in offers:
        yield Want("misdescribed")
    elif out == "accepted" and shown["starter"] == "stop" and shown["starter_lock"] == "locked":
        yield Want("cancel", NO_NEEDLE_S if shown["going"] == "normal" else PAUSE_S)
    elif offers and _may_offer(desk) and (out == "amend" or _offer_due(desk)):
        yield Want(offers[0])


def _beat(desk: Desk, rule: Rule, signal: str, notes: memory.Notes, after_s: int = 0) -> Duty:
    return rule.must("ring", table(desk.site.options)[signal].beats)._replace(
        notes=tuple(notes.items()), after_s=after_s
    )


def _bell(desk: Desk) -> Iterator[Duty]:
    notes = desk.notes
    talk, signal = notes["talk"], str(notes["signal"])
    if talk == "answer":
        yield _beat(desk, book.ATTEND, "attention", {"talk": "listening"})
    elif talk == "owe" and signal == "danger" and notes["out"] in IN_SECTION:
        yield _beat(desk, book.RUNAWAY, "runaway", memory.sending("runaway"))
    elif talk == "owe" and (change := memory.repeating(desk, signal)):
        yield _beat(desk, book.ACCEPT if signal in OFFERS else book.REPEATS.get(signal, book.REPEAT), signal, change)
    elif want := min(_wants(desk), key=lambda want: want.after_s, default=None):
        if talk == "floor" or want.signal in UNHERALDED:
            rule, first = book.SEND.get(want.signal, book.OFFER), want.signal
        else:
            rule, first = book.CALL, "attention"
        yield _beat(desk, rule, first, memory.sending(first), _patience(desk, want))


def _patience(desk: Desk, want: Want) -> int:
    """He gives his neighbour time to answer, and does not pester him with an offer that has been refused."""
    talk, signal = desk.notes["talk"], desk.notes["signal"]
    if talk == "floor":
        return 0
    refusing = signal in OFFERS and want.signal not in OFFERS
    if talk == "idle" or (talk == "owe" and want.signal not in OFFERS):
        return want.after_s
    return max(want.after_s, PAUSE_S if refusing or want.signal == "danger" else REPEAT_S)


def _permitted(desk: Desk, signal: str | None) -> bool:
    """Whether a signalman may send this of his own accord."""
    notes = desk.notes
    if signal == "warning":
        return memory.may_warn(desk)
    if signal not in UNHERALDED and notes["talk"] != "floor":
        return False
    if signal == "entering":
        passing = desk.going and desk.going.where == "inside" and desk.shown["starter"] == "clear"
        return bool(passing) or notes["out"] in IN_SECTION
    if signal in OFFERS:
        return signal in _descriptions(desk) and (_may_offer(desk) or notes["out"] == "accepted")
    if signal in memory.CLOSING:
        return desk.other is not None and _deserted(desk) and _deserted(desk.other)
    when: dict[str | None, bool] = {
        "cancel": notes["out"] not in IN_SECTION,
        "inside": notes["line"] == "empty",
        "outside": notes["line"] == "empty",
        "shunt": notes["out"] == "idle",
        "testing": quiet(desk),
    }
    return signal in OWN_JUDGEMENT or when.get(signal, False) or any(want.signal == signal for want in _wants(desk))
