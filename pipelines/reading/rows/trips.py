"""The table of trips. It lies in a library, and only the audit reads it."""

from dataclasses import dataclass

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading.cells.spelling import words
from tyaga.pipelines.reading.cells.units import CELSIUS, COUNT, KILOGRAMS, KWH, LITRES, MINUTES, TONNES
from tyaga.pipelines.reading.layout.columns import REQUIRED, Choice, Context, Number, Row, Text, Whole, column
from tyaga.pipelines.reading.rows.recurring import SECTION, WAY
from tyaga.pipelines.reading.rows.trains import TaskRow


@dataclass(frozen=True)
class _Density(Number):
    def read(self, cell: str | float, context: Context) -> float:
        value = float(self.numeral(cell, Context(decimal_sign=".")).value)
        if not self.low <= (density := value / 1000 if value > 100 else value) <= self.high:
            raise ValueError(
                _("should be from {low} to {high} kg/l, or the same in kg/m³", low=self.low, high=self.high)
            )
        return density


class TripRow(Row):
    table, titles, in_library = "trips", "Поездки|Поїздки", False
    one_each = True
    needs = (("fuel_kg", "energy_kwh", "fuel_l"),)
    trip: str = column(
        Text(),
        "Поездка|Номер поездки|№ поездки|Маршрут|Номер маршрута|№ маршрута|Маршрут машиниста",
        "Поїздка|Номер поїздки|№ поїздки|Номер маршруту",
        "trip id",
        note="",
        default=REQUIRED,
    )
    date: str = column(Text(), "Дата|Дата поездки", "Дата поїздки", note="", default=REQUIRED)
    section: str = SECTION
    direction: str = column(
        Choice({way: WAY.options[way] for way in ("forward", "back")}),
        "Направление",
        "Напрямок|Напрям",
        note="",
        default=REQUIRED,
    )
    locomotive: str = column(Text(), *TaskRow.columns["locomotive"].spellings, note="", default=REQUIRED)
    mass_t: float = column(
        Number(TONNES, 0, 200_000, usual=(0, 30_000)), *TaskRow.columns["mass_t"].spellings, note="", default=REQUIRED
    )
    fuel_kg: float | None = column(
        Number(KILOGRAMS, 0, 1e7), "Расход топлива|Топливо", "Витрата палива|Витрати палива|Паливо", note=""
    )
    fuel_l: float | None = column(
        Number(LITRES, 0, 1e7),
        "Расход топлива л|Топливо л|Расход топлива литры|Топливо литры",
        "Витрата палива л|Витрати палива л|Паливо л",
        "fuel litres|fuel liters",
        note="",
    )
    density: float | None = column(
        _Density(COUNT, 0.7, 1.05),
        "Плотность|Плотность топлива|Плотность кг/л|Плотность кг/м³|Плотность г/см³",
        "Густина|Густина палива|Густина кг/л|Густина кг/м³",
        "fuel density|density kg/l|density kg/m³",
        note="",
    )
    energy_kwh: float | None = column(
        Number(KWH, 0, 1e8),
        "Расход электроэнергии|Электроэнергия|Расход энергии",
        "Витрата електроенергії|Витрати електроенергії|Електроенергія",
        note="",
    )
    regen_kwh: float | None = column(
        Number(KWH, 0, 1e8),
        "Рекуперация|Возврат|Возврат энергии",
        "Рекуперація|Повернення",
        "regenerated|regenerated energy",
        note="",
    )
    axles: int | None = column(
        Whole(COUNT, 1, 5000, zero_is_nothing=True), "Оси|Осей|Число осей", "Осі|Кількість осей", note=""
    )
    stops: int | None = column(
        Whole(COUNT, 0, 500), "Остановки|Остановок|Число остановок", "Зупинки|Зупинок|Кількість зупинок", note=""
    )
    idle_min: float | None = column(
        Number(MINUTES, 0, 10_000), "Простой|Стоянки|Время стоянок|Холостой ход", "Простій|Холостий хід", note=""
    )
    air_c: float | None = column(
        Number(CELSIUS, -80, 70),
        "Температура|Температура воздуха",
        "Температура повітря",
        "air temperature|temperature|air temp",
        note="",
    )
    unit: str | None = column(
        Text(), "Номер локомотива|№ локомотива|Бортовой номер", "Бортовий номер", "unit number|unit no", note=""
    )
    crew: str | None = column(Text(), "Бригада|Машинист|Табельный номер", "Машиніст|Табельний номер", "driver", note="")
    depot: str | None = column(Text(), "Депо", "Депо", note="")
    units: int | None = TaskRow.columns["units"]  # type: ignore[assignment]
    consist: str | None = column(Text(), *TaskRow.columns["consist"].spellings, note="")


_TITLES = {words(title)[0] for title in (TripRow.table, *TripRow.titles.split("|"))}


def names_trips(name: str) -> bool:
    """Whether a file, a folder or a sheet holds trips: `trips`, `Поездки 2027-01`, `03 Поїздки`."""
    return not name.startswith("#") and next((word for word in words(name) if not word.isdigit()), "") in _TITLES
