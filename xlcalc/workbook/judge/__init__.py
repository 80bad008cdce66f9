"""What a calculated workbook concludes."""
