"""The Siemens & Halske block instrument. Parts carry the letters of Tobler's figure II where he gives them.

A post's two instruments share one case. The block current of each leaves by the line wire of the other, for
it must run back to the post in rear.
"""

from collections.abc import Iterator

from app.circuit.parts import WIRE_OHMS_PER_KM
from app.circuit.solver import EARTH
from app.mechanisms import hands
from app.mechanisms.escapement import Alarm, rectify
from app.mechanisms.fitting import BACK, Fitting, Site
from app.mechanisms.signals import arm
from app.mechanisms.works import Lock, Movement, Works
from app.systems.siemens import columns
from app.systems.siemens.field import (
    BRIDGE,
    COMING,
    FIELD_OHMS,
    GOING,
    INDUCTOR_OHMS,
    MOST_REVERSALS,
    TEETH,
    WORKING_MA,
    Field,
    inductor_volts,
)
from app.words import phrase

ALARM_OHMS = 50

WINCH = phrase("siemens.winch", "Signal winch")
ALARM_KEY = phrase("siemens.alarm_key", "Alarm key and inductor")
BLOCK_KEY = phrase("siemens.block_key", "Block key and inductor")
GOING_KEY = phrase("siemens.going_key", "Departure block key and inductor")
COMING_KEY = phrase("siemens.coming_key", "Entry block key and inductor")
BRIDGE_KEY = phrase("siemens.bridge_key", "Bridge block key and inductor")
BRIDGE_FIELD = phrase("siemens.bridge_field", "Bridge field")
SWING_BRIDGE = phrase("siemens.bridge", "Swing bridge")
IN_TURN = phrase("siemens.in_turn", "Selected block key")
phrase("value.departure", "departure")
phrase("value.entry", "entry")
phrase("value.open", "open")
phrase("value.shut", "shut")

WINCH_LOCKED = phrase("siemens.winch_locked", "The winch is locked unless the window is white.")
WINCH_BRIDGE = phrase("siemens.winch_bridge", "The winch is locked while the bridge is unbolted.")
ARM_CLEAR = phrase("siemens.arm_clear", "The locking rod cannot go down until the arm is at stop.")
ALREADY_RED = phrase("siemens.already_red", "The window is red already. Only the other post’s current turns it white.")
ALREADY_WHITE = phrase("siemens.already_white", "The window is white already. The entry cabin turns it red.")
BOLTED = phrase("siemens.bolted", "The bridge is bolted unless its window is white.")
STILL_OPEN = phrase("siemens.still_open", "The bolt cannot enter until the bridge is shut.")


def is_cabin(site: Site) -> bool:
    """The last post before a station: its arm is the station's entry signal."""
    return site.posts_ahead == 1


def is_office(site: Site) -> bool:
    return not site.has_other


def by_bridge(site: Site) -> bool:
    """The swing bridge lies in the last section, and is worked from the last post."""
    return bool(site.options["bridge"]) and site.spot.section == site.posts - 2


def works_bridge(site: Site) -> bool:
    return by_bridge(site) and site.spot.side == BACK


def fit(f: Fitting) -> None:
    site = f.site
    _inductor(f)
    _line(f)
    if is_cabin(site):
        f.line("entry", "office")
    GOING.fit(
        f,
        hands.GOING,
        "blocked" if is_cabin(site) else "clear",
        fed_from="entry" if is_cabin(site) else "rest",
        sends_to="other.line" if site.has_other else EARTH,
    )
    f.show("starter", "stop", WINCH)
    f.control("starter", WINCH, hands.turn("starter"), ("clear", "stop"), lock=_WinchLock(site))
    arm(f, "starter", {"starter": "clear"})
    if is_office(site):
        _office(f)
    else:
        _block_key(f, "block", BLOCK_KEY, GOING.crank, _going_lock)
    if by_bridge(site):
        _bridge(f)
    f.lightning_plates()
    if columns.fitted(site):
        columns.fit(f)
    seal = _Seal(site)
    f.control("seal", hands.SEAL, seal.move, lock=seal.lock)


def _block_key(f: Fitting, name: str, label: str, crank: Movement, lock: Lock) -> None:
    """A key that is held down while the inductor is cranked, for so many reversals."""
    f.control(name, label, crank, most=MOST_REVERSALS, whole=TEETH, lock=lock)


def _inductor(f: Fitting) -> None:
    """It is wound for its longest circuit. The cabin's runs through three fields, so it returns by the office."""
    site = f.site
    post, places_m = site.spot.post, site.places_m
    span_m = places_m[min(post + 1, site.posts - 1)] - places_m[max(post - 1, 0)]
    ohms = ALARM_OHMS + 3 * FIELD_OHMS + WIRE_OHMS_PER_KM * span_m / 1000
    f.position("phase", 0)
    f.inductor("J", "return", "J", inductor_volts(ohms), INDUCTOR_OHMS, "phase")
    if is_cabin(site):
        f.contact("return", "return", EARTH, {GOING.key: False})
        f.contact("return.entry", "return", "entry", {GOING.key: True})
    else:
        f.strap("return", "return", EARTH)


