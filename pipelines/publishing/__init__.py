"""Keeping the output folder in line with one calculation: its tables, sheets, appendix, notes and site."""
