"""What the authors of the articles claimed, each as the trials that would disprove it."""

from dataclasses import replace
from typing import NamedTuple

from app.study.prover.moves import Trial
from app.words import phrase


class Claim(NamedTuple):
    id: str
    author: str
    system: str
    trials: dict[str, Trial]
    """By the name under which each is kept in the findings. The claim holds if all are safe."""
    text: str
    caveat: str
    """What the finding rests on."""


def _claim(id_: str, author: str, system: str, trials: dict[str, Trial], text: str, caveat: str) -> Claim:
    return Claim(id_, author, system, trials, phrase(f"claim.{id_}", text), phrase(f"claim.{id_}.caveat", caveat))


def _faults(*kinds: str) -> dict[str, Trial]:
    return {kind: Trial(fault=kind) for kind in kinds}


FORGETTING = ("cardani.to_blocato", "cardani.block")
TRUSTING = Trial("one-slip", free=("starter",), excused=("signal.replace_starter",))
"""The sender takes a starter that grips for permission."""

CLAIMS = (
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
        "answered",
        "Tobler",
        "cardani",
        {"answered": replace(TRUSTING, only=(FORGETTING[0], "ring"), slips=2)},
        "Forgetting to block is harmless even if the keeper, still at Consenso, answers the departure stroke.",
        "The article does not consider the answer, but its circuit makes every stroke from Consenso a consent. It "
        "also takes a sender who trusts his freed starter without offering the train.",
    ),
    _claim(
        "cardani-storm",
        "Tobler",
        "cardani",
        _faults("surge"),
        "A storm cannot mislead Cardani keepers who follow the rules.",
        "The storm is a single pulse. The beats of the offers are reconstructed, since the article gives none.",
    ),
    _claim(
        "siemens-storm",
        "Tobler",
        "siemens",
        _faults("surge"),
        "Storms cannot set the Siemens block in motion.",
        "The storm is a single pulse, and the test is whether it can endanger a train. A long run of pulses of "
        "alternating sign would work the escapement as an inductor does.",
    ),
    _claim(
        "hall-storm",
        "Tobler",
        "hall",
        _faults("surge"),
        "Storms cannot affect the Hall block.",
        "The relay sequence is rebuilt, since the scan has lost part of it. No train moves during the pulse itself.",
    ),
    _claim(
        "suedbahn-failure",
        "Kohlfürst",
        "suedbahn",
        _faults("break", "earth", "cross", "battery", "surge", "treadle", "arm"),
        "Any failure on the Südbahn can only delay trains, and never endanger them.",
        "The treadle’s circuit is wired as in the article’s text, not its footnote. The watchmen here have no "
        "telephone, and the fault may come at the worst moment.",
    ),
    _claim(
        "lartigue-third",
        "Lartigue",
        "lartigue",
        _faults("break", "earth", "battery"),
        "Third requirement: if the electricity fails, signals stay at stop and never show a false clear.",
        "Failure means cut wires, wires leaking to earth, or weak batteries. Crossed wires and storms bring a "
        "current where none belongs, and have their own columns in the table.",
    ),
    _claim(
        "lartigue-fifth",
        "Lartigue",
        "lartigue",
        {"own-keeper": Trial(free=("cover", "release"))},
        "Fifth requirement: a keeper cannot clear his own signal. Only the post ahead can.",
        "The first keeper may turn any crank at any time, but breaks no seal. The latches are as the article "
        "describes them.",
    ),
)
