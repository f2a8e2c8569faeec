"""Issuing a PDF: the one way by which a document reaches the output folder."""

from collections.abc import Sequence

from tyaga.models.records import Calculation, Entry
from tyaga.pipelines.workspace import Workspace


def issue(
    workspace: Workspace,
    name: str,
    key: str,
    pdf: bytes,
    calculation: Calculation | None = None,
    entries: Sequence[Entry] = (),
) -> None:
    """Write a document that shows the results of these cases of a calculation."""
    with workspace.outbox.writing(name, key) as path:
        path.write_bytes(pdf)
