"""Lay a template out as a workbook, with XlsxWriter."""

from xlcalc.templates.writer.workbook import write_workbook

__all__ = ["write_workbook"]
