"""Runs the revisions on the connection that `tyaga.migrations.upgrade` hands over."""

import duckdb_sqlalchemy.alembic_impl  # noqa: F401 - the dialect registers it only if Alembic was imported first
from alembic import context

from tyaga.models.schema.references import schema_for

connection = context.config.attributes["connection"]
context.configure(connection=connection, target_metadata=schema_for(connection.dialect))
with context.begin_transaction():
    context.run_migrations()
