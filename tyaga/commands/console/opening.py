"""Opening the database for a command that works from it alone."""

from pathlib import Path
from typing import TYPE_CHECKING

from tyaga.commands.console.terminal import warn

if TYPE_CHECKING:
    from tyaga.models.database import Database


def open_database(out: Path, db: str | None) -> "Database":
    """It must exist. The user is told of a migration."""
    from tyaga.models.database import Database
    from tyaga.pipelines.runtime.workspace import Options

    database = Database(Options(out=out, db=db).database)
    warn(database.notices)
    return database
