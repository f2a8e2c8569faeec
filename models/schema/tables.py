"""The schema. A change to a stored value's fields needs a migration; a test compares the two.

The foreign keys, which PostgreSQL alone has, are in `references`. On any database a calculation is recorded only
after the store has checked that everything it refers to is there.
"""

from typing import Any

import sqlalchemy as sa

from tyaga.engine.cases.task import Task
from tyaga.engine.consumption.card import Card
from tyaga.engine.consumption.table import NormTable
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.results.energy import EnergyNorm
from tyaga.engine.simulation.figures import Run
from tyaga.engine.simulation.heating import HeatingCheck
from tyaga.engine.stock.consist import Consist
from tyaga.engine.track.profile import Profile
from tyaga.engine.track.section import Section
from tyaga.models.schema.records import Contents, Plan, StoredDocument
from tyaga.models.schema.value_store import ValueStore

metadata = sa.MetaData()

# Inputs, each under the hash of its content: its version.
sections = ValueStore(
    metadata,
    "sections",
    Section,
    elements="section_elements",
    stations="section_stations",
    curves="section_curves",
    limits="section_limits",
    tracks="section_tracks",
    voltages="section_voltages",
    neutral_sections="section_neutral_sections",
    brake_tests="section_brake_tests",
    signals="section_signals",
    substations="section_substations",
    chainage="section_chainage",
)
consists = ValueStore(metadata, "consists", Consist, groups="consist_groups")
tasks = ValueStore(metadata, "tasks", Task, pushers="task_pushers")
locomotives = ValueStore(metadata, "locomotives", StoredDocument)
editions = ValueStore(metadata, "editions", StoredDocument)
libraries = ValueStore(metadata, "libraries", Contents, items="library_items", refusals="library_refusals")
plans = ValueStore(metadata, "plans", Plan, entries="plan_entries")

# Results, each under the hash of its inputs: an entry's profile_key, norm_key or result_key.
profiles = ValueStore(metadata, "profiles", Profile, elements="profile_elements")
mass_norms = ValueStore(
    metadata,
    "mass_norms",
    MassNorm,
    stations="station_checks",
    climbs="norm_climbs",
    no_restart="no_restart_places",
    hauls="haul_masses",
)
runs = ValueStore(
    metadata,
    "runs",
    Run,
    total="run_totals",
    hauls="run_hauls",
    slow_stretches="run_slow_stretches",
    peaks="run_peaks",
    alternatives="run_alternatives",
)
heating_checks = ValueStore(metadata, "heating_checks", HeatingCheck, seasons="heating_seasons")
energy_norms = ValueStore(metadata, "energy_norms", EnergyNorm, hauls="energy_hauls")
brake_speeds = ValueStore(metadata, "brake_speeds", BrakeSpeeds, descents="brake_descents")
cards = ValueStore(metadata, "cards", Card, phases="card_phases", curve="card_curves")
norm_tables = ValueStore(metadata, "norm_tables", NormTable, cells="norm_cells", extras="norm_extras")
traces = sa.Table(
    "traces",
    metadata,
    sa.Column("key", sa.String, primary_key=True),
    sa.Column("points", sa.LargeBinary, nullable=False),
)

calculations = sa.Table(
    "calculations",
    metadata,
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("created_at", sa.DateTime, nullable=False),
    sa.Column("plan_key", sa.String, nullable=False),
)

approvals = sa.Table(
    "approvals",
    metadata,
    sa.Column("ordinal", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("calculation", sa.Integer, nullable=False),
    sa.Column("approved_by", sa.String, nullable=False),
    sa.Column("approved_at", sa.DateTime, nullable=False),
)

looks = sa.Table(
    "looks",
    metadata,
    sa.Column("ordinal", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("calculation", sa.Integer, nullable=False),
    sa.Column("document", sa.String, nullable=False),
)

# The register of PDF documents, each under the SHA-256 of its bytes, with the cases whose results it shows.
issued_documents = sa.Table(
    "issued_documents",
    metadata,
    sa.Column("checksum", sa.String, primary_key=True),
    sa.Column("identifier", sa.String),
    sa.Column("size_bytes", sa.Integer, nullable=False),
    sa.Column("name", sa.String, nullable=False),
    sa.Column("calculation", sa.Integer),
    sa.Column("draft", sa.Boolean, nullable=False),
    sa.Column("issued_at", sa.DateTime, nullable=False),
    sa.Column("last_issued_at", sa.DateTime, nullable=False),
)
issued_cases = sa.Table(
    "issued_cases",
    metadata,
    sa.Column("checksum", sa.String, nullable=False),
    sa.Column("task", sa.String, nullable=False),
    sa.Column("direction", sa.String, nullable=False),
    sa.Column("variant", sa.String, nullable=False),
)


def key_column(store: ValueStore[Any]) -> str:
    """The field of an entry that keys a value store of results."""
    return "profile_key" if store is profiles else "norm_key" if store is mass_norms else "result_key"
