"""The stages share a step, and yet each is an asset that can be materialized alone."""

import dagster as dg
import pytest

from tyaga.models.errors import StoreRefusedError
from tyaga.pipelines.computing.stages import STAGES
from tyaga.pipelines.orchestration import assets, output_assets
from tyaga.pipelines.orchestration.io_manager import KeyIOManager
from tyaga.pipelines.runtime.workspace import Options, Workspace


@pytest.fixture
def materialize(library):
    with dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:

        def selected(*names):
            with Workspace(Options(library.path, library.out, sheets=False)) as workspace:
                result = dg.materialize(
                    [*assets.COMPUTING, output_assets.result_tables],
                    selection=list(names),
                    instance=instance,
                    resources={
                        "workspace": dg.ResourceDefinition.hardcoded_resource(workspace),
                        "io_manager": KeyIOManager(),
                    },
                )
            return [event.asset_key.to_user_string() for event in result.get_asset_materialization_events()]

        yield selected


def test_one_asset_after_another_gives_the_tables_of_a_whole_run(library, materialize, tmp_path):
    for name in ("library", *STAGES):
        assert materialize(name) == [name]
    materialize("calculation", "result_tables")
    by_steps, library.out = library.tables(), tmp_path / "whole"
    library.run()
    assert by_steps == library.tables()


def test_a_stage_is_refused_while_the_one_before_it_is_out_of_date(library, materialize):
    materialize("library", *STAGES)
    library.edit("sections.csv", "flat,70", "flat,60")
    with pytest.raises(StoreRefusedError, match="materialize those first"):
        materialize("library", "runs")
