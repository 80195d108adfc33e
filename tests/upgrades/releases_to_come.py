"""Changes of the kinds that a later release may make. Each is applied through pytest's `monkeypatch`."""

from app.mechanisms.fitting import Spot
from app.mechanisms.signals import Arm
from app.railway import driver, itinerary, keepers, traffic


def add_an_idle_mark_at_each_post(patch):
    class LongerItinerary(itinerary.Itinerary):
        def _marks(self, post):
            yield from super()._marks(post)
            yield itinerary.Mark(self.places_m[post] - 20, "idle", Spot(post, -self.direction))

    patch.setattr(traffic, "itinerary", LongerItinerary)


def slow_the_keepers(patch):
    patch.setattr(keepers, "THINK_MS", 4000)


def slow_the_drivers(patch):
    patch.setattr(driver.Driver, "_limit", lambda self: 5.0)


def keep_every_arm_at_stop(patch):
    """As if a correction to the wiring meant that what was done then would free no signal today."""

    def stay(self, works):
        works[self.position] = "stop"

    patch.setattr(Arm, "__call__", stay)
    for memory in ("_RECALLED", "_ANSWERS"):
        patch.setattr(f"app.mechanisms.apparatus.{memory}", {})
