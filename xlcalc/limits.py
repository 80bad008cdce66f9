"""Sizes past which xlcalc refuses, so that a damaged or huge file cannot exhaust the machine."""

UNPACKED_BYTES = 256 * 2**20
WORKBOOK_CELLS = 2_000_000
ARRAY_CELLS = 1_100_000
TABLE_BYTES = 128 * 2**20
TABLE_ROWS = 1_000_000
SOIL_LAYERS = 200
BEAM_SPANS = 200
