"""At Oerlikon the trains work the block. The stations only describe them and admit them."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from app.mechanisms.fitting import Site
from app.rules.codes import Code
from app.rules.rulebook import Cue, Desk, Duty, Rule, Rulebook
from app.rules.signals import work_home
from app.words import phrase

BOUND_FOR = {"express": "winterthur", "passenger": "uster", "electric": "uster", "branch": "buelach"}

DESCRIBE = Rule(
    "hipp.describe",
    "Turn the describer to the direction of the train that has left.",
    "Expresses run to Winterthur, passenger trains to Uster, branch trains to Bülach and the rest to the goods yard.",
)
CLOSED = phrase("hipp.closed", "A train has closed the first signal")
AWAIT_CONTACT = phrase("hipp.await_contact", "The louvres open when the train ahead reaches its rail contact.")


class HippRules(Rulebook):
    """`bound` is the direction of a train that has left and is not yet described."""

    notes = MappingProxyType({"bound": ""})

    def codes(self, site: Site) -> Sequence[Code]:
        return (Code(str(site.options["strokes"]), CLOSED),) if site.spot.post == 0 else ()

    def duties(self, desk: Desk) -> Iterator[Duty]:
        if desk.notes["bound"]:
            yield DESCRIBE.must("describe", str(desk.notes["bound"]), bound="")
        if "home" in desk.shown:
            yield from work_home(desk, announced=False)

    def note(self, desk: Desk, cue: Cue) -> None:
        if cue.kind == "left" and "pointer" in desk.shown and desk.going:
            desk.notes["bound"] = BOUND_FOR.get(desk.going.kind, "yard")

    def awaiting(self, desk: Desk) -> str | None:
        return AWAIT_CONTACT if desk.shown.get("starter_arm") == "stop" else None

    def harmless(self, desk: Desk, control: str, value: str | None) -> bool:
        early = desk.going is not None and value == BOUND_FOR.get(desk.going.kind, "yard")
        return control == "set" or value == "rest" or early or super().harmless(desk, control, value)
