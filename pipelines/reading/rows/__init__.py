"""The tables of a library: their names, their columns, and what each cell may hold.

Reading, the template workbook and export all follow these declarations. A column reaches the engine value that has a
field of the same name. A table with a `part` fills that field of Section, with its places turned into metres.
"""

from tyaga.pipelines.reading.layout.columns import ROW_TYPES
from tyaga.pipelines.reading.rows.line import ChainageRow, CurveRow, ElementRow, SectionRow, StationRow
from tyaga.pipelines.reading.rows.recurring import Where
from tyaga.pipelines.reading.rows.trains import PusherRow, TaskRow, WagonRow
from tyaga.pipelines.reading.rows.wayside import TrackRow

__all__ = [
    "ROW_TYPES",
    "ChainageRow",
    "CurveRow",
    "ElementRow",
    "PusherRow",
    "SectionRow",
    "StationRow",
    "TaskRow",
    "TrackRow",
    "WagonRow",
    "Where",
]
