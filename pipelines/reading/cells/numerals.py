"""Numbers, and places by kilometre and picket, as people type them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from tyaga.engine.language.messages import _
from tyaga.engine.track.chainage import KILOMETRE_M, PICKET_M
from tyaga.pipelines.reading.cells.spelling import DASHES, words
from tyaga.pipelines.reading.cells.units import UNITS

_PLAIN = str.maketrans({**dict.fromkeys(DASHES, "-"), **{chr(code + 0xFEE0): chr(code) for code in range(33, 127)}})
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)"
    r"(?P<power>e[+-]?\d{1,3})? ?(?P<unit>.*)"
)
_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}((,\d{3}){2,}|(,\d{3})+\.\d+)"),
    ".": re.compile(r"[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d+)"),
}
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?\d+([.,])\d+")
_ANGLE = re.compile(r"(\d+) ?° ?([0-5]?\d) ?['′’](?: ?([0-5]?\d) ?(?:[\"″”]|''))?")
_DATE = re.compile(r"\d\d?[./-](\d\d?[./-](\d\d|\d{4})|(янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)\w*)")
DATE_ADVICE = _("a spreadsheet has taken it for a date, so format the cell as text or as a number and type it again")


@dataclass(frozen=True)
class Numeral:
    value: Decimal
    unit: str | None = None
    separator: str = ""
    """The sign in 1,050 or 1.050, which may as well part the thousands."""


def _plain(text: str) -> str:
    return " ".join(text.translate(_PLAIN).casefold().split())


def read_numeral(text: str) -> Numeral:
    text = _plain(text)
    if angle := _ANGLE.fullmatch(text):
        return Numeral(sum((Decimal(part or 0) / 60**at for at, part in enumerate(angle.groups())), Decimal()), "°")
    if _DATE.fullmatch(text):
        raise ValueError(_("is not a number; {advice}", advice=DATE_ADVICE))
    if not (found := _NUMBER.fullmatch(text)):
        raise ValueError(_("is not a number"))
    digits, tail = re.sub("[ '’]", "", found["digits"]), words(found["unit"])
    two_ways = None if found["power"] else _TWO_WAYS.fullmatch(found["digits"])
    for separator, grouped in _GROUPED.items():
        if grouped.fullmatch(digits):
            digits = digits.replace(separator, "")
    digits = digits.replace(",", ".")
    # In a heading, these letters are a preposition and the symbol of speed.
    tail = ["volts"] if found["unit"] in ("в", "v") else tail
    unit = UNITS.get(tail[0]) if len(tail) == 1 and found["unit"][0] not in "+-/" else None
    if digits.count(".") > 1 or (found["unit"] and not unit):
        raise ValueError(_("is not a number"))
    return Numeral(Decimal(found["sign"] + digits + (found["power"] or "")), unit, two_ways[1] if two_ways else "")


def decimal_sign(text: str) -> str | None:
    """The one that this text proves its table to use."""
    found = _DECIMAL.fullmatch(text := text.replace("−", "-"))
    return found[1] if found and not _TWO_WAYS.fullmatch(text.lstrip("+-")) else None


@dataclass(frozen=True, slots=True)
class Mark:
    """A place by the chainage: so many metres into a numbered kilometre."""

    km: int
    offset_m: float
    by_picket: bool = False
    """Otherwise it is written like 12,5 км, and on a section with no chainage it is a distance."""
    whole_picket: bool = False
    """It names a picket, and no metres in it."""

    @property
    def nominal_m(self) -> float:
        return self.km * KILOMETRE_M + self.offset_m

    def __str__(self) -> str:
        picket, rest_m = divmod(self.offset_m, PICKET_M)
        rest = f"{rest_m:.6f}".rstrip("0").rstrip(".")
        return f"{self.km} км {int(picket) + 1} пк" + (f" + {rest}" if rest != "0" else "")


_KM, _PK = r"(?:км|km)\.?", r"(?:пк|pk|пикет|пікет|picket)\.?"
_KILOMETRE = rf"(?:(?P<km>\d{{1,5}})(?:-?й)? ?{_KM}|{_KM} ?(?P<km_after>\d{{1,5}}))"
_METRES = r"(?P<metres>\d{1,4}(?:[.,]\d+)?)(?: ?[мm]\.?)?"
_PICKET = rf"(?:(?P<pk>\d\d?)(?:-?й)? ?{_PK}|{_PK} ?(?P<pk_after>\d\d?))"
_BY_PICKET = re.compile(rf"{_KILOMETRE}[ ,]*{_PICKET}(?:(?: ?\+ ?| ){_METRES})?")
_BY_METRES = (
    re.compile(rf"{_KILOMETRE}(?: ?\+ ?| (?=.*[мm])){_METRES}"),
    re.compile(rf"(?P<km>\d{{1,5}}) ?\+ ?(?=\d{{3}}){_METRES}"),
)
_RUNNING_PICKET = re.compile(rf"{_PK} ?(?P<pk>\d{{1,6}})(?: ?\+ ?{_METRES})?")
_DECIMAL_KM = re.compile(rf"{_KM} ?(\d{{1,5}}(?:[.,]\d+)?)")


def mark_at(distance_m: Decimal) -> Mark:
    km, offset_m = divmod(distance_m, KILOMETRE_M)
    return Mark(int(km), round(float(offset_m), 6))


def read_mark(text: str) -> Mark | None:
    """None if the text is not written as a place."""
    text = _plain(text)
    if found := _DECIMAL_KM.fullmatch(text):
        return mark_at(Decimal(found[1].replace(",", ".")) * KILOMETRE_M)
    forms = (_BY_PICKET, _RUNNING_PICKET, *_BY_METRES)
    if not (found := next(filter(None, (form.fullmatch(text) for form in forms)), None)):
        return None
    parts = {name.removesuffix("_after"): part for name, part in found.groupdict().items() if part}
    metres = Decimal(parts.get("metres", "0").replace(",", "."))
    if "km" not in parts:
        return mark_at(int(parts["pk"]) * PICKET_M + metres)
    if "pk" not in parts:
        return Mark(int(parts["km"]), round(float(metres), 6))
    if int(parts["pk"]) == 0:
        raise ValueError(_("has picket 0, but the pickets of a kilometre count from 1"))
    offset_m = round(float((int(parts["pk"]) - 1) * PICKET_M + metres), 6)
    return Mark(int(parts["km"]), offset_m, by_picket=True, whole_picket="metres" not in parts)
