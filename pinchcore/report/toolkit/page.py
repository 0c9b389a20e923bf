"""A sheet that is filled from the top down."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import TYPE_CHECKING, Any, cast

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import quote_sheetname
from openpyxl.utils.units import pixels_to_EMU
from openpyxl.worksheet.hyperlink import Hyperlink

from pinchcore.display.text import printable
from pinchcore.display.units import MONEY, Units
from pinchcore.report.toolkit import cells
from pinchcore.report.toolkit.cells import CellStyle, Column, Row, Tone, Toned, Value, Writer, measure_text
from pinchcore.report.toolkit.charts import AnyChart
from pinchcore.report.toolkit.formulas import find_longest_text, is_live
from pinchcore.report.toolkit.highlights import Highlights
from pinchcore.report.toolkit.layout import LINE, ROW, Layout, Picture, Plan, Table, Text
from pinchcore.report.toolkit.native import NativeCharts
from pinchcore.report.toolkit.paper import LANDSCAPE

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from openpyxl.worksheet.worksheet import Worksheet


WIDEST_HEADER, NARROWEST_CHART = 230, 270  # pixels


class Page:
    def __init__(self, sheet: Worksheet, layout: Layout, units: Units, writer: Writer, native: NativeCharts) -> None:
        self.sheet, self.layout, self.units = sheet, layout, units
        self._writer, self._native = writer, native  # shared by the pages of a book
        self.row = 1  # the next one to fill
        self._block_start: int | None = None
        self._highlights = Highlights()
        self._charts: list[tuple[Any, int, int, float, float]] = []  # with rows, and edges as shares of the width

    def text(self, text: str, tone: Tone = "plain") -> None:
        """A paragraph across the page."""
        self._writer.put(self.sheet.cell(self.row, 1), text, CellStyle(tone))
        self.layout.texts.append(Text(self.row, 1, find_longest_text(text), cells.font_size(tone) / 10))
        self.layout.spans[self.row] = 1
        self.row += 1

    def heading(self, text: str, note: str = "") -> None:
        """It stays on the page of the table, chart or picture that follows."""
        self.gap()
        self._block_start = self.row
        self.text(text, "heading")
        if note:
            self.text(note, "muted")

    @contextmanager
    def keeping_together(self) -> Iterator[None]:
        """What is written inside shares a page, if one can hold it."""
        first = self.row
        yield
        self.layout.blocks.setdefault(first, self.row - 1)

    def bullets(self, lines: Iterable[str]) -> None:
        self._keep_together(self.row)
        for line in lines:
            self.text("•  " + line)

    def links(self, entries: Iterable[tuple[str, str]]) -> None:
        """A row for each sheet: its name, which leads to it, and one short line about it."""
        self._begin_block()
        self.layout.widen(2, 0)
        for name, line in entries:
            self._write_label(self.row, 1, name, CellStyle("link", is_ruled=True), WIDEST_HEADER)
            cell = self.sheet.cell(self.row, 1)
            cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(name)}!A1")
            self._writer.put(self.sheet.cell(self.row, 2), line, CellStyle(is_ruled=True))
            self.layout.heights[self.row] = LINE
            self.layout.spans[self.row] = 2
            self.row += 1
        self._keep_together(self.row - 1)

    def entries(self, entries: Iterable[tuple[str, Sequence[str]]]) -> None:
        """Titles in the first column, each with its paragraphs beside it, which run on to the right edge."""
        self._begin_block()
        self.layout.widen(2, 0)
        for title, paragraphs in entries:
            for index, text in enumerate(paragraphs):
                if index:
                    self._writer.put(self.sheet.cell(self.row, 1), None, CellStyle(is_ruled=True))
                else:
                    self._write_label(self.row, 1, title, CellStyle("strong", is_ruled=True), WIDEST_HEADER)
                self._writer.put(self.sheet.cell(self.row, 2), text, CellStyle(is_ruled=True))
                self.layout.texts.append(Text(self.row, 2, find_longest_text(text)))
                self.layout.spans[self.row] = 2
                self.row += 1
            self._keep_together(self.row - 1)
            self._block_start = self.row
        self._block_start = None

    def hidden_row(self, texts: Sequence[str]) -> None:
        """Directly above the table that follows."""
        self._begin_block()
        for place, text in enumerate(texts, 1):
            self._writer.put(self.sheet.cell(self.row, place), text, CellStyle())
        self.layout.heights[self.row] = 0
        self.row += 1

    def hide_row(self, row: int) -> None:
        self.layout.heights[row] = 0
        self.layout.texts = [text for text in self.layout.texts if text.row != row]

    def table(self, columns: Sequence[Column], rows: Iterable[Row], *, freeze: bool = False) -> None:
        """`freeze` keeps the header in view, which suits a sheet's one long table."""
        rows = list(rows)
        self._begin_block()
        header = self.row
        for place, (column, values) in enumerate(filled := _select_filled_columns(columns, rows), 1):
            title = self.units.titled(column.title, column.quantity)
            self._write_header(header, place, title, bool(column.quantity))
            self._write_values(column, values, ((row, place) for row in range(header + 1, header + 1 + len(rows))))
            if column.hidden:
                self.layout.hidden_columns.add(place)
        self.row = header + 1 + len(rows)
        self._keep_together(self.row - 1)
        self.layout.tables.append(Table(header, self.row - 1, len(filled)))
        if freeze:
            self.sheet.freeze_panes = f"B{header + 1}"

    def sideways(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """The same table turned, so that a few cases stand side by side. The first column becomes the header."""
        self._begin_block()
        for index, (column, values) in enumerate(_select_filled_columns(columns, rows)):
            title = self.units.titled(column.title, column.quantity)
            if index:
                self._write_label(self.row, 1, title, CellStyle(is_ruled=True), WIDEST_HEADER)
                self._write_values(
                    column, values, ((self.row, place) for place in range(2, 2 + len(rows))), is_right=True
                )
            else:
                for place, name in enumerate([title, *values], 1):
                    self._write_header(self.row, place, str(name.value if isinstance(name, Toned) else name), place > 1)
            self.row += 1
        self._keep_together(self.row - 1)

    def charts(self, *charts: AnyChart, across: int = 2, height: int = 400) -> None:
        """Native charts, so many to a row."""
        self.layout.least_width = max(self.layout.least_width, across * NARROWEST_CHART * bool(charts))
        for start in range(0, len(charts), across):
            self._begin_block()
            first = self._reserve_rows(height)
            for index, chart in enumerate(charts[start : start + across]):
                native = self._native.build(chart, LANDSCAPE.width / across)
                self._charts.append((native, first, self.row - 1, index / across, (index + 1) / across - 0.008))

    def picture(self, figure: Figure, scale: float = 1.0) -> None:
        """A matplotlib figure, which shrinks to fit the page. Make it and call this inside `drawing()`."""
        from openpyxl.drawing.image import Image

        from pinchcore.report.toolkit.drawing import PIXELS_PER_INCH, render_figure

        width, height = (scale * inches * PIXELS_PER_INCH for inches in figure.get_size_inches())
        self.place_picture(width, height, Image(BytesIO(render_figure(figure))))

    def place_picture(self, width: float, height: float, image: Any = None) -> None:
        """Without the image, it only tries how a picture of that size would lie."""
        self._begin_block()
        self.layout.pictures.append(Picture(range(self._reserve_rows(height), self.row), width, height, image))

    def finish(self) -> None:
        self._highlights.apply(self.sheet)
        plan = self.layout.apply(self.sheet, self.row - 1)
        for chart, row, last_row, left, right in self._charts:
            chart.anchor = TwoCellAnchor(
                _from=self._place_marker(plan, left, row, 4), to=self._place_marker(plan, right, last_row, ROW - 4)
            )
            self.sheet.add_chart(chart)

    def _place_marker(self, plan: Plan, share: float, row: int, down: float) -> AnchorMarker:
        """A point at a share of the page's width."""
        left = share * plan.width
        for column in sorted(plan.widths.keys() - self.layout.hidden_columns):
            if left < plan.widths[column]:
                break
            left -= plan.widths[column]
        return AnchorMarker(column - 1, pixels_to_EMU(left), row - 1, pixels_to_EMU(down))

    def gap(self) -> None:
        if self.row - 1 not in self.layout.gaps:
            self.layout.heights[self.row] = ROW / 2
            self.layout.gaps.add(self.row)
            self.row += 1

    def _begin_block(self) -> None:
        if self._block_start is None:
            self.gap()
            self._block_start = self.row

    def _keep_together(self, last_row: int) -> None:
        self.layout.blocks[self._block_start or self.row] = last_row
        self._block_start = None

    def _reserve_rows(self, height: float) -> int:
        first, self.row = self.row, self.row + math.ceil(height / ROW)
        self._keep_together(self.row - 1)
        return first

    def _write_header(self, row: int, place: int, title: str, is_right: bool) -> None:
        self._writer.put(self.sheet.cell(row, place), title, CellStyle("header", "", is_right, True))
        name, bracket, unit = printable(title).partition(" (")
        longest = max(map(measure_text, (*name.split(" "), bracket.strip() + unit)))
        self.layout.widen(place, min(1.08 * max(longest, measure_text(name) / 2), WIDEST_HEADER))
        self.layout.texts.append(Text(row, place, printable(title), 1.05))

    def _write_label(self, row: int, place: int, text: str, look: CellStyle, widest: int) -> None:
        self._writer.put(self.sheet.cell(row, place), text, look)
        self._fit_label(row, place, text, look, widest)

    def _fit_label(self, row: int, place: int, text: str, look: CellStyle, widest: int) -> None:
        text, scale = find_longest_text(text), 1.0 if look.tone == "plain" else 1.05
        self.layout.texts.append(Text(row, place, text, scale, min(1.05 * scale * measure_text(text), widest)))

    def _write_values(
        self, column: Column, values: Sequence[Value], places: Iterable[tuple[int, int]], *, is_right: bool = False
    ) -> None:
        quantity, unit, put = column.quantity, self.units.of(column.quantity or "number"), self._writer.put
        toned = [value if isinstance(value, Toned) else Toned(value) for value in values]
        shown = [
            None if each.value is None or isinstance(each.value, str) else unit(float(each.value)) for each in toned
        ]
        usual = cells.count_column_decimals(quantity, [value for value in shown if value is not None])
        largest = max((abs(value) for value in shown if value and math.isfinite(value)), default=0.0)
        for each, number, (row, place) in zip(toned, shown, places, strict=True):
            is_editable = column.editable if each.editable is None else each.editable
            style = is_right or bool(quantity), True, is_editable
            if column.hidden:
                if each.value:
                    put(self.sheet.cell(row, place), each.value, CellStyle())
            elif number is None and is_live(each.value):  # an edit may turn it into a number
                form = cells.choose_number_format(usual) + cells.RIGHT_MARGIN if quantity else ""
                put(self.sheet.cell(row, place), each.value, look := CellStyle(each.tone, form, *style), unit)
                self._fit_label(row, place, cast(str, each.value), look, column.widest)
            elif (number is None and each.value) or not math.isfinite(number or 0.0):
                text = each.value if isinstance(each.value, str) else cells.UNBOUNDED
                self._write_label(row, place, text, CellStyle(each.tone, "", *style), column.widest)
            else:
                decimals = cells.count_cell_decimals(quantity, usual, number or 0.0)
                is_typed = quantity == "as typed" and math.isclose(float(f"{number or 0:.7g}"), number or 0)
                form = (
                    "General" if is_typed else cells.choose_number_format(decimals)
                )  # a converted price has endless digits
                if quantity in MONEY and not is_editable:
                    form = cells.choose_money_format(number or 0.0, largest)
                look = CellStyle(each.tone, f"{form}{cells.RIGHT_MARGIN}" if quantity else "", *style)
                put(self.sheet.cell(row, place), None if number is None else each.value, look, unit)
                live_money = (number or 0.0) if quantity in MONEY and is_live(each.value) else 0.0
                self._highlights.add(
                    self.sheet.cell(row, place).coordinate, live_money, warns_of_loss=column.warns_of_loss
                )
                self.layout.widen(place, 80 if quantity == "as typed" else 7 * len(f"{number or 0:,.{decimals}f}"))


def _select_filled_columns(columns: Sequence[Column], rows: Sequence[Row]) -> list[tuple[Column, Sequence[Value]]]:
    by_column = list(zip(*rows, strict=True)) or [()] * len(columns)
    return [
        (column, values)
        for column, values in zip(columns, by_column, strict=True)
        if not column.optional or any((v.value if isinstance(v, Toned) else v) not in (None, "") for v in values)
    ]
