"""Writing CSV files, and keeping track of the files in the output folder."""
