"""The report as a Word file, with real styles, fields and equations."""

from xlcalc.report.word.writer import as_word

__all__ = ["as_word"]
