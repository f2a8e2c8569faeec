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
