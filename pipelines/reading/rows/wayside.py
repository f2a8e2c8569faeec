"""The tables of what stands along a section: track, contact line, brake tests and signals."""

from tyaga.pipelines.reading.cells.units import VOLTS
from tyaga.pipelines.reading.layout.columns import REQUIRED, Number, Position, Row, Text, column
from tyaga.pipelines.reading.rows.recurring import DIRECTION, END, PLACE_NOTE, SECTION, START, TRACK, Where

_PLACE = column(
    Position(),
    "Место|Положение|Координата|Пикетаж|Километраж",
    "Місце|Положення|Пікетаж|Кілометраж",
    "chainage",
    note=PLACE_NOTE,
    default=REQUIRED,
)
_NAME = column(Text(), "Название|Наименование|Литер", "Назва|Найменування|Літер", note="Печатается на графике.")


class TrackRow(Row):
    table, titles, part = "tracks", "Типы пути|Верхнее строение пути|Типи колії|Верхня будова колії", "tracks"
    section: str = SECTION
    from_m: Where = START
    to_m: Where = END
    track: str = column(
        TRACK,
        "Путь|Тип пути",
        "Колія|Тип колії",
        "track type",
        note="Там, где он не такой, как у участка.",
        default=REQUIRED,
    )
    direction: str | None = DIRECTION


class VoltageRow(Row):
    table, titles, part = "voltages", "Напряжение|Напряжения|Напруга|Напруги", "voltages"
    section: str = SECTION
    from_m: Where = START
    to_m: Where = END
    voltage_v: float = column(
        Number(VOLTS, 500, 30_000),
        "Напряжение",
        "Напруга",
        "voltage",
        note="Пониженное напряжение на токоприёмнике (п. 2.2.6 ПТР).",
        default=REQUIRED,
    )
    direction: str | None = DIRECTION


class NeutralRow(Row):
    table, titles, part = "neutral_sections", "Нейтральные вставки|Нейтральні вставки", "neutral_sections"
    section: str = SECTION
    from_m: Where = START
    to_m: Where = END
    direction: str | None = DIRECTION


class BrakeTestRow(Row):
    table, part = "brake_tests", "brake_tests"
    titles = "Проверка тормозов|Проба тормозов|Опробование тормозов|Перевірка гальм|Проба гальм"
    section: str = SECTION
    position_m: Where = _PLACE
    name: str | None = _NAME
    direction: str | None = DIRECTION


class SignalRow(Row):
    table, titles, part = "signals", "Светофоры|Сигналы|Світлофори|Сигнали", "signals"
    section: str = SECTION
    position_m: Where = _PLACE
    name: str | None = _NAME
    direction: str | None = DIRECTION


class SubstationRow(Row):
    table, titles, part = "substations", "Подстанции|Тяговые подстанции|Підстанції|Тягові підстанції", "substations"
    section: str = SECTION
    position_m: Where = _PLACE
    name: str | None = _NAME
