"""A norm's hardest climbs, its stops and its critical mass. Earlier norms have none of them."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def _part_of_a_norm(name: str, *figures: sa.Column[float]) -> None:
    """As the other long tables: with keys on PostgreSQL alone."""
    op.create_table(
        name,
        sa.Column("key", sa.String, nullable=False),
        sa.Column("ordinal", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("from_m", sa.Double, nullable=False),
        sa.Column("to_m", sa.Double, nullable=False),
        *figures,
    )
    if op.get_bind().dialect.name == "postgresql":
        op.create_primary_key(f"{name}_pkey", name, ["key", "ordinal"])
        op.create_foreign_key(
            f"{name}_key_fkey", name, "mass_norms", ["key"], ["key"], deferrable=True, initially="DEFERRED"
        )


def upgrade() -> None:
    for name in ("gathering_mass_t", "critical_mass_t", "stop_anywhere_mass_t"):
        op.add_column("mass_norms", sa.Column(name, sa.Double))
    op.add_column("station_checks", sa.Column("may_stop", sa.Boolean))
    op.add_column("station_checks", sa.Column("stop_fault", sa.String))
    op.add_column("station_checks", sa.Column("stop_fault_at_m", sa.Double))
    _part_of_a_norm(
        "norm_climbs",
        *(sa.Column(name, sa.Double, nullable=False) for name in ("at_m", "grade_permille", "steady_mass_t")),
        *(sa.Column(name, sa.Double) for name in ("momentum_mass_t", "allowed_t")),
    )
    _part_of_a_norm("no_restart_places")
