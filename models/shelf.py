"""Immutable values kept in tables under a key, with the tables laid out from the values' own fields."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin

import sqlalchemy as sa
from pydantic_core import to_json

from tyaga.engine.values import Value
from tyaga.models.bulk import Block, Row, block, insert_block, with_keys

_Value = TypeVar("_Value", bound=Value)

Rows = defaultdict[str, list[tuple[Any, ...]]]
"""By the name of their table."""

_VALUES_PER_INSERT = 250
_COLUMN_TYPES: dict[Any, Any] = {float: sa.Double, int: sa.Integer, bool: sa.Boolean, str: sa.String}


def _listed(keys: Collection[str]) -> sa.Select[Any]:
    """One parameter for all: binding each key apart costs more than the query does. A key holds no comma."""
    return sa.select(sa.func.unnest(sa.func.string_to_array(",".join(keys), ",")))


def select_keys(
    connection: sa.Connection, query: sa.Select[Any], key: sa.Column[str], keys: Collection[str]
) -> Iterator[Row]:
    """The rows of a query that have one of the keys."""
    if not keys:
        return
    result = connection.execute(query.where(key.in_(_listed(keys))))
    names = list(result.keys())
    yield from (dict(zip(names, row, strict=True)) for row in result.all())


def _members(annotation: Any) -> list[Any]:
    """The plain types and containers that an annotation is a union of."""
    if get_origin(annotation) is Literal:
        return [type(get_args(annotation)[0])]
    if get_origin(annotation) in (tuple, dict) or not get_args(annotation):
        return [annotation]
    if hasattr(annotation, "__metadata__"):
        return _members(get_args(annotation)[0])
    return [member for each in get_args(annotation) for member in _members(each)]


class _Layout:
    """One table of one kind of value. A field that is no plain number or text is kept as JSON."""

    def __init__(
        self,
        metadata: sa.MetaData,
        name: str,
        model: type[Value],
        keys: Sequence[sa.Column[Any]],
        skip: Collection[str] = (),
    ) -> None:
        columns, self._json = list(keys), []
        for field, info in model.model_fields.items():
            if field not in skip:
                members = _members(info.annotation)
                if members[0] not in _COLUMN_TYPES:
                    self._json.append(field)
                columns.append(
                    sa.Column(field, _COLUMN_TYPES.get(members[0], sa.String), nullable=type(None) in members)
                )
        self.table = sa.Table(name, metadata, *columns)
        names = [column.name for column in columns[len(keys) :]]
        self._values = itemgetter(*names) if len(names) > 1 else lambda fields: [fields[name] for name in names]

    def row(self, keys: tuple[Any, ...], value: Value) -> tuple[Any, ...]:
        fields = vars(value)
        if self._json:
            texts = {name: to_json(fields[name]).decode() for name in self._json if fields[name] is not None}
            fields = {**fields, **texts}
        return (*keys, *self._values(fields))

    def rows(self, key: str, values: Iterable[Value]) -> list[tuple[Any, ...]]:
        if self._json:
            return [self.row((key, ordinal), each) for ordinal, each in enumerate(values, 1)]
        return [(key, ordinal, *self._values(each.__dict__)) for ordinal, each in enumerate(values, 1)]

    def fields(self, row: Row) -> Row:
        return {**row, **{name: json.loads(row[name]) for name in self._json if row[name] is not None}}


class Shelf(Generic[_Value]):
    """A head table with a row for each value, and a table for each named field that holds further values.

    A key is a hash of the content, or of the inputs behind it. What is stored under it never changes.
    """

    def __init__(self, metadata: sa.MetaData, name: str, model: type[_Value], **parts: str) -> None:
        self.model = model
        self._head = _Layout(metadata, name, model, [sa.Column("key", sa.String, primary_key=True)], skip=parts)
        self.table = self._head.table
        self._parts: dict[str, tuple[_Layout, bool]] = {}
        for field, part_name in parts.items():
            member = _members(model.model_fields[field].annotation)[0]
            many = get_origin(member) is tuple
            keys: list[sa.Column[Any]] = [
                sa.Column("key", sa.String, primary_key=True),
                sa.Column("ordinal", sa.Integer, primary_key=True, autoincrement=False),
            ]
            self._parts[field] = _Layout(metadata, part_name, get_args(member)[0] if many else member, keys), many

    def missing(self, connection: sa.Connection, keys: Collection[str]) -> set[str]:
        return set(connection.scalars(_listed(keys).except_(sa.select(self.table.c.key))).all()) if keys else set()

    def add_rows(self, rows: Rows, key: str, value: _Value) -> None:
        """Those that hold a value. A worker can make them."""
        rows[self.table.name].append(self._head.row((key,), value))
        for field, (layout, many) in self._parts.items():
            parts = vars(value)[field]
            rows[layout.table.name] += layout.rows(key, parts if many else [parts] if parts else [])

    def blocks(self, rows: Rows) -> dict[str, Block]:
        """By the name of their table, the head table's first."""
        tables = self.table.metadata.tables
        return {name: block(tables[name], rows[name]) for name in dict.fromkeys((self.table.name, *rows))}

    def save_blocks(self, connection: sa.Connection, blocks: Mapping[str, Block]) -> None:
        """Less those that another run has stored meanwhile."""
        if keys := self.missing(connection, blocks[self.table.name]["key"].tolist()):
            for name, rows in blocks.items():
                insert_block(connection, self.table.metadata.tables[name], with_keys(rows, keys))

    def save(self, connection: sa.Connection, values: Mapping[str, _Value]) -> set[str]:
        """Store the values that are not there yet, and return their keys. Only those are looked up in `values`."""
        keys = sorted(self.missing(connection, values))
        for start in range(0, len(keys), _VALUES_PER_INSERT):
            rows: Rows = defaultdict(list)
            for key in keys[start : start + _VALUES_PER_INSERT]:
                self.add_rows(rows, key, values[key])
            for name, own in self.blocks(rows).items():
                insert_block(connection, self.table.metadata.tables[name], own)
        return set(keys)

    def load(self, connection: sa.Connection, keys: Collection[str]) -> dict[str, _Value]:
        """The values that are there."""
        heads = select_keys(connection, sa.select(self.table), self.table.c.key, keys)
        dumps = {row.pop("key"): self._head.fields(row) for row in heads}
        for field, (layout, many) in self._parts.items():
            for dump in dumps.values():
                dump[field] = [] if many else None
            query = sa.select(layout.table).order_by(layout.table.c.ordinal)
            for row in select_keys(connection, query, layout.table.c.key, dumps):
                dump, _ = dumps[row.pop("key")], row.pop("ordinal")
                if many:
                    dump[field].append(layout.fields(row))
                else:
                    dump[field] = layout.fields(row)
        return {key: self.model.model_validate(dump) for key, dump in dumps.items()}
