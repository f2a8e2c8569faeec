"""A library's say in how documents look: its settings, and its own title block and styles."""

from pathlib import Path

from tyaga.engine.language.messages import _, message_of
from tyaga.models.schema.looks import Look
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings, Place, UnreadableError
from tyaga.pipelines.reading.files.decoding import decode, first_page, read_bytes
from tyaga.pipelines.reading.settings.file import SETTINGS_FILE, Settings

_FOLDER = "documents"
_FIELDS = {"title_block.html": "title_block", "style.css": "style"}


def look_files(folder: Path) -> list[Path]:
    """In whatever case they are named, as Windows would find them."""
    folders = [path for path in folder.glob("*") if path.name.lower() == _FOLDER]
    return sorted(path for own in folders for path in own.glob("*") if path.name.lower() in _FIELDS and path.is_file())


def _text(path: Path, file: str, findings: Findings) -> str:
    try:
        return decode(read_bytes(path, size_limits.DOCUMENT_BYTES), first_page(Place(file), findings)).rstrip()
    except UnreadableError as error:
        findings.fault(Place(file), message_of(error))
        return ""


def read_look(folder: Path, settings: Settings, findings: Findings) -> Look:
    look = Look(**dict(settings.documents))
    for path in look_files(folder):
        # Checking needs the printer, which a library without these files is spared loading.
        from tyaga.reports.printing.look_faults import style_flaws, title_block_flaws

        file, field = path.relative_to(folder).as_posix(), _FIELDS[path.name.lower()]
        look = look.replace(**{field: _text(path, file, findings)})
        for line, cause in dict.fromkeys(style_flaws(look) if field == "style" else title_block_flaws(look)):
            findings.fault(Place(file, column=_("line {line}", line=line) if line else None), cause)
    return look


def check_odd_sections(look: Look, sections: Names | None, findings: Findings) -> None:
    """A misspelt name would swap the odd and the even times of its section in the appendix."""
    for name in look.odd_back:
        if sections and name not in sections.known:
            cause = _('there is no section "{name}"; {hint}', name=name, hint=findings.hint(name, sections.known))
            findings.fault(Place(SETTINGS_FILE, column="documents.odd_back"), cause)
