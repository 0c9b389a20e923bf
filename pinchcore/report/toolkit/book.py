"""A workbook of pages."""

import re
from pathlib import Path
from typing import BinaryIO

from openpyxl import Workbook

from pinchcore.display.text import make_unique, printable
from pinchcore.display.units import Units
from pinchcore.report.toolkit.cells import Writer
from pinchcore.report.toolkit.formulas import find_node
from pinchcore.report.toolkit.highlights import add_alarm
from pinchcore.report.toolkit.layout import Layout
from pinchcore.report.toolkit.native import NativeCharts
from pinchcore.report.toolkit.page import Page
from pinchcore.report.toolkit.paper import PORTRAIT
from pinchcore.report.toolkit.saving import save_with_formulas
from pinchcore.report.toolkit.workings import SHEET, Workings


class Book:
    def __init__(self, units: Units) -> None:
        self.units, self.writer, self._workbook = units, Writer(), Workbook()
        self._workbook.properties.creator = None
        self._points = self._workbook.worksheets[0]
        self._points.title, self._points.sheet_state = "Chart data", "hidden"
        self._points.column_dimensions["A"].width = self._points.column_dimensions["B"].width = 30
        self.native = NativeCharts(self._points, self.writer, units)
        sheet = self._workbook.create_sheet(SHEET)
        sheet.sheet_state, self.workings = "hidden", Workings(sheet, self.writer)
        for column, width in zip("ABC", (60, 20, 40), strict=True):
            sheet.column_dimensions[column].width = width
        self._pages: list[Page] = []

    def page(self, name: str, title: str, note: str = "", *, portrait: bool = False) -> Page:
        """A new sheet after the others, with its title and a line about it."""
        name = make_unique(re.sub(r"[][:*?/\\']", "_", printable(name))[:26], self._workbook.sheetnames)
        sheet = self._workbook.create_sheet(name, len(self._pages))
        sheet.sheet_view.showGridLines = False
        layout = Layout((PORTRAIT,)) if portrait else Layout()
        page = Page(sheet, layout, self.units, self.writer, self.native)
        self._pages.append(page)
        page.text(title, "title")
        if note:
            page.text(note, "muted")
        return page

    def list_visible_sheets(self) -> list[tuple[str, str]]:
        """The name and the title of each."""
        sheets = [page.sheet for page in self._pages if page.sheet.sheet_state == "visible"]
        return [(sheet.title, str(sheet["A1"].value)) for sheet in sheets]

    def set_alarm(self, faults: float, text: str) -> None:
        """Each sheet so far shows the text for as long as that named figure is above zero."""
        self.workings.keep(faults)
        for page in self._pages:
            add_alarm(page.sheet, find_node(faults).name, text)

    def save(self, path: Path | BinaryIO) -> None:
        for page in self._pages:
            page.finish()
            if page.sheet.sheet_state != "visible":
                page.sheet.print_area = None  # LibreOffice prints a hidden sheet that has one
        self._points.sheet_view.tabSelected, self._pages[0].sheet.sheet_view.tabSelected = False, True
        save_with_formulas(self._workbook, self.workings.write_formulas(), path)
