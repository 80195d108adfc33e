"""Which node owns a room. A node holds one lease for all its rooms, and the database's clock times it."""

from sqlalchemy import Connection, Double, cast, delete, extract, func, select, update
from sqlalchemy.dialects.postgresql import insert

from app.store.tables import nodes, rooms

LEASE_S = 4.0
_NOW_S = cast(extract("epoch", func.clock_timestamp()), Double)


def renew(connection: Connection, node: str) -> set[str]:
    """Extend this node's lease, and return the other nodes that hold one."""
    lease = {"lease_s": _NOW_S + LEASE_S}
    connection.execute(insert(nodes).values(id=node, **lease).on_conflict_do_update(index_elements=["id"], set_=lease))
    return set(connection.scalars(select(nodes.c.id).where(nodes.c.lease_s > _NOW_S, nodes.c.id != node)))


def claim(connection: Connection, code: str, node: str, *, take: bool) -> str | None:
    """The room's owner. If it has none that is alive, `take` makes it this node. None means that it has none."""
    row = connection.execute(select(rooms.c.owner).where(rooms.c.code == code).with_for_update()).first()
    if row and connection.scalar(select(nodes.c.id).where(nodes.c.id == row.owner, nodes.c.lease_s > _NOW_S)):
        return str(row.owner)
    if not (row and take):
        return None
    connection.execute(update(rooms).where(rooms.c.code == code).values(owner=node))
    return node


def release(connection: Connection, code: str, node: str) -> None:
    connection.execute(update(rooms).where(rooms.c.code == code, rooms.c.owner == node).values(owner=None))


def resign(connection: Connection, node: str) -> None:
    """Give up every room at once, and sweep away the leases of nodes that died."""
    connection.execute(delete(nodes).where((nodes.c.id == node) | (nodes.c.lease_s < _NOW_S - 3600)))
