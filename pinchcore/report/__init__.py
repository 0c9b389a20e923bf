"""The workbook and its figures."""
