"""The bell table. Rules speak of a signal by its name, because railways gave the same signal different beats."""

from collections.abc import Mapping
from functools import lru_cache

from app.circuit.parts import Value
from app.rules.codes import Code, rhythm
from app.words import BadInput, phrase

STANDARD = {
    "attention": Code("1", phrase("absolute.code.attention", "Call attention")),
    "entering": Code("2", phrase("absolute.code.entering", "Train entering section")),
    "out": Code("2-1", phrase("absolute.code.out", "Train out of section")),
    "express": Code("4", phrase("absolute.code.offer_express", "Is line clear? Express")),
    "passenger": Code("3-1", phrase("absolute.code.offer_passenger", "Is line clear? Ordinary passenger")),
    "branch": Code("1-3", phrase("absolute.code.offer_branch", "Is line clear? Branch passenger")),
    "empty": Code("2-2-1", phrase("absolute.code.offer_empty", "Is line clear? Empty coaches")),
    "goods": Code("4-1", phrase("absolute.code.offer_goods", "Is line clear? Through goods")),
    "light": Code("2-3", phrase("absolute.code.offer_light", "Is line clear? Light engine")),
    "cancel": Code("3-5", phrase("absolute.code.cancel", "Cancelling")),
    "danger": Code("6", phrase("absolute.code.danger", "Obstruction danger")),
    "removed": Code("2-1-2", phrase("absolute.code.removed", "Obstruction removed")),
    "examine": Code("7", phrase("absolute.code.examine", "Stop and examine train")),
    "lamp_ahead": Code("9", phrase("absolute.code.lamp_ahead", "No tail lamp: to the box in advance")),
    "lamp_rear": Code("4-5", phrase("absolute.code.lamp_rear", "No tail lamp: to the box in rear")),
    "inside": Code("2-4", phrase("absolute.code.inside", "Blocking back inside home signal")),
    "outside": Code("3-3", phrase("absolute.code.outside", "Blocking back outside home signal")),
    "misdescribed": Code("5-3", phrase("absolute.code.misdescribed", "Train wrongly described")),
    "perishables": Code("5", phrase("absolute.code.offer_perishables", "Is line clear? Perishables")),
    "express_goods": Code("1-4", phrase("absolute.code.offer_express_goods", "Is line clear? Express goods")),
    "stopping_goods": Code("3", phrase("absolute.code.offer_stopping_goods", "Is line clear? Stopping goods")),
    "branch_goods": Code("1-2", phrase("absolute.code.offer_branch_goods", "Is line clear? Branch goods")),
    "works": Code("1-2-2", phrase("absolute.code.offer_works", "Is line clear? Train stopping in section")),
    "assisted": Code("2-2", phrase("absolute.code.assisted", "Engine assisting in rear")),
    "approaching": Code("1-2-1", phrase("absolute.code.approaching", "Train approaching")),
    "warning": Code("3-5-5", phrase("absolute.code.warning", "Section clear but station blocked")),
    "now_clear": Code("3-3-5", phrase("absolute.code.now_clear", "Line now clear to the clearing point")),
    "divided": Code("5-5", phrase("absolute.code.divided", "Train divided")),
    "runaway": Code("4-5-5", phrase("absolute.code.runaway", "Running away on right line")),
    "wrong_line": Code("2-5-5", phrase("absolute.code.wrong_line", "Running away on wrong line")),
    "overtake": Code("1-5-5", phrase("absolute.code.overtake", "Shunt train for following train to pass")),
    "shunt": Code("3-3-2", phrase("absolute.code.shunt", "Shunting into forward section")),
    "withdrawn": Code("8", phrase("absolute.code.withdrawn", "Shunt withdrawn")),
    "opening": Code("5-5-5", phrase("absolute.code.opening", "Opening of box")),
    "closing": Code("7-5-5", phrase("absolute.code.closing", "Closing of box")),
    "closing_locked": Code("5-5-7", phrase("absolute.code.closing_locked", "Closing of box with a locked starter")),
    "testing": Code("16", phrase("absolute.code.testing", "Testing bells and instruments")),
    "time": Code("8-5-5", phrase("absolute.code.time", "Time signal")),
    "token_out": Code("5-2", phrase("absolute.code.token_out", "Release token (single lines)")),
    "token_in": Code("2-5", phrase("absolute.code.token_in", "Token replaced (single lines)")),
}
"""The commonest come first, because only the first five on the card have keys."""

DESCRIPTIONS = {
    "express": ("express",),
    "passenger": ("passenger",),
    "electric": ("passenger",),
    "branch": ("branch",),
    "empty": ("empty", "perishables"),
    "goods": ("goods", "express_goods", "stopping_goods", "branch_goods", "works"),
    "light": ("light",),
}
"""The signals by which each kind of train may be offered, the usual one first."""

OFFERS = frozenset(offer for offers in DESCRIPTIONS.values() for offer in offers)
STOPPERS = frozenset({"passenger", "branch"})
WITH_PASSENGERS = STOPPERS | {"express"}
UNHERALDED = frozenset({"attention", "entering", "danger", "assisted", "approaching"})
"""Signals that are sent without calling attention first."""


def table(options: Mapping[str, Value]) -> Mapping[str, Code]:
    """The standard table with a scenario's changes, such as `"bells.cancel" = "4-3"`."""
    return _table(tuple(each for each in options.items() if each[0].startswith("bells.") and each[0] != "bells.*"))


@lru_cache(maxsize=64)
def _table(changes: tuple[tuple[str, Value], ...]) -> Mapping[str, Code]:
    codes = dict(STANDARD)
    for option, beats in changes:
        signal = option.removeprefix("bells.")
        if signal not in codes:
            raise BadInput(f"There is no bell signal {option!r}. After `bells.` write one of: {', '.join(codes)}.")
        rhythm(str(beats))
        codes[signal] = codes[signal]._replace(beats=str(beats))
    taken: dict[str, str] = {}
    for signal, code in codes.items():
        first = taken.setdefault(code.beats, signal)
        # Older books use one code for these two, and the state of the line tells them apart.
        if first != signal and (first, signal) != ("out", "removed"):
            raise BadInput(f"bells.{first} and bells.{signal} are both {code.beats!r}. Change one of them.")
    return codes
