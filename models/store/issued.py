"""The register of issued documents: which bytes this database gave out, and what they show."""

import datetime
import hashlib
import re
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass

import sqlalchemy as sa

from tyaga.models.connections import bulk
from tyaga.models.schema import tables
from tyaga.models.schema.records import Calculation, CaseName, Entry
from tyaga.models.schema.value_store import select_keys

# The first half of a PDF's identifier, which an editor keeps on saving, as text or in hexadecimal.
_IDENTIFIER = re.compile(rb"/ID\s*\[\s*(?:\(([0-9a-f]{32})\)|<([0-9a-fA-F]{64})>)")


@dataclass(frozen=True)
class Issued:
    """Times are in UTC."""

    checksum: str
    identifier: str | None
    size_bytes: int
    name: str
    """Within the output folder, when it was first issued."""
    calculation: int | None
    draft: bool
    issued_at: datetime.datetime
    last_issued_at: datetime.datetime


@dataclass(frozen=True)
class Document:
    """A PDF of the output folder, with a key of what it is made from and the cases whose results it shows."""

    name: str
    key: str
    calculation: Calculation | None = None
    entries: Sequence[Entry] = ()


def checksum(pdf: bytes) -> str:
    return hashlib.sha256(pdf).hexdigest()


def _identifier(pdf: bytes) -> str | None:
    found = _IDENTIFIER.search(pdf, max(pdf.rfind(b"/ID"), 0)) or _IDENTIFIER.search(pdf)
    if found is None:
        return None
    text = found[1] or bytes.fromhex(found[2].decode())
    return text.decode() if text.isalnum() else None


def registered(connection: sa.Connection, checksums: Collection[str]) -> set[str]:
    """Those of them that are in the register."""
    column = tables.issued_documents.c.checksum
    return {row["checksum"] for row in select_keys(connection, sa.select(column), column, checksums)}


def register(connection: sa.Connection, documents: Sequence[tuple[Document, bytes]]) -> None:
    """The same bytes have one record, however often they are issued."""
    table, now = tables.issued_documents, datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
    by_checksum = {checksum(pdf): (document, pdf) for document, pdf in documents}
    if known := registered(connection, by_checksum):
        connection.execute(table.update().where(table.c.checksum.in_(sorted(known))).values(last_issued_at=now))
    records, cases = [], []
    for key, (document, pdf) in by_checksum.items():
        if key not in known:
            of = document.calculation
            draft = of is not None and not (of.approval and of.approval.in_force)
            number = of.number if of else None
            records.append(asdict(Issued(key, _identifier(pdf), len(pdf), document.name, number, draft, now, now)))
            cases += [
                {"checksum": key, "task": entry.task, "direction": entry.direction, "variant": entry.variant}
                for entry in document.entries
            ]
    if records:
        connection.execute(table.insert().values(records))
    bulk.insert(connection, tables.issued_cases, cases)


def _first(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> Issued | None:
    table = tables.issued_documents
    row = connection.execute(sa.select(table).where(*conditions).order_by(table.c.last_issued_at.desc())).first()
    return Issued(*row) if row else None


def find_issued(connection: sa.Connection, pdf: bytes) -> Issued | None:
    return _first(connection, tables.issued_documents.c.checksum == checksum(pdf))


def find_original(connection: sa.Connection, pdf: bytes) -> Issued | None:
    """The document that a file was made from, if the file still bears its identifier."""
    identifier = _identifier(pdf)
    return _first(connection, tables.issued_documents.c.identifier == identifier) if identifier else None


def find_successor(connection: sa.Connection, issued: Issued) -> Issued | None:
    """The document that has since been issued under the same name."""
    columns = tables.issued_documents.c
    return _first(connection, columns.name == issued.name, columns.last_issued_at > issued.last_issued_at)


def cases_of(connection: sa.Connection, issued: Issued) -> set[CaseName]:
    columns = tables.issued_cases.c
    query = sa.select(columns.task, columns.direction, columns.variant).where(columns.checksum == issued.checksum)
    return {(row.task, row.direction, row.variant) for row in connection.execute(query)}
