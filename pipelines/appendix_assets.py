"""The timetable appendix as an asset."""

import dagster as dg

ASSETS: list[dg.AssetsDefinition] = []
