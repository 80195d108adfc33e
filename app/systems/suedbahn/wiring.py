"""Neumann's automatic block. Parts carry the letters and numbers of Kohlfürst's figure 5."""

from collections.abc import Iterator

from app.circuit.parts import MEIDINGER, cells_for
from app.circuit.solver import EARTH
from app.mechanisms.armatures import Neutral
from app.mechanisms.clockwork import FULLY_WOUND, HALF_WAVE_MS, HALF_WAVES, Clockwork, Fork, wind
from app.mechanisms.fitting import Fitting, Lineside
from app.mechanisms.hands import GOING, press, turn
from app.mechanisms.needles import Needle
from app.mechanisms.relays import Drop
from app.mechanisms.signals import Signal, arm
from app.mechanisms.works import Works
from app.words import phrase

TREADLE_M, ALARM_M, DETONATORS_M = 500, -300, 100
DIRECT_OHMS, ALTERNATING_OHMS, WORKING_MA = 60, 100, 25
INDUCTOR_VOLTS, INDUCTOR_OHMS = 60, 200
LOCAL_CELLS = cells_for(WORKING_MA, DIRECT_OHMS, MEIDINGER)
NEARLY_DOWN = 3

RELEASE = phrase("suedbahn.release", "Double key and inductor")
WITHDRAW = phrase("suedbahn.withdraw", "Withdrawal key")
WIND = phrase("suedbahn.wind", "Winding handle")
WEIGHT = phrase("suedbahn.weight", "Movements left in the weight")
ALARM = phrase("suedbahn.alarm", "Approach alarm")
SILENCE = phrase("suedbahn.silence", "Alarm cord")
DETONATORS = phrase("suedbahn.detonators", "Detonator lever")
REPEATER = phrase("suedbahn.repeater", "Repeater of the home signal")
phrase("value.on", "on")
phrase("value.off", "off")

WINDOW_FORK = Fork("w1", "a2", "v", WORKING_MA)


def fit(f: Fitting) -> None:
    f.line("line")
    if f.site.has_other:
        (_line_signal if f.site.sends else _line_treadle)(f)
    else:
        (_first_station if f.site.sends else _last_station)(f)


def _clockwork(f: Fitting, signal: Signal, coil: str, magnet: str, phase: str | None) -> None:
    """The works at the foot of a mast. The caller wires the fork's `coil`, and moves the armature `magnet`."""
    f.position("wheel", "clear" if f.site.has_other else "stop")
    f.position("pin", "high")
    f.position("tongue", -1)
    f.position("tooth", 0)
    f.position("turn", 0)
    f.show("weight", NEARLY_DOWN if f.site.options["unwound"] else FULLY_WOUND, WEIGHT)
    f.tally("weight")
    stuck = "fault.arm" if signal == "starter" else None
    f.add(Clockwork(magnet, Fork(coil, "tongue", "tooth", WORKING_MA), phase, stuck))
    arm(f, signal, {"wheel": "clear"})
    f.control("wind", WIND, wind, most=FULLY_WOUND)


def _direct_magnet(f: Fitting, coil: str, a: str, b: str) -> None:
    f.position("m")
    f.coil(coil, a, b, DIRECT_OHMS)
    f.add(Neutral(coil, "m", WORKING_MA))


def _driven_inductor(f: Fitting) -> None:
    """The switch c joins it to the wire in rear only while the arm is going to stop."""
    f.position("phase", 0)
    f.inductor("i", EARTH, "i", INDUCTOR_VOLTS, INDUCTOR_OHMS, "phase")
    f.contact("c", "i", "line", {"phase": (1, -1)})


def _office(f: Fitting, contacts: tuple[str, str], wire: str) -> None:
    """A stationmaster's hand inductor, whose double key joins it to `wire` and to earth, and his other key."""
    f.position("double_key")
    f.position("crank", 0)
    f.position("withdrawal_key")
    f.contact(contacts[0], EARTH, "hand.a", {"double_key": True})
    f.inductor("hand", "hand.a", "hand.b", INDUCTOR_VOLTS, INDUCTOR_OHMS, "crank")
    f.contact(contacts[1], "hand.b", wire, {"double_key": True})
    f.control("release", RELEASE, _crank, most=10 * HALF_WAVES, whole=HALF_WAVES)
    f.control("withdraw", WITHDRAW, press("withdrawal_key"))


