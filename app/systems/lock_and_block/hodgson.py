"""Hodgson's block: Tyer's needles, a slot on the starter, and a treadle that must be worked between releases."""

from collections.abc import Iterator
from dataclasses import replace

from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.fitting import Fitting
from app.mechanisms.signals import arm, hand_signal, lever
from app.mechanisms.works import Works
from app.rules.rulebook import Desk, Duty, Rule
from app.systems.lock_and_block.locks import treadle_release
from app.systems.lock_and_block.rulebook import LockAndBlock
from app.systems.tyer.wiring import needles
from app.words import phrase

SLOT_OHMS, SLOT_MA = 100, 20

LATCH = phrase("hodgson.latch", "Key latch")
KEY_LOCKED = phrase("hodgson.key_locked", "“Line clear” is latched until a train leaves this post over the treadle.")
RELEASE = Rule(
    "hodgson.release",
    "Press “Line clear” for {post}.",
    "The section is empty. His needle will close the circuit of his slot, and your key will latch.",
)
BLOCK = Rule(
    "hodgson.block",
    "Press “Train on line” for {post}.",
    "Until you do, his slot stays live and he could send another train.",
)


def fit(f: Fitting) -> None:
    needles(f, rest="blocked", lock=_key_lock)
    f.show("latch", "free", LATCH)
    keys = f.controls["key"]

    def latching(works: Works, value: str | None) -> Iterator[None]:
        if value == "clear":
            works["latch"] = "locked"
        yield from keys.move(works, value)

    f.controls["key"] = replace(keys, move=latching)
    treadle_release(f, "latch", "free", battery="local")

    f.position("slot")
    f.contact("needle_contact", "local", "slot_feed", {"going": "clear"})
    f.coil("slot", "slot_feed", EARTH, SLOT_OHMS)
    f.add(Neutral("slot", "slot", SLOT_MA))
    lever(f, "starter")
    arm(f, "starter", {"starter": "clear", "slot": True})
    hand_signal(f, "home")


def _key_lock(works: Works, value: str | None) -> str | None:
    return KEY_LOCKED if value == "clear" and works["latch"] == "locked" else None


class HodgsonRules(LockAndBlock):
    release = RELEASE.must("key", "clear", line="released")

    def latched(self, desk: Desk) -> bool:
        return desk.shown["latch"] == "locked"

    def receiving(self, desk: Desk) -> Iterator[Duty]:
        if desk.shown["coming"] == "clear" and (desk.coming or desk.notes["line"] in ("entered", "empty")):
            yield BLOCK.must("key", "blocked")
        yield from super().receiving(desk)
