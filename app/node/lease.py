"""A node's lease on a PostgreSQL database, without which it may own no room.

Nodes that have Redis share the database. A node without it cannot pass a player on to a room's owner, so it must be
alone, and its id says so.
"""

import logging
import secrets
import time

from app.store import leases
from app.store.database import Database, Unavailable
from app.words import BadInput

RENEW_S = 1.0
LOOK_S = 0.2

IN_USE = (
    "Another Line Clear server is already using this database: stop that one first, "
    "or give every node the same LINECLEAR_REDIS."
)

logger = logging.getLogger("lineclear")


class Lease:
    def __init__(self, database: Database, *, alone: bool) -> None:
        """Takes the lease, or raises `BadInput` if a rival is running. It blocks for a few seconds at most."""
        self.database, self.alone = database, alone
        self.node = (leases.ALONE if alone else "") + secrets.token_hex(8)
        self.ousted = False
        """A rival started while this node was frozen or cut off, and is still there."""
        try:
            self._take()
        except Unavailable:
            raise BadInput("The database would not let this server write to it: see the line above.") from None
        self._renewed_s = time.monotonic()

    def _take(self) -> None:
        """A rival that was killed leaves its lease behind. One that is alive shows it by renewing."""
        first = rivals = self.database.write_blocking(leases.renew, self.node).rivals
        deadline_s = time.monotonic() + leases.LEASE_S
        while rivals:
            if any(first.get(node) != until_s for node, until_s in rivals.items()):
                raise BadInput(IN_USE)
            if time.monotonic() > deadline_s:
                # Its lease lasts too long to be true, as when a dump comes from a machine whose clock is ahead.
                for node in rivals:
                    self.database.write_blocking(leases.resign, node)
            time.sleep(LOOK_S)
            rivals = self.database.write_blocking(leases.renew, self.node).rivals

    @property
    def is_lost(self) -> bool:
        """Whether another node may have taken this one's rooms."""
        return self.ousted or (not self.alone and time.monotonic() - self._renewed_s > leases.LEASE_S)

    async def renew(self) -> set[str]:
        """Returns the other nodes that are alive."""
        asked_s = time.monotonic()
        # It goes by a reader's thread, so as not to wait behind the commits.
        renewal = await self.database.read(leases.renew, self.node)
        if renewal.rivals and not self.ousted:
            logger.error(IN_USE)
        self.ousted = bool(renewal.rivals)
        if not self.ousted:
            self._renewed_s = asked_s
        return renewal.others
