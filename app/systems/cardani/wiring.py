"""The Cardani-Servettaz instrument. Coils and contact springs carry the numbers of Tobler's figure 9."""

from collections.abc import Iterator

from app.circuit.parts import LARGE_CELL, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Bell, Link, Neutral, Polarised
from app.mechanisms.fitting import TREADLE_BEYOND_M, Fitting
from app.mechanisms.hands import BELL_KEY, COMING, GOING, SEAL, press
from app.mechanisms.signals import LEVERS, Slot, arm, hand_signal
from app.mechanisms.works import Condition, Lock, Works
from app.words import phrase

COIL_OHMS, WORKING_MA = 15, 70
TREADLE_SINKS_MS = 4000
LOOP_TREADLE_M = -55
"""Just short of where an engine stops, so that its whole train is by then inside the loop."""

CRANK = phrase("cardani.crank", "Crank")
DISC = phrase("cardani.disc", "Disc")
LATCH = phrase("cardani.latch", "Crank latch")
GLAND = phrase("fault.gland", "Slot gland too tight")
SLACK = phrase("fault.slack", "Slot gland too slack")
CRANK_LOCKED = phrase(
    "cardani.crank_locked", "The crank is latched at Blocato until a train leaves this post over the treadle."
)
HOME_LOCKED = phrase("cardani.home_locked", "The home lever is locked unless the crank stands at Blocato.")
STARTER_BOLTED = phrase("cardani.starter_bolted", "The crank stands at Blocato, so its rod locks the starter lever.")
ROD_BARRED = phrase("cardani.rod_barred", "The starter lever is in the way of the crank’s rod. Put it back first.")


def fit(fitting: Fitting) -> None:
    instrument(fitting, _crank_lock)
    starter(fitting)
    crank_release(fitting, TREADLE_BEYOND_M)


def fit_single(fitting: Fitting) -> None:
    """The crank guards its own starter: by the makers' rod, or by the contact that Tobler proposed to them."""
    if fitting.site.options["guard"] == "rod":
        instrument(fitting, _crank_lock_with_rod)
        starter(fitting, lock=_starter_lock)
    else:
        instrument(fitting, _crank_lock)
        fitting.contact("M", "local", "axle", {"crank": "normale"})
        starter(fitting, feed="axle")
    # Were it beyond the starter at a crossing station too, each train would wait for the other to leave.
    crank_release(fitting, LOOP_TREADLE_M if fitting.site.has_other else TREADLE_BEYOND_M)


def instrument(f: Fitting, crank_lock: Lock) -> None:
    """The plunger, crank, needles and bell, and the home signal that the crank locks."""
    f.position("plunger")
    f.position("neutral")
    f.position("hammer")
    f.show("crank", "normale", CRANK)
    f.show("going", "blocked", GOING)
    f.show("coming", "blocked", COMING)
    f.show("disc", "green", DISC)

    f.line("line")
    f.contact("1-5", "line", "5", {"plunger": False})
    f.coil("E2", "5", EARTH, COIL_OHMS)
    f.coil("E4", "1", "line", COIL_OHMS)
    cells = cells_for(WORKING_MA, 2 * COIL_OHMS + f.site.wire_ohms, LARGE_CELL)
    f.battery("B", "2", "4", cells, LARGE_CELL)
    # The crank turns the plate that the plunger pushes against the four springs.
    negative: Condition = {"plunger": True, "crank": ("normale", "blocato")}
    positive: Condition = {"plunger": True, "crank": "consenso"}
    f.contact("1-2", "2", "1", negative)
    f.contact("3-4", "4", EARTH, negative)
    f.contact("1-4", "4", "1", positive)
    f.contact("2-3", "2", EARTH, positive)

    # E1 renews the polarised armature's magnetism at every stroke.
    f.battery("BII", EARTH, "local", 4, LARGE_CELL)
    f.contact("15-16", "local", "16", {"neutral": True})
    f.coil("E3", "16", "renew", COIL_OHMS)
    f.coil("E1", "renew", EARTH, COIL_OHMS)

    f.add(
        Polarised("E2", "going", WORKING_MA, "clear", "blocked"),
        Polarised("E4", "coming", WORKING_MA, "clear", "blocked"),
        Neutral("E2", "neutral", WORKING_MA),
        Bell("E3", "hammer", WORKING_MA),
        Link("crank", "disc", {"blocato": "red"}, "green"),
    )
    f.control("ring", BELL_KEY, press("plunger"))
    f.control("crank", CRANK, _turn_crank, ("normale", "consenso", "blocato"), lock=crank_lock)
    hand_signal(f, "home", _home_lock)


