"""The British three-position block: Clark's three wires, with the locks that later accidents added."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.circuit.parts import LECLANCHE
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Link, Neutral
from app.mechanisms.fitting import BACK, TREADLE_BEYOND_M, Fitting
from app.mechanisms.hands import turn
from app.mechanisms.needles import Needle
from app.mechanisms.signals import hand_signal
from app.mechanisms.works import Works
from app.systems.absolute import home_control
from app.systems.absolute.bells import table
from app.systems.clark.wires import NEEDLE_MA, three_wire
from app.words import phrase

LOCK_OHMS, LOCK_MA, LOCK_CELLS = 40, 55, 4
TELL_TALE_OHMS = 10
WINDER_TURNS = 100

COMMUTATOR = phrase("absolute.commutator", "Commutator")
STARTER_LOCK = phrase("absolute.starter_lock", "Starter lock")
COLLARS = {
    "starter": phrase("absolute.starter_collar", "Collar on the starter lever"),
    "home": phrase("absolute.home_collar", "Collar on the home lever"),
}
SWITCH = phrase("absolute.switch", "Block switch")
THROUGH = phrase("absolute.through", "Through line")
WELWYN = phrase("absolute.welwyn", "Welwyn control")
WINDER = phrase("absolute.wind", "Release winder")
for _word in ("free", "locked", "on", "off", "in", "out"):
    phrase(f"value.{_word}", _word)

COLLARED = phrase("absolute.lock.collar", "A collar is on the lever. Remember why before you take it off.")
NO_RELEASE = phrase("absolute.lock.release", "The starter is locked until the box in advance gives Line Clear.")
SPENT = phrase("absolute.lock.spent", "Each Line Clear frees the starter for one pull, and this one is used.")
DISTANT_FIRST = phrase("absolute.lock.distant_off", "Put the distant back first. It locks the home and the starter.")
STOP_SIGNALS_FIRST = phrase("absolute.lock.distant", "The distant is locked until the home and the starter are clear.")
UNPROVED = phrase("absolute.lock.welwyn", "No train has passed the home signal since the last Line Clear.")


def fit(fitting: Fitting) -> None:
    site = fitting.site
    table(site.options)
    lock = _CommutatorLock(bool(site.options["welwyn"]), bool(site.options["home_control"]))
    three_wire(fitting, lock, label=COMMUTATOR, clear_feed=home_control.CLEAR_FEED if lock.signals else "feed")
    fitting.battery("local", EARTH, "local", LOCK_CELLS, LECLANCHE)
    _frame(fitting)
    _line_clear_release(fitting)
    _block_switch(fitting)
    if lock.welwyn:
        _welwyn_control(fitting)
    if lock.signals:
        home_control.fit(fitting)


@dataclass(frozen=True)
class _CommutatorLock:
    """What must be proved before the commutator will turn to Line Clear: the last train, the signals, or neither."""

    welwyn: bool
    signals: bool

    def __call__(self, works: Works, value: str | None) -> str | None:
        if value != "clear" or works["peg"] == "clear":
            return None
        if self.welwyn and works["welwyn"] == "locked":
            return UNPROVED
        return home_control.refusal(works) if self.signals else None


@dataclass(frozen=True)
class _Locking:
    """The tappets under the frame. A starter is on one instrument, and its line's home and distant on the other."""

    through: bool

    def starter(self, works: Works, value: str | None) -> str | None:
        if value == works["starter"]:
            return None
        if value == "stop":
            return DISTANT_FIRST if self.through and works["other.distant"] == "clear" else None
        if works["starter_collar"] == "on":
            return COLLARED
        if works["starter_lock"] == "locked":
            return SPENT if works["pulled"] else NO_RELEASE
        return None

    def home(self, works: Works, value: str | None) -> str | None:
        if value == "stop":
            return DISTANT_FIRST if works["distant"] == "clear" else None
        return COLLARED if works["home_collar"] == "on" and works["home"] == "stop" else None

    def distant(self, works: Works, value: str | None) -> str | None:
        road = works["home"] == "clear" and (not self.through or works["other.starter"] == "clear")
        return STOP_SIGNALS_FIRST if value == "clear" and not road else None


