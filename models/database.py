"""The database, wherever it is, and always at the current schema."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa

from tyaga.engine.language import _
from tyaga.models.connections.embedded import DuckFile
from tyaga.models.connections.locations import Address, locate
from tyaga.models.errors import StoreRefusedError
from tyaga.models.transfer import copy_and_verify, holds_data

if TYPE_CHECKING:
    from tyaga.models.connections.postgres import ServerDatabase


def _on_server(address: Address) -> "ServerDatabase":
    # The driver is an optional extra.
    from tyaga.models.connections.postgres import ServerDatabase

    return ServerDatabase(address)


def database_exists(location: str | Path) -> bool:
    place = locate(location)
    return place.exists() if isinstance(place, Path) else _on_server(place).exists()


class Database:
    def __init__(self, location: str | Path, *, create: bool = False) -> None:
        place = locate(location)
        self.name = str(place)
        """Safe to show: it holds no password."""
        self._store: DuckFile | ServerDatabase
        if isinstance(place, Path):
            self._store = DuckFile(place, create=create)
        else:
            self._store = _on_server(place)
            self._store.open(create=create)
        self.notices = self._store.notices
        """What opening did that the user should know of."""

    def transaction(self) -> AbstractContextManager[sa.Connection]:
        """No other transaction writes until this one ends, so it may look for a row and then insert it."""
        return self._store.transaction()

    def snapshot(self) -> AbstractContextManager[sa.Connection]:
        """For long reading: the database as it stands. On a server it keeps nobody waiting."""
        return self._store.transaction() if isinstance(self._store, DuckFile) else self._store.snapshot()

    def held(self) -> AbstractContextManager[None]:
        """Keep the connection over many transactions, which spares opening it for each."""
        return self._store.held()

    def copy_to(self, target: Path) -> None:
        """Make a new DuckDB file that holds the same."""
        if isinstance(self._store, DuckFile):
            self._store.copy_to(target)
            return
        with self.snapshot() as source, Database(target, create=True).transaction() as copy:
            copy_and_verify(source, copy, lambda done, total: None)


def copy_database(source: Database, target: Database, progress: Callable[[int, int], None]) -> int:
    """With all its history, into one that holds nothing, whole or not at all. Returns the count of rows."""

    def require_empty(connection: sa.Connection) -> None:
        if holds_data(connection):
            raise StoreRefusedError(
                _("{database} already holds data; copy into a new or empty database", database=target.name)
            )

    if source.name == target.name:
        raise StoreRefusedError(_("the source and the target are the same database"))
    # First on its own, as two opposite copies that each held its source would wait for one another.
    with target.snapshot() as connection:
        require_empty(connection)
    with source.snapshot() as original, target.transaction() as copy:
        require_empty(copy)
        return copy_and_verify(original, copy, progress)
