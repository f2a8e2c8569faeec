"""Each speed that the brakes permit tells what sets it. Those stored before have no cause."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("brake_descents", sa.Column("cause", sa.String))