def _first_station(f: Fitting) -> None:
    """The office I and the starter II. A steady current waits in m while the arm is clear."""
    f.show("going", "clear", GOING)
    f.position("a2", -1)
    f.position("v", 0)
    f.treadle("t", "going", TREADLE_M)

    _office(f, ("1", "2"), "2")
    f.contact("3", "2", "l0", {"going": "clear"})
    f.contact("4", "l0", "4", {"wheel": "stop"})
    f.coil("w2", "4", EARTH, ALTERNATING_OHMS)

    f.battery("b1", EARTH, "b1", LOCAL_CELLS, MEIDINGER)
    f.contact("t0", "b1", "5", {"withdrawal_key": False})
    f.contact("5", "5", "l", {"going": "clear"})
    f.contact("6", "l", "6", {"wheel": "clear"})
    _direct_magnet(f, "m2", "6", EARTH)

    f.battery("b2", EARTH, "b2", LOCAL_CELLS, MEIDINGER)
    f.coil("m1", "b2", "7", DIRECT_OHMS)
    f.contact("7", "7", "l1", {"going": "clear"})
    f.contact("8", "l1", "8", {"wheel": "clear"})
    f.contact("t2", "8", EARTH, {"t": True})

    f.contact("10", "line", "10", {"going": "blocked"})
    f.coil("w1", "10", EARTH, ALTERNATING_OHMS)
    # The article skips the number 9. Without some such path the next post's treadle would be dead at white.
    f.contact("9", "line", "9", {"going": "clear"})
    f.resistor("r", "9", EARTH, ALTERNATING_OHMS)

    f.add(_window)
    _clockwork(f, "starter", "w2", "m", None)


def _line_treadle(f: Fitting) -> None:
    """The half of a line post that hangs on the wire in rear.

    Its treadle's current returns through that post, unless the battery is earthed as Kohlfürst's footnote proposes.
    """
    if f.site.options["footnote"]:
        f.battery("b_earthed", "b", EARTH, LOCAL_CELLS, MEIDINGER)
    else:
        cells = cells_for(WORKING_MA, DIRECT_OHMS + ALTERNATING_OHMS + f.site.wire_ohms, MEIDINGER)
        f.battery("b", "b", "line", cells, MEIDINGER)
    _direct_magnet(f, "m", "t", "b")
    f.contact("t", EARTH, "t", {"other.t": True})
    _driven_inductor(f)


def _line_signal(f: Fitting) -> None:
    """The signal of a line post, and the watchman's alarm and detonators."""
    f.treadle("t", "going", TREADLE_M)
    f.coil("w", "line", EARTH, ALTERNATING_OHMS)
    _clockwork(f, "starter", "w", "other.m", "other.phase")

    f.treadle("approach", "going", ALARM_M)
    f.position("trigger")
    f.show("alarm", "silent", ALARM)
    f.battery("ba", EARTH, "ba", LOCAL_CELLS, MEIDINGER)
    f.coil("bell", "ba", "approach", DIRECT_OHMS)
    f.contact("approach", "approach", EARTH, {"approach": True})
    drop = Drop(("bell",), "trigger", "alarm", WORKING_MA)
    f.add(drop)
    f.control("silence", SILENCE, drop.lift)

    f.show("detonators", "off", DETONATORS)
    f.control("detonators", DETONATORS, turn("detonators"), ("on", "off"))
    f.lineside.append(Lineside("detonators", "detonators", "going", DETONATORS_M))


def _last_station(f: Fitting) -> None:
    """The home signal VI and its office. The key t8 does just what the treadle does."""
    f.treadle("t", "coming", TREADLE_M - f.site.home_m)
    _office(f, ("12", "11"), "l6")
    f.coil("w6", "l6", EARTH, ALTERNATING_OHMS)
    f.battery("b6", EARTH, "l7", LOCAL_CELLS, MEIDINGER)
    _direct_magnet(f, "m6", "l7", "t")
    f.contact("t6", "t", EARTH, {"t": True})
    f.contact("t8", "t", EARTH, {"withdrawal_key": True})
    _driven_inductor(f)
    _clockwork(f, "home", "w6", "m", "phase")
    _repeater(f)


def _repeater(f: Fitting) -> None:
    """A wire of its own runs from a contact on the home arm to the office. Only a current can show stop there."""
    f.show("repeater", "stop", REPEATER)
    f.battery("br", EARTH, "br", LOCAL_CELLS, MEIDINGER)
    f.coil("repeater", "br", "lr", DIRECT_OHMS)
    f.contact("s6", "lr", EARTH, {"home_arm": "stop"})
    f.add(Needle("repeater", "repeater", WORKING_MA, positive="stop", negative="clear", rest="clear"))


def _window(works: Works) -> None:
    """Once m1 has drawn its armature in, the fork holds it there."""
    if works["going"] == "blocked":
        if WINDOW_FORK.lets_go(works):
            works["going"] = "clear"
            WINDOW_FORK.lift_pin(works)
    elif abs(works.ma("m1")) >= WORKING_MA:
        works["going"] = "blocked"


def _crank(works: Works, half_waves: str | None) -> Iterator[None]:
    works["double_key"] = True
    # A crank that is taken up again goes on from where it stopped, which is where it left the fork.
    sign = int(works["tongue"])
    for _ in range(int(half_waves or HALF_WAVES)):
        sign = -sign
        works["crank"] = sign
        yield
        works.linger(HALF_WAVE_MS)
    works["crank"], works["double_key"] = 0, False
