"""Lay a template out as a workbook, with XlsxWriter."""

from xlcalc.workbook.write.workbook import Typed, layout, with_charts_of, write_workbook

__all__ = ["Typed", "layout", "with_charts_of", "write_workbook"]
