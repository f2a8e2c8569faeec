"""Immutable values kept in tables under a key, with the tables laid out from the values' own fields."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin, get_type_hints

import sqlalchemy as sa
from pydantic_core import to_json

from tyaga.engine.values import Value
from tyaga.models.connections.bulk import Block, Row, insert_block, joined, keyed_block, with_keys

_Value = TypeVar("_Value", bound=Value)

Rows = defaultdict[str, dict[str, Sequence[tuple[Any, ...]]]]
"""By the name of their table, and by key."""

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
    """One table of one kind of value, or of named tuples. A field that is no plain number or text is kept as JSON."""

    def __init__(
        self,
        metadata: sa.MetaData,
        name: str,
        model: Any,
        keys: Sequence[sa.Column[Any]],
        skip: Collection[str] = (),
    ) -> None:
        columns, self._json, self._tuple = list(keys), [], model if issubclass(model, tuple) else None
        annotations = (
            get_type_hints(model) if self._tuple else {own: info.annotation for own, info in model.model_fields.items()}
        )
        for field, annotation in annotations.items():
            if field not in skip:
                members = _members(annotation)
                if members[0] not in _COLUMN_TYPES:
                    self._json.append(field)
                columns.append(
                    sa.Column(field, _COLUMN_TYPES.get(members[0], sa.String), nullable=type(None) in members)
                )
        self.table = sa.Table(name, metadata, *columns)
        names = [column.name for column in columns[len(keys) :]]
        self._values: Callable[[Mapping[str, Any]], tuple[Any, ...]]
        self._values = itemgetter(*names) if len(names) > 1 else lambda fields: tuple(map(fields.get, names))

    def _row(self, value: Value) -> tuple[Any, ...]:
        fields = vars(value)
        texts = {name: to_json(fields[name]).decode() for name in self._json if fields[name] is not None}
        return self._values(fields | texts)

    def rows(self, values: Sequence[Any]) -> Sequence[tuple[Any, ...]]:
        """With no key and no ordinal."""
        if self._tuple:
            return values
        return list(map(self._row, values) if self._json else map(self._values, map(vars, values)))

    def fields(self, row: Row) -> Any:
        """To make a value of. A named tuple is made at once."""
        if self._tuple:
            return self._tuple(**row)
        return {**row, **{name: json.loads(row[name]) for name in self._json if row[name] is not None}}


class ValueStore(Generic[_Value]):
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
        rows[self.table.name][key] = self._head.rows([value])
        for field, (layout, many) in self._parts.items():
            parts = vars(value)[field]
            rows[layout.table.name][key] = layout.rows(parts if many else [parts]) if parts else ()

    def blocks(self, rows: Rows) -> dict[str, Block]:
        """By the name of their table, the head table's first."""
        tables = self.table.metadata.tables
        return {name: keyed_block(tables[name], rows[name]) for name in dict.fromkeys((self.table.name, *rows))}

    def save_blocks(self, connection: sa.Connection, batches: Sequence[Mapping[str, Block]]) -> None:
        """Of a value that several batches hold, the first. Less those that another run has stored meanwhile."""
        held = [set(blocks[self.table.name]["key"]) for blocks in batches]
        left, by_table = self.missing(connection, set().union(*held)), defaultdict(list)
        for blocks, own in zip(batches, held, strict=True):
            for name, rows in blocks.items():
                by_table[name].append(rows if own <= left else with_keys(rows, own & left))
            left -= own
        for name, parts in by_table.items():
            insert_block(connection, self.table.metadata.tables[name], joined(parts))

    def save(self, connection: sa.Connection, values: Mapping[str, _Value]) -> set[str]:
        """Store the values that are not there yet, and return their keys. Only those are looked up in `values`."""
        keys = sorted(self.missing(connection, values))
        for start in range(0, len(keys), _VALUES_PER_INSERT):
            rows: Rows = defaultdict(dict)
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
                dump[field] = () if many else None
            query = sa.select(layout.table).order_by(layout.table.c.ordinal)
            parts = defaultdict(list)
            for row in select_keys(connection, query, layout.table.c.key, dumps):
                key, _ = row.pop("key"), row.pop("ordinal")
                parts[key].append(layout.fields(row))
            for key, own in parts.items():
                dumps[key][field] = tuple(own) if many else own[0]
        return {key: self.model.model_validate(dump) for key, dump in dumps.items()}
