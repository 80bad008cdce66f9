"""Size every pile of a plant by the `tracker` workbook's own calculation, and gather the piles into types."""
