"""At Oerlikon the trains work the block. The stations only describe them and admit them."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import work_home
from app.words import phrase

BOUND_FOR = {"express": "winterthur", "passenger": "uster", "electric": "uster", "branch": "buelach"}

DESCRIBE = {
    "winterthur": Rule("hipp.winterthur", "Turn the describer to WINTERTHUR.", "Expresses run to Winterthur."),
    "uster": Rule("hipp.uster", "Turn the describer to USTER.", "Ordinary passenger trains run to Uster."),
    "buelach": Rule("hipp.buelach", "Turn the describer to BÜLACH.", "Branch trains run to Bülach."),
    "yard": Rule("hipp.yard", "Turn the describer to GÜTER.", "A train without passengers goes to the goods yard."),
}
TURN_DISC = {
    "clear": Rule(
        "hipp.open_disc",
        "Put the disc’s switch to FREI, and look at the check.",
        "A train is coming and your line is free. Only the check tells you that the disc has really turned.",
    ),
    "stop": Rule(
        "hipp.close_disc", "Put the disc’s switch back to HALT.", "The disc protects the train in your station."
    ),
}
CLOSED = phrase("hipp.closed", "A train has closed the first signal")
AWAIT_CONTACT = phrase("hipp.await_contact", "The louvres open when the train ahead reaches its rail contact.")
AWAIT_DISC = phrase("hipp.await_disc", "The disc has not turned. When the train has stopped, you may call it in.")


class HippRules(Rulebook):
    """`bound` is the direction of a train that has left and is not yet described."""

    notes = MappingProxyType({"bound": ""})

    def codes(self, site: Site) -> Sequence[Code]:
        return (Code(str(site.options["strokes"]), CLOSED),) if site.spot.post == 0 else ()

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if bound := str(desk.notes["bound"]):
            yield DESCRIBE[bound].must("describe", bound, bound="")
        if "home" in desk.shown:
            yield from (duty._replace(rule=TURN_DISC[str(duty.value)]) for duty in work_home(desk, announced=False))

    def note(self, desk: Desk, cue: Cue) -> None:
        if cue.kind == "left" and "pointer" in desk.shown and desk.going:
            desk.notes["bound"] = BOUND_FOR.get(desk.going.kind, "yard")

    def awaiting(self, desk: Desk) -> str | None:
        if desk.shown.get("home") == "clear" and desk.shown["home_arm"] == "stop":
            return AWAIT_DISC
        return AWAIT_CONTACT if desk.shown.get("starter_arm") == "stop" else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        early = desk.going is not None and value == BOUND_FOR.get(desk.going.kind, "yard")
        return control == "set" or value == "rest" or early or super().harmless(desk, control, value)
