"""A database on a PostgreSQL server: writers take turns, and it is always at the current schema."""

import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg import sql

from tyaga.engine.language import _
from tyaga.migrations import revisions, upgrade
from tyaga.models.connections.locations import Address
from tyaga.models.errors import StoreError, StoreFailedError, StoreRefusedError

TURN = int.from_bytes(b"tyaga")
"""The number of the advisory lock that a transaction holds if its role may write."""

# A server that has gone silent is given up in about a minute. The URL may say otherwise.
_PATIENCE = {"keepalives_idle": "30", "keepalives_interval": "10", "keepalives_count": "3", "tcp_user_timeout": "60000"}
_CONNECT_TIMEOUT_S = "10"

# Set for each transaction and not for the session, which a pooler would hand to others.
_SETTINGS = (
    # With fewer digits a server rounds the floats that it sends.
    "SET LOCAL extra_float_digits = 3; "
    # A foreign key's check keeps the plan made while its table was small, and would scan it for each row loaded.
    "SET LOCAL enable_seqscan = off; SET LOCAL jit = off; "
    # A client that hangs or vanishes in its turn must not keep the others waiting for ever.
    "SET LOCAL idle_in_transaction_session_timeout = '15min'"
)
# The isolation level is named, as a stricter default would hide what was committed during the wait for the lock.
_IN_TURN = f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock({TURN})"
_AS_IT_STANDS = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"

_TABLES = sa.text(
    "SELECT nspname, relname, has_table_privilege(c.oid, 'INSERT') AS writable "
    "FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace "
    "WHERE relkind IN ('r', 'p') AND nspname = ANY (current_schemas(false))"
)
_OWN_TABLES = {"alembic_version", "plans", "plan_entries"}


def copy_rows(connection: sa.Connection, table: sa.Table, rows: Iterable[Sequence[Any]]) -> None:
    """Bulk load by COPY. A row holds its values in the order of the table's columns, with None for NULL."""
    names = sql.SQL(", ").join(sql.Identifier(column.name) for column in table.columns)
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(sql.Identifier(table.name), names)
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def _cause(error: BaseException) -> str:
    """In the words of the server or of libpq, which never hold a password."""
    line = str(error).strip().partition("\n")[0]
    return " ".join(line.rpartition(" failed: ")[2].removeprefix("FATAL:").split()).rstrip(".")


def _first(error: BaseException) -> BaseException:
    """The driver's error that began it. On a lost connection the rollback fails too, and says less."""
    earlier = error.__context__
    if isinstance(earlier, sa.exc.DBAPIError | psycopg.Error):
        return _first(earlier)
    return error


class _Session(threading.local):
    connection: sa.Connection | None = None
    holders = 0


