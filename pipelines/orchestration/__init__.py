"""Dagster's assets, checks, schedule and sensor, and running them in this process or as a service."""
