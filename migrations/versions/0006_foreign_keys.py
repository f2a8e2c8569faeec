"""Foreign keys, on PostgreSQL alone."""

from alembic import op

revision = "0006"
down_revision = "0005"

_BY_KEY = {
    "sections": (
        "section_elements",
        "section_stations",
        "section_curves",
        "section_limits",
        "section_tracks",
        "section_voltages",
        "section_neutral_sections",
        "section_brake_tests",
        "section_signals",
        "section_substations",
        "section_chainage",
    ),
    "consists": ("consist_groups",),
    "tasks": ("task_pushers",),
    "libraries": ("library_items", "library_refusals"),
    "plans": ("plan_entries",),
    "profiles": ("profile_elements",),
    "mass_norms": ("station_checks", "haul_masses"),
    "runs": (
        "run_totals",
        "run_hauls",
        "run_slow_stretches",
        "run_peaks",
        "run_alternatives",
        "traces",
        "heating_checks",
        "energy_norms",
        "brake_speeds",
        "cards",
    ),
    "heating_checks": ("heating_seasons",),
    "energy_norms": ("energy_hauls",),
    "brake_speeds": ("brake_descents",),
    "cards": ("card_phases", "card_curves"),
    "norm_tables": ("norm_cells", "norm_extras"),
}
_OTHERS = (
    ("plans", "library_version", "libraries", "key"),
    ("plans", "edition_version", "editions", "key"),
    ("plan_entries", "task_version", "tasks", "key"),
    ("plan_entries", "section_version", "sections", "key"),
    ("plan_entries", "locomotive_version", "locomotives", "key"),
    ("calculations", "plan_key", "plans", "key"),
    ("approvals", "calculation", "calculations", "number"),
    ("looks", "calculation", "calculations", "number"),
    ("issued_documents", "calculation", "calculations", "number"),
    ("issued_cases", "checksum", "issued_documents", "checksum"),
)


def upgrade() -> None:
    if op.get_bind().dialect.name != "postgresql":
        return
    by_key = [(child, "key", parent, "key") for parent, children in _BY_KEY.items() for child in children]
    for child, column, parent, key in (*by_key, *_OTHERS):
        op.create_foreign_key(
            f"{child}_{column}_fkey", child, parent, [column], [key], deferrable=True, initially="DEFERRED"
        )
