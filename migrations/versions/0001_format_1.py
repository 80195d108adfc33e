"""Format 1: rooms, their logs, classes, results and leases."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _room() -> sa.Column[str]:
    return sa.Column("room", sa.String(12), sa.ForeignKey("rooms.code", ondelete="CASCADE"), primary_key=True)


def upgrade() -> None:
    op.create_table(
        "classes",
        sa.Column("code", sa.String(12), primary_key=True),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("touched_s", sa.BigInteger, nullable=False),
        sa.Column("scenario", sa.Text, nullable=False),
        sa.Column("roll", sa.Text, nullable=False),
    )
    op.create_table(
        "rooms",
        sa.Column("code", sa.String(12), primary_key=True),
        sa.Column("class_code", sa.String(12), sa.ForeignKey("classes.code", ondelete="CASCADE"), index=True),
        sa.Column("owner", sa.String(32)),
        sa.Column("touched_s", sa.BigInteger, nullable=False, index=True),
        sa.Column("listed", sa.Boolean, nullable=False),
        sa.Column("scenario", sa.Text, nullable=False),
        sa.Column("snapshot", sa.Text, nullable=False),
    )
    op.create_table(
        "batches",
        _room(),
        sa.Column("last_seq", sa.Integer, primary_key=True),
        sa.Column("records", sa.Text, nullable=False),
        sa.Column("answers", sa.Text),
    )
    op.create_table(
        "checkpoints",
        _room(),
        sa.Column("seq", sa.Integer, primary_key=True),
        sa.Column("w", sa.BigInteger, nullable=False),
        sa.Column("t", sa.BigInteger, nullable=False),
        sa.Column("picture", sa.Text, nullable=False),
    )
    op.create_table(
        "results",
        _room(),
        sa.Column("shift", sa.String(60), nullable=False, index=True),
        sa.Column("score", sa.Integer, nullable=False),
        sa.Column("team", sa.Text, nullable=False),
    )
    op.create_table(
        "nodes",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("lease_s", sa.Double, nullable=False),
    )
