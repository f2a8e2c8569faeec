"""The embedded database: one process at a time, and always at the current schema."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb
import sqlalchemy as sa
from filelock import FileLock, Timeout

from tyaga.engine.language import _
from tyaga.migrations import revisions, upgrade
from tyaga.models.atomic import replacing
from tyaga.models.errors import StoreFailedError, StoreRefusedError

_SETTINGS = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    # The other cores are the workers'.
    "threads": 1,
    # The values of a column that is loaded are all of one type.
    "pandas_analyze_sample": 8,
    # Hashes and computed figures do not shrink by these, and trying them is half the cost of a checkpoint.
    "disabled_compression_methods": "fsst,alp,alprd,zstd",
}
_COMPACTED_BYTES = 200 * 2**20
"""A checkpoint merges rows that were added apart, which keeps a small file small. In a larger one it would take all
the traces into memory, again and again.
"""
_GLANCE_S = 0.25
"""How often a process that keeps the file open looks whether another is waiting for it."""


def _not_ours(path: Path) -> StoreRefusedError:
    return StoreRefusedError(_("{path} is not a tyaga database; name another file with --db", path=path))


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (sa.exc.DBAPIError, duckdb.Error) as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        if "Could not set lock" in cause or "being used by another process" in cause:
            message = _("{path} is open in another program; close it there and try again", path=path)
            raise StoreRefusedError(message) from error
        if "not a valid DuckDB database" in cause or "sqlite" in cause:
            raise _not_ours(path) from error
        raise StoreFailedError(f"{path}: {cause}") from error


def _connect(path: Path, *, read_only: bool = False) -> sa.Connection:
    return sa.create_engine(
        sa.URL.create("duckdb", database=str(path)),
        poolclass=sa.NullPool,
        connect_args={"read_only": read_only, "config": dict(_SETTINGS)},
    ).connect()


@contextmanager
def _once(path: Path, *, read_only: bool = False) -> Iterator[sa.Connection]:
    with _explained(path), _connect(path, read_only=read_only) as connection, connection.begin():
        yield connection


class DuckFile:
    """DuckDB admits one process at a time, so the file is opened under a lock.

    A process that waits for that lock holds a second one. By this, one that keeps the file open between its
    transactions learns to let go.
    """

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self.notices: list[str] = []
        """What opening did that the user should know of."""
        self._lock, self._queue = (FileLock(f"{path}.{name}", thread_local=False) for name in ("lock", "wait"))
        self._in_use, self._opened, self._holders = threading.RLock(), ExitStack(), 0
        self._connection: sa.Connection | None = None
        if path.is_dir():
            raise StoreRefusedError(_("{path} is a folder; --db takes the path of a database file", path=path))
        if not create and not self._exists():
            raise StoreRefusedError(
                _("there is no database at {path}; make one with `tyaga run`, or name it with --db", path=path)
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        with self._turn():
            self._bring_up_to_date()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with self._queue:
            self._lock.acquire()
        try:
            yield
        finally:
            self._lock.release()

    def _let_go(self) -> None:
        with self._in_use, _explained(self.path):
            self._connection = None
            self._opened.close()

    def _is_awaited(self) -> bool:
        try:
            with self._queue.acquire(blocking=False):
                return False
        except (Timeout, OSError):
            return True

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """One inside another is a part of it."""
        with self._in_use:
            if self._connection and self._connection.in_transaction():
                yield self._connection
                return
            keep = False
            try:
                with _explained(self.path):
                    if self._connection is None:
                        self._opened.enter_context(self._turn())
                        self._connection = self._opened.enter_context(_connect(self.path))
                    with self._connection.begin():
                        if self.path.stat().st_size > _COMPACTED_BYTES:
                            self._connection.execute(sa.text("SET max_vacuum_tasks = 0"))
                        yield self._connection
                keep = self._holders > 0
            finally:
                if not keep:
                    self._let_go()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Opening the file takes 25 ms, and closing it rewrites the end of every table that has grown."""
        ended = threading.Event()

        def give_way() -> None:
            while not ended.wait(_GLANCE_S):
                with self._in_use:
                    if self._connection and self._is_awaited():
                        self._let_go()

        watcher = threading.Thread(target=give_way, daemon=True)
        self._holders += 1
        watcher.start()
        try:
            yield
        finally:
            ended.set()
            watcher.join()
            self._holders -= 1
            if not self._holders:
                self._let_go()

    def copy_to(self, target: Path) -> None:
        with self._in_use:
            self._let_go()
            with self._turn():
                self._copy_to(target)

    def _copy_to(self, target: Path) -> None:
        # The write-ahead log may hold the last commits; a checkpoint folds it into the file.
        with _once(self.path) as connection:
            connection.execute(sa.text("CHECKPOINT"))
        with replacing(target) as scratch:
            shutil.copyfile(self.path, scratch)

    def _exists(self) -> bool:
        return self.path.is_file() and self.path.stat().st_size > 0

    def _revision(self) -> str:
        with _once(self.path, read_only=True) as connection:
            if not sa.inspect(connection).has_table("alembic_version") or not sa.inspect(connection).has_table("plans"):
                raise _not_ours(self.path)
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
                    _(
                        "{path} was written by a newer tyaga (format {found}; this one reads up to {known}). "
                        "Upgrade tyaga; the file has not been touched",
                        path=self.path,
                        found=revision,
                        known=revisions()[-1],
                    )
                )
            backup = self.path.with_name(f"{self.path.name}.format-{revision}.bak")
            self._copy_to(backup)
            self.notices.append(_("the database was migrated; its earlier form is kept as {backup}", backup=backup))
        # A log left beside a deleted database would be replayed into the new one.
        Path(f"{self.path}.wal").unlink(missing_ok=True)
        with replacing(self.path) as scratch:
            if backup:
                shutil.copyfile(backup, scratch)
            with _once(scratch) as connection:
                upgrade(connection)
            with _once(scratch) as connection:
                connection.execute(sa.text("CHECKPOINT"))
