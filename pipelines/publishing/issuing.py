"""Issuing a PDF: the one way by which a document reaches the output folder.

A document is registered before it is written, so no interruption leaves one that the database does not know.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from tyaga.models.schema.looks import Look
from tyaga.models.schema.records import Calculation, Entry
from tyaga.models.store import issued
from tyaga.models.store.issued import Document
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.printing.look import rendered

_Contents = TypeVar("_Contents")

_SHEETS_PER_WORKER = 4
"""Fewer do not repay the start of a process."""
_SHEETS_PER_TRANSACTION = 20


def _issue_batch(workspace: Workspace, batch: Sequence[tuple[Document, bytes]]) -> None:
    with workspace.database.transaction() as connection:
        issued.register(connection, batch)
    for document, pdf in batch:
        with workspace.output.writing(document.name, document.key) as path:
            path.write_bytes(pdf)


def issue(
    workspace: Workspace,
    name: str,
    key: str,
    pdf: bytes,
    calculation: Calculation | None = None,
    entries: Sequence[Entry] = (),
) -> None:
    """Write a document that shows the results of these cases of a calculation."""
    _issue_batch(workspace, [(Document(name, key, calculation, entries), pdf)])


def render_and_issue(
    workspace: Workspace,
    label: str,
    documents: Sequence[Document],
    renderer: Callable[[_Contents], bytes],
    look: Look,
    contents: Iterable[_Contents],
) -> None:
    """Render documents on the run's workers, each from its contents, and issue them in batches."""
    jobs = ((renderer, look, each) for each in contents)
    pdfs = workspace.in_order(rendered, jobs, len(documents) // _SHEETS_PER_WORKER)
    workspace.output.announce(document.name for document in documents)
    workspace.progress(label, 0, len(documents))
    batch: list[tuple[Document, bytes]] = []
    for done, pair in enumerate(zip(documents, pdfs, strict=True), 1):
        batch.append(pair)
        if len(batch) == _SHEETS_PER_TRANSACTION or done == len(documents):
            _issue_batch(workspace, batch)
            batch = []
        workspace.progress(label, done, len(documents))


def reconcile_documents(workspace: Workspace, folder: str, keys: Mapping[str, str]) -> tuple[list[str], int]:
    """As the outbox's `reconcile`. A PDF that this database did not issue, as after a restore, is to be made too."""
    lacking, removed = workspace.output.reconcile(folder, keys)
    wanted = set(lacking)
    if workspace.options.sheets and (kept := [name for name in keys if name.endswith(".pdf") and name not in wanted]):
        checksums = {name: workspace.output.checksum(name) for name in kept}
        with workspace.database.transaction() as connection:
            known = issued.registered(connection, checksums.values())
        wanted |= {name for name, checksum in checksums.items() if checksum not in known}
    return [name for name in keys if name in wanted], removed
