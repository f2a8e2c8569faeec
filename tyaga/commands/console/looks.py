"""The look of a document that a command renders with no calculation behind it."""

from pathlib import Path

from tyaga.engine.language import Language
from tyaga.models.schema.looks import ForceUnit, Look
from tyaga.pipelines.reading.faults import Findings, LibraryError
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.reading.settings.looks import read_look


def chosen_look(library: Path | None, lang: Language | None, forces: ForceUnit | None) -> Look:
    """That of the library, if there is one, with what the command line puts in its place."""
    findings = Findings()
    look = read_look(library, read_settings(library, findings), findings) if library else Look()
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    return look.overridden(lang, forces)