class ServerDatabase:
    """Transactions that may write take turns by an advisory lock, so what one has checked holds until it commits.

    A role that cannot write reads a snapshot, and neither waits nor keeps anyone waiting.
    """

    def __init__(self, address: Address) -> None:
        self.address = address
        self.notices: list[str] = []
        """What opening did that the user should know of."""
        self._engine = sa.create_engine(
            "postgresql+psycopg://", creator=self._connect, poolclass=sa.NullPool, use_native_hstore=False
        )
        self._session = _Session()
        self._schema: str | None = None
        self._reached = self._writes = False

    def exists(self) -> bool:
        """Whether it holds tyaga's tables. The database itself must be there."""
        with self.snapshot() as connection:
            return self._revision(connection) is not None

    def open(self, *, create: bool = False) -> None:
        """Make or migrate the tables, in one transaction."""
        with self.held():
            with self.snapshot() as connection:
                revision = self._revision(connection)
            if revision is None and not create:
                raise StoreRefusedError(
                    _(
                        "{database} holds no tables of tyaga yet; make them with `tyaga run` or `tyaga db copy`",
                        database=self.address,
                    )
                )
            if revision != revisions()[-1]:
                self._migrate()
            with self._begin("SET TRANSACTION ISOLATION LEVEL READ COMMITTED") as connection:
                read_only = connection.scalar(sa.text("SHOW transaction_read_only")) == "on"
                self._writes = not read_only and any(row.writable for row in connection.execute(_TABLES))

    def transaction(self) -> AbstractContextManager[sa.Connection]:
        return self._begin(_IN_TURN if self._writes else _AS_IT_STANDS)

    def snapshot(self) -> AbstractContextManager[sa.Connection]:
        return self._begin(_AS_IT_STANDS)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Between its transactions the connection holds no lock."""
        session = self._session
        session.holders += 1
        try:
            yield
        finally:
            session.holders -= 1
            if not session.holders and session.connection:
                connection, session.connection = session.connection, None
                connection.close()

    def _connect(self) -> psycopg.Connection[Any]:
        parameters: dict[str, Any] = {
            **_PATIENCE,
            "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", _CONNECT_TIMEOUT_S),
            "fallback_application_name": "tyaga",
            **self.address.parameters,
            **self.address.secrets,
            "client_encoding": "UTF8",
        }
        try:
            connection = psycopg.connect(**parameters, prepare_threshold=None)
        except (psycopg.Error, UnicodeError) as error:
            kind = StoreFailedError if self._reached else StoreRefusedError
            message = _("cannot connect to {database}: {cause}", database=self.address, cause=_cause(error))
            raise kind(message) from None
        self._reached = True
        return connection

    @contextmanager
    def _begin(self, manner: str) -> Iterator[sa.Connection]:
        """A transaction inside another is a part of it: it would otherwise wait for ever for its turn."""
        session = self._session
        if session.connection and session.connection.in_transaction():
            yield session.connection
            return
        with self.held():
            driver: Any = None
            try:
                connection = session.connection = session.connection or self._engine.connect()
                driver = connection.connection.driver_connection
                with connection.begin():
                    path = sql.SQL("; SET LOCAL search_path = {}").format(sql.Identifier(self._schema or ""))
                    driver.execute(f"{manner}; {_SETTINGS}{path.as_string() if self._schema else ''}")
                    yield connection
            except (sa.exc.DBAPIError, psycopg.Error) as error:
                lost = driver is None or driver.closed
                if lost and session.connection:
                    session.connection.invalidate()
                raise self._explained(_first(error), lost=lost) from None

    def _explained(self, error: BaseException, *, lost: bool) -> StoreError:
        figures = {"database": self.address, "cause": _cause(error)}
        if lost:
            return StoreFailedError(_("the connection to {database} was lost: {cause}", **figures))
        if isinstance(error, psycopg.errors.InsufficientPrivilege | psycopg.errors.ReadOnlySqlTransaction):
            return StoreRefusedError(
                _("the role lacks a privilege in {database}: {cause}. Use the role that owns the database", **figures)
            )
        return StoreFailedError(f"{self.address}: {figures['cause']}")

    def _revision(self, connection: sa.Connection) -> str | None:
        """None if there are no tables yet. Settles on the first schema of the search path that holds tyaga's."""
        encoding, path = connection.execute(
            sa.text("SELECT current_setting('server_encoding'), current_schemas(false)::text[]")
        ).one()
        if encoding != "UTF8":
            raise StoreRefusedError(
                _(
                    "{database} keeps text in {encoding}, which cannot hold every name; "
                    "make one with `createdb --encoding UTF8 --template template0`",
                    database=self.address,
                    encoding=encoding,
                )
            )
        if not path:
            raise StoreRefusedError(
                _("the role's search path in {database} holds no schema that it may use", database=self.address)
            )
        rows = connection.execute(_TABLES).all()
        names = {schema: {row.relname for row in rows if row.nspname == schema} for schema in path}
        self._schema = next((schema for schema in path if names[schema] >= _OWN_TABLES), path[0])
        if not names[self._schema]:
            return None
        if not names[self._schema] >= _OWN_TABLES:
            raise StoreRefusedError(
                _(
                    "{database} is not a tyaga database: it holds other tables, such as {table}. "
                    "Give tyaga a database or a schema of its own",
                    database=self.address,
                    table=min(names[self._schema]),
                )
            )
        versions = sa.table("alembic_version", sa.column("version_num"), schema=self._schema)
        revision = str(connection.scalar(sa.select(versions)))
        if revision not in revisions():
            raise StoreRefusedError(
                _(
                    "{database} was written by a newer tyaga (format {found}; this one reads up to {known}). "
                    "Upgrade tyaga; the database has not been touched",
                    database=self.address,
                    found=revision,
                    known=revisions()[-1],
                )
            )
        return revision

    def _migrate(self) -> None:
        with self._begin(_IN_TURN) as connection:
            # Another run may have done it during the wait.
            revision = self._revision(connection)
            if revision == revisions()[-1]:
                return
            upgrade(connection)
        if revision:
            self.notices.append(
                _("the database was migrated from format {old} to {new}", old=revision, new=revisions()[-1])
            )