def _line(f: Fitting) -> None:
    """The one wire, with the alarm key and the alarm."""
    f.line("line")
    f.position("alarm_key")
    f.position("alarm_live", 0)
    f.position("alarm_swing", 0)
    f.contact("g", "J", "line", {"alarm_key": True})
    at_rest = {"alarm_key": False} | ({f"other.{GOING.key}": False} if f.site.has_other else {})
    f.contact("g.rest", "line", "alarm", at_rest)
    f.coil("W", "alarm", EARTH if is_cabin(f.site) else "rest", ALARM_OHMS)
    f.add(Alarm("W", "alarm_live", "alarm_swing", WORKING_MA))
    f.control("ring", ALARM_KEY, _ring)


def _office(f: Fitting) -> None:
    """A station has two keys on one instrument: one blocks behind a departure, the other frees the entry cabin."""
    f.line("office", "entry")
    f.position("wound")
    COMING.fit(f, hands.COMING, "blocked", fed_from="office", sends_to="office")
    _block_key(f, "block_going", GOING_KEY, GOING.crank, _going_lock)
    _block_key(f, "block_coming", COMING_KEY, COMING.crank, _coming_lock)
    f.show("in_turn", "entry" if f.site.spot.side == BACK else "departure", IN_TURN)
    _block_key(f, "block", BLOCK_KEY, _crank_in_turn, _lock_in_turn)
    f.add(_ChooseKey(f.site))


def _bridge(f: Fitting) -> None:
    """Two fields in series, of which one is always red: either the bolt is locked, or the cabin's winch."""
    here = works_bridge(f.site)
    f.line("bolt")
    BRIDGE.fit(f, BRIDGE_FIELD, "blocked" if here else "clear", fed_from="bolt", sends_to="bolt")
    _block_key(f, "block_bridge", BRIDGE_KEY, BRIDGE.crank, _bolt_lock if here else _lend_lock)
    if here:
        f.show("bridge", "shut", SWING_BRIDGE)
        f.control("bridge", SWING_BRIDGE, hands.turn("bridge"), ("open", "shut"), lock=_swing_lock)


def _ring(works: Works, _: str | None) -> Iterator[None]:
    works["alarm_key"] = True
    yield from rectify(works, "phase", 2)
    works["alarm_key"] = False


def _crank_in_turn(works: Works, value: str | None) -> Iterator[None]:
    return (GOING if works["in_turn"] == "departure" else COMING).crank(works, value)


def _lock_in_turn(works: Works, value: str | None) -> str | None:
    return (_going_lock if works["in_turn"] == "departure" else _coming_lock)(works, value)


def _going_lock(works: Works, _: str | None) -> str | None:
    if works["starter"] == "clear":
        return ARM_CLEAR
    return ALREADY_RED if works["going"] == "blocked" else None


def _coming_lock(works: Works, _: str | None) -> str | None:
    return ALREADY_WHITE if works["coming"] == "clear" else None


def _lend_lock(works: Works, _: str | None) -> str | None:
    if works["starter"] == "clear":
        return ARM_CLEAR
    return ALREADY_RED if works["bridge_field"] == "blocked" else None


def _bolt_lock(works: Works, _: str | None) -> str | None:
    if works["bridge"] == "open":
        return STILL_OPEN
    return ALREADY_RED if works["bridge_field"] == "blocked" else None


def _swing_lock(works: Works, value: str | None) -> str | None:
    if value == "shut":
        return None
    if works["bridge_field"] != "clear":
        return BOLTED
    return ARM_CLEAR if works["starter"] == "clear" else None


def bridge_allows_trains(site: Site, bridge_field: object) -> bool:
    return bridge_field == ("blocked" if works_bridge(site) else "clear")


class _AtSite:
    def __init__(self, site: Site) -> None:
        self.site = site


class _WinchLock(_AtSite):
    def __call__(self, works: Works, value: str | None) -> str | None:
        if value == "stop":
            return None
        if works["going"] != "clear":
            return WINCH_LOCKED
        unbolted = by_bridge(self.site) and not bridge_allows_trains(self.site, works["bridge_field"])
        return WINCH_BRIDGE if unbolted else None


class _ChooseKey(_AtSite):
    """Which key plain `block` holds at a station: the departure key once the winch has been turned, that of a
    field which is half cranked, and otherwise the one for trains that run in the order of the posts."""

    def __call__(self, works: Works) -> None:
        works["wound"] = works["starter"] == "clear" or (bool(works["wound"]) and works["going"] != "blocked")
        entry = self.site.spot.side == BACK or works["coming"] == "between"
        departure = works["wound"] or works["going"] == "between" or not entry
        works["in_turn"] = "departure" if departure else "entry"


class _Seal(_AtSite):
    """The hand goes first to a field that holds the winch."""

    def _field(self, works: Works) -> Field:
        site = self.site
        if by_bridge(site) and not works_bridge(site) and works["bridge_field"] != "clear":
            return BRIDGE
        last = is_office(site) and site.spot.side == BACK
        return COMING if last and works["going"] == "clear" else GOING

    def move(self, works: Works, _: str | None) -> Iterator[None]:
        self._field(works).move_by_hand(works)
        yield

    def lock(self, works: Works, _: str | None) -> str | None:
        return ARM_CLEAR if self._field(works) is GOING and works["starter"] == "clear" else None
