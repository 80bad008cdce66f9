"""Copies of a workbook for computers that lack xlcalc: values only, or with the functions inside."""
