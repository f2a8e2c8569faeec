"""A task's warm start; a run's rectified current, its use of derived notch currents, and a diesel's slow pulling."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("tasks", sa.Column("arrival_overheat_c", sa.Double))
    op.add_column("tasks", sa.Column("layover_min", sa.Double))
    op.add_column("tasks", sa.Column("layover_fans", sa.Boolean))
    op.add_column("run_peaks", sa.Column("notches_derived", sa.Boolean))
    op.add_column("heating_seasons", sa.Column("initial_c", sa.Double))
    op.add_column("heating_seasons", sa.Column("current_factor", sa.Double))
    for table in ("run_totals", "run_hauls"):
        op.add_column(table, sa.Column("rectified_peak_a", sa.Double))
        op.add_column(table, sa.Column("rectified_mean_a", sa.Double))
        op.add_column(table, sa.Column("rectified_derived", sa.Boolean))
        op.add_column(table, sa.Column("notches_derived", sa.Boolean))
        op.add_column(table, sa.Column("slow_pulling_min", sa.Double))
