"""The account of what changed between two calculations."""
