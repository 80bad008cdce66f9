"""A workbook's file: its zip archive and its XML, read and edited."""
