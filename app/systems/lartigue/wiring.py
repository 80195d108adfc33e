"""The electro-semaphore of Lartigue, Tesse and Prudhomme.

Box no. 1 works the large arm, and its wire runs to box no. 2 of the post ahead, which works the small arm there.
"""

from collections.abc import Iterator

from app.mechanisms.armatures import Link
from app.mechanisms.fitting import Fitting
from app.mechanisms.hands import COMING, GOING, SEAL, press
from app.mechanisms.signals import arm
from app.mechanisms.works import Condition, Works
from app.systems.lartigue.box import LARGE, SMALL
from app.words import phrase

COVER = phrase("lartigue.cover", "Crank no. 1")
RELEASE = phrase("lartigue.release", "Crank no. 2")
ASK = phrase("lartigue.ask", "Asking key")
SMALL_ARM = phrase("lartigue.small_arm", "Small arm")
DESPATCHED = phrase("lartigue.despatched", "Despatch tablet")
phrase("value.upright", "upright")
phrase("value.small.out", "horizontal")

STILL = ("free", "latched")
UNLATCHED = ("falling", "free", "turning", "sending")


def fit_open(f: Fitting) -> None:
    """The Nord's double line. Each crank sends a negative pulse, and each fall answers with a positive one."""
    for box, label in ((SMALL, RELEASE), (LARGE, COVER)):
        box.fit(f, label, latched=box is SMALL, listens={box.axle: "latched"})
        box.sends(f, "crank", -1, {box.axle: "sending"})
        box.sends(f, "fall", 1, {box.axle: "falling"})
    _mast(f)
    f.add(Link(LARGE.flag, "going", {True: "clear"}, "blocked"), Link(SMALL.flag, "coming", {True: "blocked"}, "clear"))


def fit_closed(f: Fitting) -> None:
    """The same boxes with the commutators reversed: a fall frees the far arm, and a crank only reports."""
    large: Condition = {LARGE.axle: STILL, "asking": False}
    small: Condition = {SMALL.axle: STILL}
    asking: Condition = {"asking": True}
    large_keyed: Condition | None = None
    small_keyed: Condition | None = None
    if f.site.track == "single":
        # The small arm's key enters the large arm's rod, so each of the two can fall only while the other is up.
        small = {**small, LARGE.axle: "latched"}
        asking = {**asking, SMALL.axle: "latched"}
        large_keyed, small_keyed = {SMALL.axle: UNLATCHED}, {LARGE.axle: UNLATCHED}
    f.position("asking")
    SMALL.fit(f, RELEASE, latched=True, listens=small, keyed=small_keyed)
    LARGE.fit(f, COVER, latched=True, listens=large, keyed=large_keyed)
    LARGE.sends(f, "ask", -1, asking)
    SMALL.sends(f, "fall", -1, {SMALL.axle: "falling"})
    for box in (LARGE, SMALL):
        box.sends(f, "crank", 1, {box.axle: "sending"})
    f.control("ask", ASK, press("asking"))
    _mast(f)
    f.show("despatched", "normal", DESPATCHED)
    f.add(
        Link(LARGE.flag, "going", {True: "blocked"}, "clear"),
        Link("small_arm", "coming", {"out": "blocked"}, "clear"),
        _show_despatch,
    )


def _mast(f: Fitting) -> None:
    f.line(LARGE.wire, SMALL.wire)
    f.line(SMALL.wire, LARGE.wire)
    f.show("going", "clear", GOING)
    f.show("coming", "clear", COMING)
    f.show("small_arm", "upright", SMALL_ARM)
    f.add(Link(SMALL.crank, "small_arm", {"latched": "upright"}, "out"))
    arm(f, "starter", {LARGE.axle: "free"})
    f.control("seal", SEAL, _trip_small_arm)


def _show_despatch(works: Works) -> None:
    works["despatched"] = "train" if works["small_arm"] == "out" and not works[SMALL.flag] else "normal"


def _trip_small_arm(works: Works, _: str | None) -> Iterator[None]:
    """The seal is on box no. 2, so that even now no keeper can clear his own large arm."""
    works[SMALL.stop] = False
    yield
