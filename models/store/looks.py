"""The look of each calculation, by which its documents are made again from the database alone."""

import sqlalchemy as sa

from tyaga.models.schema import tables
from tyaga.models.schema.looks import Look


def load_look(connection: sa.Connection, calculation: int) -> Look:
    """As the library had it when it was last run to this calculation."""
    looks = tables.looks
    document = connection.scalar(
        sa.select(looks.c.document).where(looks.c.calculation == calculation).order_by(looks.c.ordinal.desc()).limit(1)
    )
    return Look.model_validate_json(document) if document else Look()


def save_look(connection: sa.Connection, calculation: int, look: Look) -> None:
    if look != load_look(connection, calculation):
        ordinal = connection.scalar(sa.select(sa.func.count()).select_from(tables.looks)) or 0
        document = look.model_dump_json(exclude_defaults=True)
        connection.execute(
            tables.looks.insert().values(ordinal=ordinal + 1, calculation=calculation, document=document)
        )
