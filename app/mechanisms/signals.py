"""Signals: the arms that drivers see, and the levers that work them."""

from dataclasses import dataclass
from typing import Literal

from app.mechanisms.fitting import ARM_FAULT, Fitting, Lineside, Traffic
from app.mechanisms.hands import turn
from app.mechanisms.works import Condition, Lock, Works, holds
from app.words import phrase

Signal = Literal["starter", "home", "distant"]

DISTANT_BEFORE_HOME_M = 700
LEVERS = {
    "starter": phrase("control.starter", "Starter lever"),
    "home": phrase("control.home", "Home lever"),
    "distant": phrase("control.distant", "Distant lever"),
}
ARMS = {
    "starter": phrase("indication.starter_arm", "Starting signal"),
    "home": phrase("indication.home_arm", "Home signal"),
    "distant": phrase("indication.distant_arm", "Distant signal"),
}


@dataclass(frozen=True)
class Arm:
    """Clear while its condition holds; its own weight returns it to stop. A stuck arm does neither."""

    position: str
    clear: Condition
    stuck: str | None

    def __call__(self, works: Works) -> None:
        if not (self.stuck and works[self.stuck]):
            works[self.position] = "clear" if holds(works, self.clear) else "stop"


def arm(fitting: Fitting, signal: Signal, clear: Condition, stuck: str | None = None) -> None:
    """Put up a signal: a starter at the post, a home before it, a distant before that.

    Every starter can stick. Another arm does so only while the fault `stuck` stands.
    """
    home_m = fitting.site.home_m
    offset_m = {"starter": 0, "home": -home_m, "distant": -home_m - DISTANT_BEFORE_HOME_M}[signal]
    traffic: Traffic = "going" if signal == "starter" else "coming"
    position = f"{signal}_arm"
    fitting.show(position, "stop", ARMS[signal])
    fitting.lineside.append(Lineside(signal, position, traffic, offset_m))
    fitting.add(Arm(position, clear, fitting.fault("arm", ARM_FAULT) if signal == "starter" else stuck))


def lever(fitting: Fitting, signal: Signal, lock: Lock | None = None) -> None:
    fitting.show(signal, "stop", LEVERS[signal])
    fitting.control(signal, LEVERS[signal], turn(signal), ("clear", "stop"), lock=lock)


def hand_signal(fitting: Fitting, signal: Signal, lock: Lock | None = None, stuck: str | None = None) -> None:
    """A lever whose wire runs straight to its arm."""
    lever(fitting, signal, lock)
    arm(fitting, signal, {signal: "clear"}, stuck)


@dataclass(frozen=True)
class Slot:
    """An electric coupling between a lever and its arm. `position` is True while the arm is taken along.

    It grips only if its magnet is live as the pull begins, and lets go for good when the magnet dies.
    `begun` is the part of the lever's travel that closes the magnet's contact, before the rod moves.
    `seized` names a fault that makes it grip with no current, if it can have one.
    """

    magnet: str
    lever: str
    position: str
    seized: str | None = None

    def __call__(self, works: Works) -> None:
        live = works[self.magnet] or (self.seized and works[self.seized])
        travel = works[self.lever]
        works[self.position] = bool(live and (travel == "begun" or (travel == "over" and works[self.position])))
