"""Norm tables, the audit of trips, and driving cards, as files."""
