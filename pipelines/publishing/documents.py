"""What the commands that work from the database write: all documents of a calculation, and the account of a change."""

from tyaga.models.history.comparison import Comparison
from tyaga.models.schema.records import Calculation
from tyaga.pipelines.publishing.appendix import publish_appendix
from tyaga.pipelines.publishing.issuing import issue
from tyaga.pipelines.publishing.sheet_sets import SHEET_SETS, TASK_SHEETS, publish_set
from tyaga.pipelines.publishing.site import publish_site
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.printing.look import looking


def publish_sheets(workspace: Workspace, calculation: Calculation) -> int:
    """Render every sheet of a calculation under its own number. Returns how many are sheets of tasks."""
    published = {kind: publish_set(workspace, calculation, kind, renumber=True) for kind in SHEET_SETS}
    publish_appendix(workspace, calculation)
    publish_site(workspace, calculation)
    return published[TASK_SHEETS].rendered


def publish_changes(workspace: Workspace, comparison: Comparison, *, proposed: bool = False) -> list[str]:
    """Write the account of a change, and return the names of its files."""
    from tyaga.reports.change_sheet.sheet import change_sheet_pdf, write_changes_csv

    stem = "proposed" if proposed or comparison.old is None else f"{comparison.old.number}-{comparison.new.number}"
    table, sheet = f"changes/{stem}.csv", f"changes/{stem}.pdf"
    output = workspace.output
    (output.folder / sheet).unlink(missing_ok=True)
    with output.writing(table, stem) as path:
        write_changes_csv(path, comparison)
    if not workspace.options.sheets:
        return [table]
    with looking(workspace.look(None if proposed else comparison.new.number)):
        pdf = change_sheet_pdf(comparison, proposed=proposed)
    if proposed:
        # A dry run stores nothing, not even in the register.
        with output.writing(sheet, stem) as path:
            path.write_bytes(pdf)
    else:
        issue(workspace, sheet, stem, pdf)
    return [table, sheet]
