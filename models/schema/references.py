"""The foreign keys. They are made on PostgreSQL alone: on DuckDB they block deletes and migrations.

They are checked at the commit, so a transaction may write its tables in any order. Three references have none.
A plan is stored before the results that its entries name; a multiple unit's entry names no consist; and the table
that a library's item is in depends on its kind.
"""

import sqlalchemy as sa

from tyaga.models.schema import tables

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
    "mass_norms": ("station_checks", "norm_climbs", "no_restart_places", "haul_masses"),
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
"""For each table, those whose `key` is one of its own."""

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

REFERENCES = (*((child, "key", parent, "key") for parent, children in _BY_KEY.items() for child in children), *_OTHERS)
"""Each as a table and its column, then the table and the column that it refers to."""


def schema_for(dialect: sa.Dialect) -> sa.MetaData:
    """The schema that the migrations must make on this kind of database."""
    if dialect.name != "postgresql":
        return tables.metadata
    metadata = sa.MetaData()
    for table in tables.metadata.tables.values():
        table.to_metadata(metadata)
    for child, column, parent, key in REFERENCES:
        metadata.tables[child].append_constraint(
            sa.ForeignKeyConstraint(
                [column], [f"{parent}.{key}"], f"{child}_{column}_fkey", deferrable=True, initially="DEFERRED"
            )
        )
    return metadata
