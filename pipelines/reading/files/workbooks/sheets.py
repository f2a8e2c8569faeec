"""What the three kinds of workbook have in common."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import IO
from xml.parsers import expat

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading.cells.grids import BadCell, Cell, Grid
from tyaga.pipelines.reading.cells.numerals import DATE_ADVICE
from tyaga.pipelines.reading.faults import UnreadableError

NOT_CALCULATED = BadCell("=…", _("is a formula with no saved value; open the workbook in a spreadsheet and save it"))


@dataclass(frozen=True)
class Sheet:
    name: str
    hidden: bool
    grid: Callable[[], Grid]
    """Reads it. Sheets that are no tables are left unread."""


def error_cell(text: str) -> BadCell:
    return BadCell(text, _("is the error of a formula"))


def date_cell(text: str) -> BadCell:
    return BadCell(text, _("cannot be used: {advice}", advice=DATE_ADVICE))


def changes_meaning(number_format: str) -> bool:
    """Whether the format shows 0.75 as 75%, or 12 as the code 0012."""
    return bool(re.fullmatch("00+", number_format)) or "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def as_shown(number: float, number_format: str) -> Cell:
    if not changes_meaning(number_format):
        return number
    if "%" in number_format:
        return f"{Decimal(repr(number)).scaleb(2):f}%"
    return f"{number:0{len(number_format)}.0f}" if number.is_integer() else number


def scan_xml(
    part: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Go through a part of a workbook without holding it in memory."""

    def refuse(*__: object) -> None:
        raise UnreadableError(_("declares a document type, which no spreadsheet writes"))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with part:
        parser.ParseFile(part)
