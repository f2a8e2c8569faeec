from collections import defaultdict

import sqlalchemy as sa

from tyaga.engine.track.profile import Profile, ProfileElement
from tyaga.models.connections.bulk import insert
from tyaga.models.database import Database
from tyaga.models.schema import tables

FILLED = {"whole": 7, "text": "007", "flag": False, "data": b"\0\xff", "figure": 0.1}
KINDS = (sa.Integer, sa.String, sa.Boolean, sa.LargeBinary, sa.Double)


def test_a_column_that_is_empty_but_for_one_row_keeps_that_row(any_database):
    table = sa.Table("sparse", sa.MetaData(), *map(sa.Column, FILLED, KINDS))
    with Database(any_database, create=True).transaction() as connection:
        table.create(connection)
        for at in (1, 1501, 2998, None):
            insert(connection, table, [FILLED if row == at else dict.fromkeys(FILLED) for row in range(3000)])
        rows = [tuple(row) for row in connection.execute(sa.select(table))]
    assert (rows.count(tuple(FILLED.values())), rows.count((None,) * 5)) == (3, 11_997)


def test_a_value_that_is_stored_or_stands_in_two_batches_is_stored_once(any_database):
    element = ProfileElement(first_source=1, last_source=1, length_m=1, grade_permille=0, curve_permille=0)
    profiles = {key: Profile(elements=[element] * count) for count, key in enumerate("abcd", 1)}

    def batch(keys):
        rows = defaultdict(dict)
        for key in keys:
            tables.profiles.add_rows(rows, key, profiles[key])
        return tables.profiles.blocks(rows)

    with Database(any_database, create=True).transaction() as connection:
        tables.profiles.save(connection, {"a": profiles["a"]})
        tables.profiles.save_blocks(connection, [batch("ab"), batch(""), batch("bcd"), batch("d")])
        assert tables.profiles.load(connection, profiles) == profiles
