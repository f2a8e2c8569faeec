"""The sheet of one task."""
