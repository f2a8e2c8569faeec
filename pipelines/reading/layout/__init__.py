"""A table as people lay it out: its columns, its headings, and what stands around its rows."""
