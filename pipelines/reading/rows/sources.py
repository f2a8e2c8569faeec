"""Finding a library's tables among its files and sheets."""

import difflib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

from tyaga.engine.language.messages import _, message_of
from tyaga.engine.values.garbage_collection import collecting_after
from tyaga.pipelines.reading.cells.grids import Grid, cell_text, read_csv
from tyaga.pipelines.reading.cells.numerals import decimal_sign
from tyaga.pipelines.reading.cells.spelling import phrase, phrases, words
from tyaga.pipelines.reading.faults import Findings, Place, UnreadableError
from tyaga.pipelines.reading.files.decoding import decode, encodings, first_page, read_bytes
from tyaga.pipelines.reading.files.workbooks import Sheet, damage_as_unreadable, is_workbook, workbook_sheets
from tyaga.pipelines.reading.layout.columns import Row, clean_text
from tyaga.pipelines.reading.layout.headings import headings_in
from tyaga.pipelines.reading.layout.packed_rows import PackedRows, bundled
from tyaga.pipelines.reading.layout.table import Table, lay_out
from tyaga.pipelines.reading.rows import ROW_TYPES, SectionRow
from tyaga.pipelines.reading.rows.trips import names_trips

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
TABLE_SUFFIXES = (*_TEXT_SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods")
_BY_TITLE = {title: kind for kind in ROW_TYPES.values() for title in phrases(kind.table, kind.titles)}
_UNUSED = _(
    "is not used: tables are CSV files or sheets named {names}, trips, or so in Russian or Ukrainian",
    names=", ".join(ROW_TYPES),
)


@dataclass(frozen=True)
class Source:
    kind: type[Row]
    table: Table
    decimal_sign: str | None
    """Where the kind of file, or all its numbers, settle it."""
    section: str | None
    """For a table with no section column: the one that its sheet, workbook or folder is named after."""
    packs: Sequence[PackedRows] = ()
    """The rows of a table that describes the parts of sections. The table itself then has none."""


def agreed_sign(kind: type[Row], table: Table) -> str | None:
    """The decimal sign that the table's numbers use, if they agree."""
    numeric = [name for name in table.units if kind.columns[name].number]
    texts = set().union(*map(table.column, numeric))
    signs = {decimal_sign(text) for text in texts if isinstance(text, str)} - {None}
    return signs.pop() if len(signs) == 1 else None


@dataclass
class Sources:
    tables: list[Source] = field(default_factory=list)
    unread: list[tuple[Place, str, str | None]] = field(default_factory=list)
    """What could not be read, why, and the section that it may be named after."""


def _title(name: str) -> str:
    """Without the number that keeps files in order."""
    parts = words(name)
    return phrase(parts[1:] if parts and parts[0].isdigit() else parts)


def holds_trips(folder: Path, path: Path) -> bool:
    """Whether a whole file does, by its name or that of a folder above it."""
    return any(map(names_trips, path.relative_to(folder).with_suffix("").parts))


class _Finder:
    def __init__(self, folder: Path, files: Sequence[Path], findings: Findings) -> None:
        self.folder, self.files, self.findings = folder, files, findings
        self.found = Sources()
        self.unused: list[tuple[Place, str]] = []

    @cached_property
    def code_pages(self) -> set[str]:
        """Those that the library's other files are surely in."""
        pages: set[str] = set()
        for path in self.files:
            with suppress(UnreadableError):
                is_table = path.suffix.lower() in _TEXT_SUFFIXES and _title(path.stem) in _BY_TITLE
                if is_table and len(possible := encodings(read_bytes(path))) == 1:
                    pages.update(possible)
        return pages

    def choose_page(self, place: Place, possible: list[str]) -> str:
        if len(likely := [page for page in possible if page in self.code_pages]) == 1:
            return likely[0]
        return first_page(place, self.findings)(possible)

    def add(self, kind: type[Row], grid: Grid, place: Place, section: str | None) -> Table | None:
        if not grid.lines:
            if grid.delimiter:
                raise UnreadableError(_("is empty"))
            return None
        section = section if kind.owner == "section" else None
        table = lay_out(kind, grid, place, self.findings, owner_is_implied=section is not None)
        implied = None if "section" in table.units else section
        sign, packs = "." if grid.delimiter == "," else agreed_sign(kind, table), []
        if kind.owner == "section" and kind is not SectionRow:
            packs, table.lines = list(bundled(table.names, table.lines, table.column("section"))), []
        self.found.tables.append(Source(kind, table, sign, implied, packs))
        return table

    def read_file(self, path: Path) -> None:
        place, name = Place(path.relative_to(self.folder).as_posix()), clean_text(path.stem)
        kind, suffix = _BY_TITLE.get(_title(name)), path.suffix.lower()
        if suffix not in TABLE_SUFFIXES or (suffix in _TEXT_SUFFIXES and kind is None):
            if suffix != ".md":
                self.unused.append((place, name if suffix in TABLE_SUFFIXES else ""))
            return
        in_folder = clean_text(path.parent.name) if path.parent != self.folder else None
        try:
            data = read_bytes(path)
            if kind and suffix in _TEXT_SUFFIXES and not is_workbook(data):
                text = decode(data, partial(self.choose_page, place))
                self.add(kind, read_csv(text, partial(headings_in, kind)), place, in_folder)
                return
            with damage_as_unreadable():
                sheets = workbook_sheets(data)
        except UnreadableError as error:
            self.found.unread.append((place, message_of(error), None if kind else name))
            return
        self.read_workbook(place, sheets, kind, in_folder if kind else name)

    def read_workbook(self, book: Place, sheets: list[Sheet], named: type[Row] | None, section: str | None) -> None:
        """A sheet is the table that it is named after, or else the one that its workbook is."""
        if not (sheets := [sheet for sheet in sheets if not names_trips(sheet.name)]):
            return
        kinds = {sheet.name: _BY_TITLE.get(_title(sheet.name)) for sheet in sheets}
        is_one_table = named is not None and not any(kinds.values())
        if not (is_one_table or any(kinds.values())):
            self.unused += [(book, Path(book.file).stem)]
            self.unused += [(book.sheet(sheet.name), sheet.name) for sheet in sheets]
            return
        for sheet in sorted(sheets, key=lambda sheet: kinds[sheet.name] is not SectionRow):
            place, kind = book.sheet(sheet.name), named if is_one_table else kinds[sheet.name]
            if sheet.name.startswith("#"):
                continue
            if kind is None:
                self.unused.append((place, sheet.name))
            elif sheet.hidden:
                self.findings.warn(place, _("is hidden, so it is not used"))
            else:
                own = clean_text(sheet.name) if is_one_table and (len(sheets) > 1 or not section) else section
                table = self.read_sheet(kind, sheet, place, own)
                # A workbook that describes one section is that section's, whatever its file is called.
                if table and kind is SectionRow and "section" in table.units:
                    code = table.rows()[0][1].get("section") if len(table.lines) == 1 else None
                    section = None if code is None else clean_text(cell_text(code))

    def read_sheet(self, kind: type[Row], sheet: Sheet, place: Place, section: str | None) -> Table | None:
        try:
            with damage_as_unreadable():
                grid = sheet.grid()
            return self.add(kind, grid, place, section)
        except UnreadableError as error:
            self.found.unread.append((place, message_of(error), section if kind.owner == "section" else None))
            return None

    def report_unused(self) -> None:
        """A misspelt name of a table that is nowhere else would change results, so a warning is not enough."""
        present = {source.kind for source in self.found.tables}
        absent = [title for title, kind in _BY_TITLE.items() if kind not in present]
        for place, name in self.unused:
            if near := difflib.get_close_matches(_title(name), absent, 1, 0.8):
                kind = _BY_TITLE[near[0]]
                meant = f'"{kind.table}" ({kind.titles.split("|")[0]})'
                self.findings.fault(
                    place, _("is not a table's name; did you mean {meant}? If not, name it otherwise", meant=meant)
                )
            else:
                self.findings.warn(place, _UNUSED)


def find_tables(folder: Path, files: Sequence[Path], findings: Findings) -> Sources:
    finder = _Finder(folder, files, findings)
    for path in files:
        if not (path.suffix.lower() in TABLE_SUFFIXES and holds_trips(folder, path)):
            # A table is millions of objects with no cycle among them, which live until it has been put away.
            with collecting_after(0):
                finder.read_file(path)
    finder.report_unused()
    return finder.found
