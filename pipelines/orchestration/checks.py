"""The asset checks. One that fails is a result for an engineer to read, and stops nothing."""

from collections.abc import Sequence

import dagster as dg

from tyaga.engine.language import _, language
from tyaga.models.history.comparison import compare
from tyaga.models.schema.records import case_label
from tyaga.models.store import counts
from tyaga.models.store.calculations import approvals
from tyaga.pipelines.orchestration import assets
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.runtime.workspace import Workspace

_LISTED = 50


def _verdict(
    offenders: Sequence[str], severity: dg.AssetCheckSeverity = dg.AssetCheckSeverity.ERROR
) -> dg.AssetCheckResult:
    # JSON rather than Markdown, so that users' names stay text in the UI.
    metadata = {
        "count": dg.MetadataValue.int(len(offenders)),
        "first": dg.MetadataValue.json(list(offenders[:_LISTED])),
    }
    return dg.AssetCheckResult(passed=not offenders, severity=severity, metadata=metadata)


@dg.asset_check(asset=assets.library)
def input_is_sound(workspace: dg.ResourceParam[Workspace], library: str) -> dg.AssetCheckResult:
    """No fault in the files was passed over to keep going."""
    return _verdict(workspace.report.faults or [refusal.message for refusal in workspace.plan(library)[1].refusals])


@dg.asset_check(asset="runs")
def tasks_computed(workspace: dg.ResourceParam[Workspace], runs: str) -> dg.AssetCheckResult:
    """Every task was computed: none was refused, stalls, runs away or lacks a norm."""
    refusals = workspace.plan(runs)[1].refusals
    with workspace.database.transaction() as connection:
        failures = counts.failures(connection, runs)
    # A refusal is stored in English. In another language its fault has just been shown, and is not repeated.
    unsound = _("it is set aside, as its input has faults")
    causes = [
        (case_label(each.task, each.direction), each.message if language() == "en" else unsound) for each in refusals
    ]
    workspace.report.failures = [
        *(_("Task {task}: {cause}", task=task, cause=cause) for task, cause in causes),
        *failures,
    ]
    return _verdict(workspace.report.failures)


@dg.asset_check(asset="heating_checks")
def motors_within_limit(workspace: dg.ResourceParam[Workspace], heating_checks: str) -> dg.AssetCheckResult:
    """No task fails the heating check."""
    with workspace.database.transaction() as connection:
        workspace.report.overheated = counts.overheated(connection, heating_checks)
    return _verdict(workspace.report.overheated)


@dg.asset_check(asset=assets.calculation)
def norms_steady(workspace: dg.ResourceParam[Workspace], calculation: str) -> dg.AssetCheckResult:
    """No norm moved by more than the settings' moved_share from the calculation in force, or else the one before."""
    number = int(calculation)
    with workspace.database.transaction() as connection:
        base = next((known for known, approval in approvals(connection).items() if approval.in_force), number - 1)
    if base in (0, number):
        return _verdict([])
    share = read_settings(workspace.options.library, Findings()).moved_share
    changes = compare(workspace.database, workspace.calculation(base), workspace.calculation(number)).changes
    moved = [
        f"{each.place}: {each.figure} moved {each.share:+.1%} from calculation {base}"
        for each in changes
        if each.exceeds(share)
    ]
    return _verdict(moved, dg.AssetCheckSeverity.WARN)


CHECKS = [input_is_sound, tasks_computed, motors_within_limit, norms_steady]
