"""The look of each calculation's documents, and the register of those issued."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "looks",
        sa.Column("ordinal", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("calculation", sa.Integer, nullable=False),
        sa.Column("document", sa.String, nullable=False),
    )
    op.create_table(
        "issued_documents",
        sa.Column("checksum", sa.String, primary_key=True),
        sa.Column("identifier", sa.String),
        sa.Column("size_bytes", sa.Integer, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("calculation", sa.Integer),
        sa.Column("draft", sa.Boolean, nullable=False),
        sa.Column("issued_at", sa.DateTime, nullable=False),
        sa.Column("last_issued_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "issued_cases",
        sa.Column("checksum", sa.String, nullable=False),
        sa.Column("task", sa.String, nullable=False),
        sa.Column("direction", sa.String, nullable=False),
        sa.Column("variant", sa.String, nullable=False),
    )
