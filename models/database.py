"""The database, wherever it is, and always at the current schema."""

from contextlib import AbstractContextManager
from pathlib import Path

import sqlalchemy as sa

from tyaga.models.embedded import DuckFile
from tyaga.models.errors import StoreRefusedError

_URL_PREFIX = "duckdb:///"


def database_path(location: str | Path) -> Path:
    """The file that a path or a duckdb:/// URL names."""
    text = str(location).removeprefix(_URL_PREFIX)
    if "://" in text:
        # Only the scheme is repeated: the rest may hold a password.
        raise StoreRefusedError(
            f"{text.partition('://')[0]} databases are not supported; give the path of a DuckDB file"
        )
    return Path(text).resolve()


def database_exists(location: str | Path) -> bool:
    return database_path(location).exists()


class Database:
    def __init__(self, location: str | Path, *, create: bool = False) -> None:
        self._store = DuckFile(database_path(location), create=create)
        self.notices = self._store.notices
        """What opening did that the user should know of."""

    def transaction(self) -> AbstractContextManager[sa.Connection]:
        return self._store.transaction()

    def held(self) -> AbstractContextManager[None]:
        """Keep the connection over many transactions, which spares opening it for each."""
        return self._store.held()

    def copy_to(self, target: Path) -> None:
        self._store.copy_to(target)
