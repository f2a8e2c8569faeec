"""How a table and its columns are declared, and how a cell of each kind is read."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar, Literal

from pydantic import BaseModel

from tyaga.engine.language.messages import _
from tyaga.engine.track.chainage import KILOMETRE_M
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.grids import cell_text
from tyaga.pipelines.reading.cells.numerals import Mark, Numeral, mark_at, read_mark, read_numeral
from tyaga.pipelines.reading.cells.spelling import phrase, phrases, words
from tyaga.pipelines.reading.cells.units import METRES, UNITS, Quantity
from tyaga.reports.files.csv_files import FORMULA_SIGNS

REQUIRED: Any = object()
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Context:
    """What the table tells of a cell."""

    unit: str | None = None
    """From the heading. One in the cell itself goes first."""
    decimal_sign: str | None = None


class Kind:
    def read(self, cell: str | float, context: Context) -> Any:
        """The value of a filled cell, or None if it stands for nothing. A ValueError's text follows the cell's."""
        raise NotImplementedError


def clean_text(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


@dataclass(frozen=True)
class Text(Kind):
    line_break: str = " "

    def read(self, cell: str | float, context: Context) -> str | None:
        text = clean_text(cell_text(cell).replace("\n", self.line_break))
        if _CONTROL.search(text):
            raise ValueError(_("holds a control character"))
        # This apostrophe keeps a spreadsheet from running the text as a formula.
        return (text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_SIGNS) else text) or None


@dataclass(frozen=True)
class Choice(Kind):
    options: Mapping[str, str]
    """Each value with its other spellings, the Russian one for the template first."""
    is_open: bool = False
    """Other text is passed on, to be checked against the edition."""

    @cached_property
    def _by_phrase(self) -> dict[str, str]:
        return {each: value for value, others in self.options.items() for each in phrases(value, others)}

    def label(self, value: str) -> str:
        return self.options.get(value, value).split("|")[0]

    def read(self, cell: str | float, context: Context) -> Any:
        if value := self._by_phrase.get(phrase(words(cell_text(cell)))):
            return value
        if self.is_open:
            return Text().read(cell, context)
        names = ", ".join(f"{each} ({self.label(each)})" for each in self.options)
        raise ValueError(_("should be one of: {names}", names=names))


@dataclass(frozen=True)
class Number(Kind):
    quantity: Quantity
    low: float
    high: float
    usual: tuple[float, float] | None = None
    """Outside this, the value draws a warning: it may be in the wrong unit."""
    nothing: str = ""
    """Words that stand for an empty cell, with | between them."""
    dash: float | None = None
    """What a dash stands for."""
    zero_is_nothing: bool = False

    def numeral(self, cell: str | float, context: Context) -> Numeral:
        if isinstance(cell, float):
            if not abs(cell) < 1e300:
                raise ValueError(_("is not a number"))
            # A formula leaves noise past the 15 digits that a spreadsheet shows.
            return Numeral(Decimal(cell_text(cell)), context.unit)
        numeral = read_numeral(clean_text(cell))
        numeral = replace(numeral, unit=numeral.unit or context.unit)
        if numeral.separator and numeral.separator != context.decimal_sign and numeral.unit != "km":
            whole = numeral.value * 1000
            if self.low <= self.quantity.convert(whole, numeral.unit) <= (self.usual or (0, self.high))[1]:
                raise ValueError(
                    _(
                        "may mean {whole:.0f} or {value}; write it as {whole:.0f}, or add a 0 to the fraction",
                        whole=whole,
                        value=numeral.value,
                    )
                )
        return numeral

    def read(self, cell: str | float, context: Context) -> Any:
        if isinstance(cell, str) and cell.casefold() in f"нет|немає|none|{self.nothing}".split("|"):
            return None
        numeral = self.numeral(cell, context)
        value = self.quantity.convert(numeral.value, numeral.unit)
        if value == 0 and self.zero_is_nothing:
            return None
        if value <= 0 < self.low:
            raise ValueError(_("should be greater than 0"))
        if not self.low <= value <= self.high:
            raise ValueError(
                _("should be from {low:.10g} to {high}", low=self.low, high=self.quantity.amount(self.high))
            )
        return value


@dataclass(frozen=True)
class Position(Number):
    """Metres from the start of the profile, or a Mark."""

    quantity: Quantity = METRES
    low: float = 0
    high: float = size_limits.SECTION_M
    is_chainage: bool = False
    """It is always a Mark, and a bare number is a kilometre."""

    def read(self, cell: str | float, context: Context) -> float | Mark | None:
        text = cell_text(cell)
        if mark := read_mark(f"пк {text}" if context.unit == "picket" and text[0].isdigit() else text):
            return mark
        if context.unit == "km and picket" or re.search(r"пк|pk|\d\s*\+", text, re.IGNORECASE):
            raise ValueError(_("is not a place; write it as 1245 км 3 пк, or as 1245 км 3 пк + 40"))
        context = replace(context, unit=context.unit or ("km" if self.is_chainage else None))
        numeral = self.numeral(cell, context)
        if numeral.unit == "km" and 0 <= numeral.value < 100_000:
            return mark_at(numeral.value * KILOMETRE_M)
        if self.is_chainage:
            raise ValueError(_("is not a place; write it as 1245 км 3 пк"))
        position_m: float | None = super().read(cell, context)
        return position_m


@dataclass(frozen=True)
class Whole(Number):
    among: tuple[int, ...] = ()
    """The only values that it may have, if there are few."""

    def read(self, cell: str | float, context: Context) -> int | None:
        if (value := super().read(cell, context)) is None:
            return None
        if self.among and value not in self.among:
            raise ValueError(_("should be one of: {names}", names=", ".join(map(str, self.among))))
        if value != int(value):
            raise ValueError(_("should be a whole number"))
        return int(value)


class Flag(Choice):
    def __init__(self) -> None:
        super().__init__({"yes": "да|есть|так|є|true|истина|істина|1|+", "no": "нет|ні|немає|false|ложь|хибність|0"})

    def read(self, cell: str | float, context: Context) -> bool:
        return bool(super().read(cell, context) == "yes")


@dataclass(frozen=True)
class Column:
    kind: Kind
    spellings: tuple[str, ...]
    note: str
    default: Any
    adds_up: bool
    in_template: bool
    name: str = ""

    @property
    def number(self) -> Number | None:
        return self.kind if isinstance(self.kind, Number) else None

    @property
    def heading(self) -> str:
        """In Russian, with the unit."""
        sign = self.number.quantity.sign if self.number and not isinstance(self.kind, Position) else ""
        return ", ".join(filter(None, (self.spellings[0].split("|")[0], sign)))

    def phrases(self) -> list[str]:
        own = words(self.name)
        return [phrase(own[:-1] if len(own) > 1 and own[-1] in (*UNITS, "c") else own), *phrases(*self.spellings)]


def column(
    kind: Kind,
    ru: str,
    uk: str,
    en: str = "",
    *,
    note: str,
    default: Any = None,
    adds_up: bool = False,
    in_template: bool = True,
) -> Any:
    """Declare a column, as an attribute of a Row.

    `ru`, `uk` and `en` hold its headings without the unit, with | between them; the attribute's own name is one too.
    `note` explains it in the template, in Russian. `adds_up` is for a value that would count twice if its cell were
    merged over two rows.
    """
    return Column(kind, (ru, uk, en), note, default, adds_up, in_template)


ROW_TYPES: dict[str, type["Row"]] = {}
"""The tables that a calculation reads, in the order of their declarations."""


class Row:
    """A subclass declares a table. An instance is one of its rows, in which an empty cell has its column's default."""

    table: ClassVar[str]
    titles: ClassVar[str]
    """Other names of its file or sheet, with | between them, the Russian one for the template first."""
    owner: ClassVar[Literal["section", "consist", "task"]] = "section"
    """The column that names what the row belongs to."""
    in_library: ClassVar[bool] = True
    """False for a table that a command of its own reads."""
    is_required: ClassVar[bool] = False
    one_each: ClassVar[bool] = False
    """Whether an owner has a single row."""
    needs: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Groups of optional columns, of each of which the table must have one."""
    part: ClassVar[str | None] = None
    """The field of Section that holds an engine value for each row."""

    columns: ClassVar[dict[str, Column]]
    by_phrase: ClassVar[dict[str, Column]]

    def __init_subclass__(cls) -> None:
        cls.columns = {name: replace(each, name=name) for name, each in vars(cls).items() if isinstance(each, Column)}
        cls.by_phrase = {}
        for name, each in cls.columns.items():
            setattr(cls, name, each.default)
            for spelling in each.phrases():
                if cls.by_phrase.setdefault(spelling, each) is not each:
                    raise TypeError(f'two columns of {cls.table} are called "{spelling}"')
        if cls.in_library:
            ROW_TYPES[cls.table] = cls

    def __init__(self, values: Mapping[str, Any]) -> None:
        vars(self).update(values)

    def fields_for(self, model: type[BaseModel]) -> dict[str, Any]:
        """The filled cells whose columns are fields of an engine value."""
        fields = model.__pydantic_fields__
        return {name: value for name, value in vars(self).items() if name in fields}
