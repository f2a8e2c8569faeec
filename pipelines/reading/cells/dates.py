"""Dates, as people and spreadsheets write them."""

import datetime
import re
from collections.abc import Iterable

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading.cells.grids import Cell, cell_text

_MONTHS = (
    "янв|січ|jan", "фев|лют|feb", "мар|бер|mar", "апр|кві|apr", "ма[йя]|тра|may", "июн|чер|jun",
    "июл|лип|jul", "авг|сер|aug", "сен|вер|sep", "окт|жов|oct", "ноя|лис|nov", "дек|гру|dec",
)  # fmt: skip
_TIME = re.compile(r"[t ,]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?(am|pm|z|[+-]\d\d:?\d\d)?$")
_YEAR_WORD = re.compile(r"(?<=\d) ?(г|года|р|року)\.?$")
_PART = re.compile(r"\d+|[^\W\d_]+")
_SLASHED = re.compile(r"(\d\d?)/(\d\d?)/\d\d")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_YEARS = range(1950, 2101)


def month_first(cells: Iterable[Cell]) -> bool | None:
    """Whether a column's dates with slashes are American. None if it has some and none of them tells."""
    pairs = [(int(found[1]), int(found[2])) for cell in cells if (found := _SLASHED.match(cell_text(cell)))]
    if all(first == second for first, second in pairs) or any(first > 12 for first, _ in pairs):
        return False
    return True if any(second > 12 for _, second in pairs) else None


def _year_month_day(text: str, is_american: bool) -> tuple[int, int, int]:
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return (_EXCEL_EPOCH + datetime.timedelta(int(text[:5]))).timetuple()[:3]
    parts = [text[:4], text[4:6], text[6:]] if re.fullmatch(r"\d{8}", text) else _PART.findall(text)
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[0].isalpha() or (is_american and _SLASHED.match(text)):
        month, day, year = parts
    else:
        day, month, year = parts
    named = (number for number, names in enumerate(_MONTHS, 1) if re.match(names, month))
    century = (2000 if int(year) < 70 else 1900) if len(year) == 2 else 0
    return century + int(year), next(named, 0) or int(month), int(day)


def read_date(cell: Cell, *, is_american: bool = False) -> datetime.date:
    """A time of day is passed over. A number of five digits is a spreadsheet's count of days."""
    text = _YEAR_WORD.sub("", _TIME.sub("", " ".join(cell_text(cell).casefold().split())))
    try:
        date = datetime.date(*_year_month_day(text, is_american))
    except (ValueError, IndexError, OverflowError):
        date = datetime.date.min
    if date.year not in _YEARS:
        raise ValueError(_("is not a date such as 31.01.2027 or 2027-01-31"))
    return date