def _frame(f: Fitting) -> None:
    locking = _Locking(f.site.has_other)
    hand_signal(f, "starter", locking.starter)
    hand_signal(f, "home", locking.home)
    hangs = f.fault("distant", home_control.DISTANT_FAULT) if f.site.options["home_control"] else None
    hand_signal(f, "distant", locking.distant, hangs)
    for lever, label in COLLARS.items():
        f.show(f"{lever}_collar", "off", label)
        f.control(f"{lever}_collar", label, turn(f"{lever}_collar"), ("on", "off"))


def _line_clear_release(f: Fitting) -> None:
    f.position("pulled")
    f.position("lifted")
    f.show("starter_lock", "locked", STARTER_LOCK)
    f.contact("line_clear", "local", "released", {"going": "clear"})
    f.contact("one_pull", "released", "lock", {"pulled": False})
    f.coil("lock", "lock", EARTH, LOCK_OHMS)
    f.add(_one_pull, Neutral("lock", "lifted", LOCK_MA), Link("lifted", "starter_lock", {True: "free"}, "locked"))


def _one_pull(works: Works) -> None:
    """The lever trips a catch, which only the needle's return from Line Clear sets again."""
    works["pulled"] = works["going"] == "clear" and (works["pulled"] or works["starter"] == "clear")


def _block_switch(f: Fitting) -> None:
    """It takes a closed box out of circuit and joins its wires through. The boxes at the ends cannot close."""
    inner, f.terminals = f.terminals, {}
    for near, far in inner.items():
        f.line(f"pole_{near}", f"pole_{far}")
        if f.site.has_other:
            f.contact(f"switch_{near}", f"pole_{near}", near, {"switch": "in"})
        else:
            f.strap(f"switch_{near}", f"pole_{near}", near)
    if not f.site.has_other:
        return
    f.show("switch", "in", SWITCH)
    f.show("through", "normal", THROUGH)
    f.control("switch", SWITCH, _throw_switch, ("in", "out"))
    f.contact("switch_through", "pole_going_line", "tell_tale", {"switch": "out"})
    f.coil("through", "tell_tale", "other.pole_coming_line", TELL_TALE_OHMS)
    f.add(Needle("through", "through", NEEDLE_MA / 2, "clear", "train", "normal"))
    if f.site.spot.side == BACK:
        f.contact("switch_bell", "pole_bell_line", "other.pole_bell_line", {"switch": "out"})
    f.contact("switch_release", "local", "lock", {"switch": "out"})


def _throw_switch(works: Works, value: str | None) -> Iterator[None]:
    works["switch"] = works["other.switch"] = str(value)
    yield


def _welwyn_control(f: Fitting) -> None:
    f.show("welwyn", "free", WELWYN)
    f.position("track_relay")
    f.position("proving")
    f.position("given")
    f.position("wound", 0)
    f.tally("wound")
    f.treadle("berth", "coming", TREADLE_BEYOND_M - f.site.home_m)
    f.battery("track_battery", EARTH, "track", LOCK_CELLS, LECLANCHE)
    f.contact("berth", "track", "rails", {"berth": True})
    f.coil("track_relay", "rails", EARTH, LOCK_OHMS)
    f.add(Neutral("track_relay", "track_relay", LOCK_MA), _prove_passage)
    f.control("wind", WINDER, _wind, most=WINDER_TURNS)


def _prove_passage(works: Works) -> None:
    """Line Clear sets the lock. A train frees it by reaching the home signal and then passing clear of it."""
    given = works["peg"] == "clear"
    if given and not works["given"]:
        works["welwyn"], works["wound"] = "locked", 0
    if works["proving"] and not works["track_relay"]:
        works["welwyn"] = "free"
    works["given"], works["proving"] = given, works["track_relay"]


def _wind(works: Works, value: str | None) -> Iterator[None]:
    """Slow on purpose, to give a signalman time to think."""
    turns = int(works["wound"]) + int(value or WINDER_TURNS)
    works.sound("ratchet")
    works["wound"] = turns if turns < WINDER_TURNS else 0
    if turns >= WINDER_TURNS:
        works["welwyn"] = "free"
    yield
