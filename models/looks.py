"""How a railway wants its documents to look. It moves no result, so it is kept beside a calculation, not in it."""

from typing import Literal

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


class Look(Letterhead):
    title_block: str = ""
    style: str = ""
    """These two are the text of the library's own template and style sheet."""

    def overridden(self, lang: Language | None, forces: ForceUnit | None) -> "Look":
        return self.replace(lang=lang or self.lang, forces=forces or self.forces)
