"""Limits for each network address. A whole class may share one, so only what a class does not do is counted."""

from collections import OrderedDict
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network

from app.rooms.rate_limit import RateLimit
from app.settings import Settings
from app.words import Refusal, phrase

MOST_ADDRESSES = 20_000
MOST_KNOWN = 2000

TOO_MANY_ROOMS = phrase("throttle.rooms", "Too many rooms have been opened from your address. Wait a minute.")
TOO_MANY_GUESSES = phrase("throttle.guesses", "Too many wrong codes have come from your address. Wait a minute.")
TOO_MUCH_WORK = phrase("throttle.work", "Too many files and trials have come from your address. Wait a minute.")


@dataclass
class Visitor:
    rooms: RateLimit | None
    guesses: RateLimit | None
    work: RateLimit = field(default_factory=lambda: RateLimit(1, 120))
    known: set[str] = field(default_factory=set)
    """Codes that this address has had right. They stay open to it, however many wrong ones a prankster sends."""

    def open_room(self) -> None:
        if self.rooms and not self.rooms.spend():
            raise Refusal(TOO_MANY_ROOMS, 429)

    def ask_work(self) -> None:
        if not self.work.spend():
            raise Refusal(TOO_MUCH_WORK, 429)

    def guess(self) -> None:
        """Paid for beforehand, so that many guesses at once cannot all slip through."""
        if self.guesses and not self.guesses.spend():
            raise Refusal(TOO_MANY_GUESSES, 429)

    def learn(self, code: str, *, guessed: bool = False) -> None:
        if len(self.known) >= MOST_KNOWN:
            self.known.pop()
        self.known.add(code)
        if guessed and self.guesses:
            self.guesses.left += 1


class Throttle:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._visitors: OrderedDict[str, Visitor] = OrderedDict()

    def visitor(self, host: str) -> Visitor:
        address = _network(host)
        if address not in self._visitors:
            rates = (self.settings.rooms_per_minute, self.settings.guesses_per_minute)
            rooms, guesses = (RateLimit(rate / 60, rate) if rate else None for rate in rates)
            self._visitors[address] = Visitor(rooms, guesses)
            if len(self._visitors) > MOST_ADDRESSES:
                self._visitors.popitem(last=False)
        self._visitors.move_to_end(address)
        return self._visitors[address]


def _network(host: str) -> str:
    """One household has a whole /64 of IPv6 addresses."""
    if ":" not in host:
        return host
    try:
        return str(getattr(ip_address(host), "ipv4_mapped", None) or ip_network(f"{host}/64", strict=False))
    except ValueError:
        return host
