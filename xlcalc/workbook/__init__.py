"""A template's workbook: declared, written, filled, judged and upgraded."""
