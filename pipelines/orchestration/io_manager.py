"""How one asset tells the next what to work on: by a short key, while the data itself stays in the database."""

import dagster as dg

_METADATA_KEY = "tyaga/key"


class KeyIOManager(dg.IOManager):
    """Keeps each asset's key for the run. An asset materialized alone takes its upstream's last recorded key."""

    def __init__(self) -> None:
        self._keys: dict[tuple[str, dg.AssetKey], str] = {}

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        if isinstance(obj, str):
            self._keys[context.run_id, context.asset_key] = obj
            context.add_output_metadata({_METADATA_KEY: obj})

    def load_input(self, context: dg.InputContext) -> str:
        if key := self._keys.get((context.step_context.run_id, context.asset_key)):
            return key
        event = context.instance.get_latest_materialization_event(context.asset_key)
        if event is None or event.asset_materialization is None:
            raise dg.Failure(f"materialize `{context.asset_key.to_user_string()}` first")
        return str(event.asset_materialization.metadata[_METADATA_KEY].value)
