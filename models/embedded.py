"""Opening the embedded database: one process at a time, and always at the current schema."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import sqlalchemy as sa
from filelock import FileLock

from tyaga.migrations import revisions, upgrade
from tyaga.models.atomic import replacing
from tyaga.models.errors import StoreFailedError, StoreRefusedError

_SETTINGS = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


@contextmanager
def _connect(path: Path, *, read_only: bool = False) -> Iterator[sa.Connection]:
    engine = sa.create_engine(
        sa.URL.create("duckdb", database=str(path)),
        poolclass=sa.NullPool,
        connect_args={"read_only": read_only, "config": dict(_SETTINGS)},
    )
    try:
        with engine.begin() as connection:
            yield connection
    except (sa.exc.DBAPIError, duckdb.Error) as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        if "Could not set lock" in cause or "being used by another process" in cause:
            raise StoreRefusedError(f"{path} is open in another program; close it there and try again") from error
        if "not a valid DuckDB database" in cause or "sqlite" in cause:
            raise StoreRefusedError(f"{path} is not a tyaga database; name another file with --db") from error
        raise StoreFailedError(f"{path}: {cause}") from error
    finally:
        engine.dispose()


class DuckFile:
    """DuckDB admits one process at a time, so every transaction takes a file lock and opens the file anew."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self.notices: list[str] = []
        """What opening did that the user should know of."""
        self._lock = FileLock(f"{self.path}.lock")
        if self.path.is_dir():
            raise StoreRefusedError(f"{self.path} is a folder; --db takes the path of a database file")
        if not create and not self._exists():
            raise StoreRefusedError(
                f"there is no database at {self.path}; make one with `tyaga run`, or name it with --db"
            )
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._lock:
            self._bring_up_to_date()

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        with self._lock, _connect(self.path) as connection:
            yield connection

    @contextmanager
    def held(self) -> Iterator[None]:
        yield

    def copy_to(self, target: Path) -> None:
        with self._lock:
            # The write-ahead log may hold the last commits; a checkpoint folds it into the file.
            with _connect(self.path) as connection:
                connection.execute(sa.text("CHECKPOINT"))
            with replacing(target) as scratch:
                shutil.copyfile(self.path, scratch)

    def _exists(self) -> bool:
        return self.path.is_file() and self.path.stat().st_size > 0

    def _revision(self) -> str:
        with _connect(self.path, read_only=True) as connection:
            if not sa.inspect(connection).has_table("alembic_version") or not sa.inspect(connection).has_table("plans"):
                raise StoreRefusedError(f"{self.path} is not a tyaga database; name another file with --db")
            return str(connection.scalar(sa.text("SELECT version_num FROM alembic_version")))

    def _bring_up_to_date(self) -> None:
        """A new or older file is built aside and then moved into place, so an interruption costs nothing."""
        backup = None
        if self._exists():
            revision = self._revision()
            if revision == revisions()[-1]:
                return
            if revision not in revisions():
                raise StoreRefusedError(
                    f"{self.path} was written by a newer tyaga (format {revision}; this one reads up to "
                    f"{revisions()[-1]}). Upgrade tyaga; the file has not been touched"
                )
            backup = self.path.with_name(f"{self.path.name}.format-{revision}.bak")
            self.copy_to(backup)
            self.notices.append(f"the database was migrated; its earlier form is kept as {backup}")
        # A log left beside a deleted database would be replayed into the new one.
        Path(f"{self.path}.wal").unlink(missing_ok=True)
        with replacing(self.path) as scratch:
            if backup:
                shutil.copyfile(backup, scratch)
            with _connect(scratch) as connection:
                upgrade(connection)
            with _connect(scratch) as connection:
                connection.execute(sa.text("CHECKPOINT"))
