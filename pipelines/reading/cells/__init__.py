"""Cells, and the names, numbers, units and dates that people type into them."""
