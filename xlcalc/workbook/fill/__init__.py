"""Put the engineer's data into a workbook."""
