"""The tables. JSON is kept as text, so that both databases give back exactly what was written."""

from sqlalchemy import BigInteger, Boolean, Column, Double, ForeignKey, Integer, MetaData, String, Table, Text

metadata = MetaData()


def _room() -> Column[str]:
    return Column("room", String(12), ForeignKey("rooms.code", ondelete="CASCADE"), primary_key=True)


classes = Table(
    "classes",
    metadata,
    Column("code", String(12), primary_key=True),
    Column("version", Integer, nullable=False),
    Column("touched_s", BigInteger, nullable=False),
    Column("scenario", Text, nullable=False),
    Column("roll", Text, nullable=False),
)

rooms = Table(
    "rooms",
    metadata,
    Column("code", String(12), primary_key=True),
    Column("class_code", String(12), ForeignKey("classes.code", ondelete="CASCADE"), index=True),
    Column("owner", String(32)),
    Column("touched_s", BigInteger, nullable=False, index=True),
    Column("listed", Boolean, nullable=False),
    Column("scenario", Text, nullable=False),
    Column("snapshot", Text, nullable=False),
)

batches = Table(
    "batches",
    metadata,
    _room(),
    Column("last_seq", Integer, primary_key=True),
    Column("records", Text, nullable=False),
    Column("answers", Text),
)
"""The log. A row holds the records of one commit, and the answers given to the messages that caused them."""

checkpoints = Table(
    "checkpoints",
    metadata,
    _room(),
    Column("seq", Integer, primary_key=True),
    Column("w", BigInteger, nullable=False),
    Column("t", BigInteger, nullable=False),
    Column("picture", Text, nullable=False),
)

results = Table(
    "results",
    metadata,
    _room(),
    Column("shift", String(60), nullable=False, index=True),
    Column("score", Integer, nullable=False),
    Column("team", Text, nullable=False),
)

nodes = Table(
    "nodes",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("lease_s", Double, nullable=False),
)
