"""How a railway wants its documents to look. It moves no result, so it is kept beside a calculation, not in it."""

from typing import Literal

from pydantic import field_validator

from tyaga.engine.language import Language
from tyaga.engine.values import Value

ForceUnit = Literal["kgf", "kN"]


class Signatory(Value):
    position: str
    name: str = ""


class Letterhead(Value):
    """The `[documents]` table of a library's settings."""

    lang: Language = "ru"
    forces: ForceUnit = "kgf"
    organisation: str = ""
    timetable_year: str = ""
    order: str = ""
    approver: Signatory | None = None
    signatories: tuple[Signatory, ...] = ()
    odd_back: tuple[str, ...] = ()
    """The sections on which odd trains run against the order of the profile."""

    @field_validator("timetable_year", mode="before")
    @classmethod
    def _year_as_text(cls, year: object) -> object:
        """A timetable may span two years, as in "2026/2027", so the year is text; a bare number is taken too."""
        return str(year) if type(year) is int else year


class Look(Letterhead):
    title_block: str = ""
    style: str = ""
    """These two are the text of the library's own template and style sheet."""

    def overridden(self, lang: Language | None, forces: ForceUnit | None) -> "Look":
        return self.replace(lang=lang or self.lang, forces=forces or self.forces)
