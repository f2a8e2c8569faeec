"""The results site as an asset."""

import dagster as dg

ASSETS: list[dg.AssetsDefinition] = []
