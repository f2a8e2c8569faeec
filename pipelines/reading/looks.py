"""A library's say in how documents look: its settings, and its own title block and styles."""

from pathlib import Path

from tyaga.models.looks import Look
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.settings import Settings


def read_look(folder: Path, settings: Settings, findings: Findings) -> Look:
    return Look(**dict(settings.documents))
