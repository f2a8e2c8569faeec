"""The units that a heading or a cell may name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from tyaga.engine.language.messages import _, any_of, joined, pgettext
from tyaga.engine.values import NEWTONS_PER_KGF

_SPELLINGS = {
    "m": "m м метр метры метров метрах метри метрів metres meters",
    "km": "km км километр километры километрах кілометр кілометри кілометрах kilometre kilometres kilometer",
    "mm": "mm мм",
    "cm": "cm см",
    "‰": "‰ permille promille промилле промилях проміле тысячные тысячных",
    "%": "% pct percent проц процент проценты процентах відсотки відсотках",
    "km/h": "kmh kph",
    "m/s": "mps",
    "t": "t т тн тонн тонны тоннах тонни тс tf tonnes",
    "kg": "kg кг кгс kgf",
    "kN": "kn кн",
    "°": "° deg degrees град градусы градусах градуси",
    "°C": "celsius",
    "tf per 100 t": "perhundred",
    "min": "min minutes мин минут минуты минутах хв хвилин хвилини",
    "V": "volts вольт вольты вольтах",
    "kV": "kv кв",
    "hPa": "hpa гпа",
    "mmHg": "mmhg",
    "kWh": "kwh",
    # The parts of a place, which may stand in columns of their own.
    "picket": "пк pk пикет пикеты пікет пікети picket",
    "plus": "+ плюс plus",
    "km and picket": "kmpk",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
"""By a word as `spelling.words` gives it."""
_IN_MESSAGES = {
    str(name): name
    for name in (
        pgettext("input unit", "m"),
        pgettext("input unit", "km"),
        pgettext("input unit", "mm"),
        pgettext("input unit", "cm"),
        pgettext("input unit", "km/h"),
        pgettext("input unit", "m/s"),
        pgettext("input unit", "t"),
        pgettext("input unit", "kg"),
        pgettext("input unit", "kN"),
        pgettext("input unit", "tf per 100 t"),
        pgettext("input unit", "min"),
        pgettext("input unit", "V"),
        pgettext("input unit", "kV"),
        pgettext("input unit", "hPa"),
        pgettext("input unit", "mmHg"),
        pgettext("input unit", "kWh"),
        pgettext("input unit", "picket"),
        pgettext("input unit", "plus"),
        pgettext("input unit", "km and picket"),
    )
}


def _named(unit: str) -> str:
    return _IN_MESSAGES.get(unit, unit)


@dataclass(frozen=True)
class Quantity:
    sign: str
    """Of the engine's unit, as a Russian heading has it."""
    factors: Mapping[str, str | Decimal]
    """From each unit to the engine's, which is the first. Decimal, so that 1,16 км is exactly 1160 m."""
    doubtful: Mapping[str, str] = field(default_factory=dict)
    """A warning for each unit that is often a slip."""

    @property
    def unit(self) -> str:
        return next(iter(self.factors))

    def convert(self, number: Decimal, unit: str | None) -> float:
        if unit is not None and unit not in self.factors:
            raise ValueError(self.refusal(unit))
        # Adding zero turns −0 into 0.
        return float(number if unit is None else number * Decimal(self.factors[unit])) + 0.0

    def amount(self, value: float) -> str:
        return joined(" ", f"{value:.10g}", _named(self.unit))

    def refusal(self, unit: str) -> str:
        """Of a unit that is not among its own."""
        if not (own := [_named(each) for each in self.factors if each]):
            return _("is in {unit}, but the column takes no unit", unit=_named(unit))
        return _("is in {unit}, but the column takes {units}", unit=_named(unit), units=any_of(own))


METRES = Quantity("м", {"m": "1", "km": "1000"})
MILLIMETRES = Quantity("мм", {"mm": "1", "cm": "10", "m": "1000"})
PERMILLE = Quantity("‰", {"‰": "1", "%": "10"}, {"%": _("is in per cent, so 1 is read as 10‰; if ‰ is meant, write ‰")})
KMH = Quantity("км/ч", {"km/h": "1", "m/s": "3.6"})
TONNES = Quantity("т", {"t": "1", "kg": "0.001", "kN": 1 / Decimal(str(NEWTONS_PER_KGF))})
DEGREES = Quantity("°", {"°": "1"})
CELSIUS = Quantity("°C", {"°C": "1", "°": "1"})
FRACTION = Quantity("", {"": "1", "%": "0.01"})
BRAKE_RATIO = Quantity("", {"": "1", "%": "0.01", "tf per 100 t": "0.01"})
KILOGRAMS = Quantity("кг", {"kg": "1", "t": "1000"})
LITRES = Quantity("", {"": "1"})
KWH = Quantity("кВт·ч", {"kWh": "1"})
PER_CENT = Quantity("%", {"%": "1"})
MINUTES = Quantity("мин", {"min": "1"})
VOLTS = Quantity("В", {"V": "1", "kV": "1000"})
METRES_A_SECOND = Quantity("м/с", {"m/s": "1", "km/h": 1 / Decimal("3.6")})
HECTOPASCALS = Quantity("гПа", {"hPa": "1", "mmHg": "1.333224"})
COUNT = Quantity("", {"": "1"})
