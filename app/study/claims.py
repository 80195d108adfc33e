"""What the authors of the articles claimed, each as the trials that would disprove it; and what we found ourselves.

A claim holds no more than its author wrote. A question that he did not ask belongs among our own findings.
"""

from dataclasses import replace
from typing import NamedTuple

from app.study.prover.moves import Trial
from app.words import phrase

LONG_STORM, THREE_TRAINS = "long-storm", "three-trains"


class Claim(NamedTuple):
    id: str
    author: str
    system: str
    trials: dict[str, Trial]
    """By the name under which each is kept in the findings. The claim holds if all are safe."""
    text: str
    caveat: str
    """What the finding rests on."""
    denies_false_clears: bool
    """The author says more than that no train is endangered, so a false clear disproves him too."""


class OwnFinding(NamedTuple):
    """A hazard that no author speaks of."""

    id: str
    system: str
    trial: str
    """The name of the trial whose drill shows it."""
    text: str


def _claim(
    id_: str,
    author: str,
    system: str,
    trials: dict[str, Trial],
    text: str,
    caveat: str,
    *,
    denies_false_clears: bool = False,
) -> Claim:
    words = phrase(f"claim.{id_}", text), phrase(f"claim.{id_}.caveat", caveat)
    return Claim(id_, author, system, trials, *words, denies_false_clears)


def _finding(id_: str, system: str, trial: str, text: str) -> OwnFinding:
    return OwnFinding(id_, system, trial, phrase(f"finding.{id_}", text))


def _faults(*kinds: str) -> dict[str, Trial]:
    return {kind: Trial(fault=kind) for kind in kinds}


FORGETTING = ("cardani.to_blocato", "cardani.block")
TRUSTING = Trial("one-slip", free=("starter",), excused=("signal.replace_starter",))
"""The sender takes a starter that grips for permission."""

LONG_STORMS = {LONG_STORM: Trial(fault="surge", pulses=None)}

ONLY_OUTLINED = "The article only outlines the instrument, so this tests our reconstruction of it."

CLAIMS = (
    _claim(
        "walker-break",
        "Tobler",
        "walker",
        _faults("break"),
        "If the wire breaks, Walker’s arm goes to “Line blocked” at once.",
        ONLY_OUTLINED,
        denies_false_clears=True,
    ),
    _claim(
        "preece-break",
        "Tobler",
        "preece",
        _faults("break"),
        "If the wire breaks, Preece’s arm goes to “Line blocked” at once.",
        ONLY_OUTLINED,
        denies_false_clears=True,
    ),
    _claim(
        "siemens-storm",
        "Tobler",
        "siemens",
        _faults("surge") | LONG_STORMS,
        "Atmospheric electricity cannot work Siemens’ alternating-current release.",
        "No short storm can, which is what set it above the needles. It takes twenty pulses of alternating sign, and "
        "that number is our guess.",
        denies_false_clears=True,
    ),
    _claim(
        "lartigue-third",
        "Lartigue, Tesse",
        "lartigue",
        _faults("break", "earth", "battery"),
        "Third requirement: if the electricity fails, signals stay at stop and never show a false clear.",
        "Failure means cut wires, wires leaking to earth, or weak batteries. Crossed wires and storms bring a "
        "current where none belongs, and have their own columns in the table.",
        denies_false_clears=True,
    ),
    _claim(
        "lartigue-fifth",
        "Lartigue, Tesse",
        "lartigue",
        {"own-keeper": Trial(free=("cover", "release"))},
        "Fifth requirement: a keeper cannot clear his own signal. Only the post ahead can.",
        "The first keeper may turn any crank at any time, but breaks no seal. The latches are as the article "
        "describes them.",
    ),
    _claim(
        "suedbahn-failure",
        "Kohlfürst",
        "suedbahn",
        _faults("break", "earth", "battery", "surge", "treadle") | LONG_STORMS,
        "The Südbahn’s signals cannot be falsified. Any failure can at worst delay trains, and never directly "
        "endanger them.",
        "The treadle’s circuit is wired as in the article’s text, not its footnote. The watchmen here have no "
        "telephone, and the fault may come at the worst moment.",
        denies_false_clears=True,
    ),
    _claim(
        "forgotten",
        "Tobler",
        "cardani",
        {"forgotten": replace(TRUSTING, only=FORGETTING)},
        "Forgetting to block on the Cardani is harmless, because the train itself puts the starter back.",
        "Tried with a keeper who forgets and then touches nothing, and a sender who pulls his starter whenever it "
        "will grip.",
    ),
    _claim(
        "cardani-storm",
        "Tobler",
        "cardani",
        {"one-pulse": Trial(fault="surge", pulses=1)},
        "A storm current can forge a consent on the Cardani, but keepers who follow the rules send no train on it.",
        "He considers a single current, and so does this trial. The beats of the offers are reconstructed, since the "
        "article gives none.",
    ),
    _claim(
        "hall-storm",
        "Tobler",
        "hall",
        _faults("surge") | LONG_STORMS,
        "Storms cannot affect the Hall block.",
        "No storm lets a second train into a section. But with the earth for a return, a pulse can flash a white "
        "lamp, drop the flap or clear a home signal too soon. The strength of that pulse is our guess.",
        denies_false_clears=True,
    ),
)

OWN_TRIALS = {"cardani": {"answered": replace(TRUSTING, only=(FORGETTING[0], "ring"), slips=2)}}
"""By system, those that only an own finding needs."""

OWN_FINDINGS = (
    _finding(
        "stuck-arm",
        "tyer",
        "arm",
        "A starter arm that sticks at clear defeats every system, for none can hold a train by any other means. So it "
        "has no column, and refutes no author. The drill shows it on Tyer’s.",
    ),
    _finding(
        "answered",
        "cardani",
        "answered",
        "A Cardani keeper who forgets to block, and still answers the departure stroke, gives a new consent by it. A "
        "sender who trusts his freed starter then lets a second train go. Tobler does not consider the answer.",
    ),
    _finding(
        "lartigue-cross",
        "lartigue",
        "cross",
        "When Lartigue’s two wires touch, a current meant for the other track can drop the arm behind a train.",
    ),
    _finding(
        "hipp-third-train",
        "hipp",
        THREE_TRAINS,
        "A train that stands on one of Hipp’s rail contacts holds the signal in rear open, so a third train can "
        "follow a second with no fault at all. This rests on our guess that the contact stays closed under a train.",
    ),
    _finding(
        "hall-earth",
        "hall",
        "earth",
        "An earth that stays only stops Hall’s trains. One that comes and goes can clear the signal behind a train.",
    ),
)
