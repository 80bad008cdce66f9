"""Sizes past which xlcalc refuses, so that a damaged or huge file cannot exhaust the machine."""

FILE_BYTES = 128 * 2**20
UNPACKED_BYTES = 256 * 2**20
WORKBOOK_CELLS = 2_000_000
ARRAY_CELLS = 1_100_000
FORMULA_NESTING = 64
CELL_TEXT = 32_767
TABLE_BYTES = 128 * 2**20
TABLE_ROWS = 1_000_000
SOIL_LAYERS = 200
BEAM_SPANS = 200