def starter(f: Fitting, feed: str = "local", lock: Lock | None = None) -> None:
    """The slotted starter, fed from the node `feed`, and the treadle that returns it to stop."""
    f.show("starter", "stop", LEVERS["starter"])
    f.position("travel", "back")
    f.position("slot_magnet")
    f.position("gripped")
    f.position("pusher")
    f.treadle("p", "going", TREADLE_BEYOND_M, TREADLE_SINKS_MS)

    f.contact("17-18", feed, "18", {"going": "clear"})
    f.contact("v", "18", "slot", {"travel": ("begun", "over")})
    f.coil("E", "slot", EARTH, 2 * COIL_OHMS)
    f.coil("E5", "local", "pedal", 2 * COIL_OHMS)
    f.contact("p", "pedal", EARTH, {"p": True})

    f.add(
        Neutral("E5", "pusher", WORKING_MA),
        _push_to_middle,
        Neutral("E", "slot_magnet", WORKING_MA),
    )
    coupled = _mechanical_slot(f) if f.site.options["slot"] == "mechanical" else _hydraulic_slot(f)
    arm(f, "starter", {**coupled, "travel": "over"})
    f.control("starter", LEVERS["starter"], _pull_starter, ("clear", "stop"), lock=lock)


def _hydraulic_slot(f: Fitting) -> Condition:
    """Figures 1 and 2: the magnet shuts a valve on a cylinder of glycerine. Returns when the arm is coupled."""
    f.add(Slot("slot_magnet", "travel", "gripped", f.fault("gland", GLAND)))
    return {"gripped": True, f.fault("slack", SLACK): False}


def _mechanical_slot(f: Fitting) -> Condition:
    """Figures 3 to 5: the magnet holds a weight off a rocker, which then keeps two shoulders from slipping past."""
    f.position("rocker_level")
    f.add(Link("slot_magnet", "rocker_level", {True: True}, False), Slot("rocker_level", "travel", "gripped"))
    return {"gripped": True}


def crank_release(f: Fitting, treadle_m: int) -> None:
    """The latch that holds the crank at blocato, and the treadle and sealed key that lift it."""
    f.show("latch", "free", LATCH)
    f.position("release")
    f.position("sealed_key")
    f.treadle("p1", "coming", treadle_m, TREADLE_SINKS_MS)
    f.coil("E6", "local", "exit", 2 * COIL_OHMS)
    f.contact("p1", "exit", EARTH, {"p1": True})
    f.add(Neutral("E6", "release", WORKING_MA), _lift_latch)
    f.control("seal", SEAL, press("sealed_key"))


def _push_to_middle(works: Works) -> None:
    # E5's lever meets the armature's shoulder only when that stands at clear. It cannot beat a live line coil.
    if works["pusher"] and works["going"] == "clear" and works.ma("E2") < WORKING_MA:
        works["going"] = "between"


def _lift_latch(works: Works) -> None:
    if (works["release"] or works["sealed_key"]) and works["latch"] == "locked":
        works["latch"] = "free"
        works.sound("click")


def _turn_crank(works: Works, value: str | None) -> Iterator[None]:
    if value == "blocato" and works["crank"] != "blocato":
        works["latch"] = "locked"
    works["crank"] = str(value)
    yield


def _pull_starter(works: Works, value: str | None) -> Iterator[None]:
    if value == "clear" and works["travel"] == "back":
        works["travel"] = "begun"
        yield
    works["travel"] = "over" if value == "clear" else "back"
    works["starter"] = str(value)


def _crank_lock(works: Works, value: str | None) -> str | None:
    return CRANK_LOCKED if works["latch"] == "locked" and value != "blocato" else None


def _crank_lock_with_rod(works: Works, value: str | None) -> str | None:
    return ROD_BARRED if value == "blocato" and works["starter"] == "clear" else _crank_lock(works, value)


def _starter_lock(works: Works, value: str | None) -> str | None:
    return STARTER_BOLTED if value == "clear" and works["crank"] == "blocato" else None


def _home_lock(works: Works, value: str | None) -> str | None:
    return HOME_LOCKED if value == "clear" and works["crank"] != "blocato" else None
