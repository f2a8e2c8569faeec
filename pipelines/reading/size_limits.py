"""How large a library may be. Each figure is far above a real network's, and past it the input is refused at once."""

MB = 2**20

FILES = 50_000
FOLDER_DEPTH = 16
FILE_BYTES = 64 * MB
UNPACKED_BYTES = 512 * MB
"""Of a workbook, which is an archive."""
ROWS = 1_048_576
"""Of one table: all that a spreadsheet holds."""
COLUMNS = 256
CELLS = 20_000_000
"""Of one sheet, counted over the rectangle that holds its values."""
CELL_CHARACTERS = 2000
DOCUMENT_BYTES = 2 * MB
"""Of a TOML file."""
PATH_BYTES = 8 * MB
"""Of a file of running paths."""
NESTING = 32
"""Of tables and lists in a TOML file."""
SECTION_M = 3_000_000
SECTION_ELEMENTS = 50_000
CHAINAGE_ROWS = 500
"""Of one section."""
TRIPS_BYTES = 256 * MB
"""Of one file of trips: some two million of them."""
