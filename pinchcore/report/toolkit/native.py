"""Charts that the spreadsheet program draws itself."""

import math
from collections.abc import Iterable
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.worksheet.worksheet import Worksheet

from pinchcore.display.text import printable
from pinchcore.display.units import Units
from pinchcore.report.toolkit import colours
from pinchcore.report.toolkit.cells import CellStyle, Writer, choose_number_format
from pinchcore.report.toolkit.charts import LINE_POINTS, AnyChart, Axis, Bars, Chart, shorten_text
from pinchcore.report.toolkit.formulas import is_live

EMU_PER_POINT = 12_700


class NativeCharts:
    """Makes charts, and keeps their points on one sheet.

    Each chart also holds a copy of its points, since a viewer that does not calculate draws from that copy alone.
    """

    def __init__(self, sheet: Worksheet, writer: Writer, units: Units) -> None:
        self._sheet, self._writer, self._units = sheet, writer, units
        self._next_row = 1

    def build(self, chart: AnyChart, width: float) -> Any:
        native = self._build_bars(chart) if isinstance(chart, Bars) else self._build_lines(chart, width)
        native.title = _make_title(shorten_text(chart.title, 70), 11)
        native.roundedCorners = False
        native.graphical_properties = _make_outline(colours.RULE)
        native.legend.position, native.legend.overlay, native.legend.txPr = "b", False, _make_lettering()
        if len(chart.series) < 2:
            native.legend = None
        return native

    def _build_lines(self, chart: Chart, width: float) -> Any:
        native: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
        for series in chart.series:
            x, y = self._store_points(f"{chart.title}: {series.name}", (chart.x, series.x), (chart.y, series.y))
            drawn: Any = Series(tx=_make_label(series.name), smooth=False, spPr=GraphicalProperties(), marker=Marker())
            drawn.xVal, drawn.yVal = AxDataSource(numRef=_refer_to_numbers(x)), NumDataSource(_refer_to_numbers(y))
            drawn.graphicalProperties.line = LineProperties(
                w=int(LINE_POINTS[series.style] * EMU_PER_POINT),
                prstDash="dash" if series.style == "dashed" else "solid",
                **({"noFill": True} if series.style == "points" else {"solidFill": series.colour}),
            )
            drawn.marker.symbol = "circle" if "points" in series.style else "none"
            drawn.marker.size = 8 if series.style == "points" else 4
            drawn.marker.graphicalProperties = _make_outline(series.colour, series.colour)
            native.series.append(drawn)
        self._scale_axis(
            native.x_axis, chart.x, (x for series in chart.series for x in series.x), 4 if width < 400 else 7
        )
        self._scale_axis(native.y_axis, chart.y, (y for series in chart.series for y in series.y))
        native.x_axis.axPos = "b"
        native.x_axis.crosses = native.y_axis.crosses = "min"
        return native

    def _build_bars(self, chart: Bars) -> Any:
        native: Any = BarChart(gapWidth=70, varyColors=False)
        if chart.is_stacked:
            native.grouping, native.overlap = "stacked", 100
        names = (Axis("Case", ""), [shorten_text(name, 40) for name in chart.categories])
        for name, values, colour in chart.series:
            categories, heights = self._store_points(f"{chart.title}: {name}", names, (chart.y, values))
            drawn: Any = Series(tx=_make_label(name), val=NumDataSource(_refer_to_numbers(heights)))
            drawn.cat = AxDataSource(strRef=_refer_to_texts(categories))
            drawn.graphicalProperties, drawn.invertIfNegative = _make_outline(colour, colour), False
            native.series.append(drawn)
        stacks = zip(*(values for _, values, _ in chart.series), strict=True)
        ends = [
            end
            for stack in ([value for value in stack if math.isfinite(value)] for stack in stacks)
            for end in ((sum(v for v in stack if v > 0), *stack) if chart.is_stacked else stack)
        ]
        self._scale_axis(native.y_axis, chart.y, [0.0, *ends])
        _show_axis(native.x_axis)
        native.x_axis.axPos = "b"
        return native

    def _store_points(self, title: str, *columns: tuple[Axis, Iterable[float | str]]) -> list[Reference]:
        sheet, first, last = self._sheet, self._next_row + 2, 0
        self._writer.put(sheet.cell(first - 2, 1), title, CellStyle("strong", "General"))
        for column, (axis, values) in enumerate(columns, 1):
            self._writer.put(sheet.cell(first - 1, column), self._units.titled(axis.title, axis.quantity), CellStyle())
            unit = self._units.of(axis.quantity or "number")
            for last, value in enumerate(values, first):
                if isinstance(value, str):
                    self._writer.put(sheet.cell(last, column), value, CellStyle())
                elif is_live(value) and math.isfinite(value):
                    self._writer.put(sheet.cell(last, column), value, CellStyle("plain", "General"), unit)
                elif math.isfinite(value):
                    sheet.cell(last, column, unit(float(value)))
        last = max(last, first)
        self._next_row = last + 2
        return [Reference(sheet, column, first, column, last) for column in range(1, len(columns) + 1)]

    def _scale_axis(self, native: Any, axis: Axis, values: Iterable[float], most_steps: int = 7) -> None:
        unit, values = self._units.of(axis.quantity), list(values)
        shown = [unit(float(value)) for value in values if math.isfinite(value)]
        low, high, step = choose_ticks([*shown, 0.0] if axis.from_zero or not shown else shown, most_steps)
        if not any(map(is_live, values)):
            native.scaling.min, native.scaling.max, native.majorUnit = low, high, step
        elif axis.from_zero and not low:  # the rest is left to the spreadsheet, as an edit moves the points
            native.scaling.min = low
        native.number_format = choose_number_format(max(0, -math.floor(math.log10(step) + 1e-9)))
        native.numFmt.sourceLinked = False
        native.title = _make_title(self._units.titled(axis.title, axis.quantity), 9)
        native.majorGridlines.spPr = _make_outline(colours.PALE)
        _show_axis(native)


def _read_cells(cells: Any) -> list[Any]:
    return [cells.worksheet.cell(row, cells.min_col).value for row in range(cells.min_row, cells.max_row + 1)]


def _refer_to_numbers(cells: Reference) -> NumRef:
    """An empty cell has no point, and so leaves a gap."""
    values = _read_cells(cells)
    points = [NumVal(index, v=repr(value)) for index, value in enumerate(values) if value is not None]
    return NumRef(str(cells), NumData("General", len(values), points))


def _refer_to_texts(cells: Reference) -> StrRef:
    texts = _read_cells(cells)
    points = [StrVal(index, text) for index, text in enumerate(texts) if text is not None]
    return StrRef(str(cells), StrData(len(texts), points))


def choose_ticks(values: list[float], most_steps: int = 7) -> tuple[float, float, float]:
    """Round ends for an axis, and its step. Left to itself, Excel starts most temperature axes at zero.

    >>> choose_ticks([21.0, 248.0]), choose_ticks([0.0, 7500.0]), choose_ticks([100.0])
    ((0.0, 250.0, 50.0), (0.0, 8000.0, 2000.0), (99.0, 101.0, 0.5))
    """
    low, high = min(values), max(values)
    if high - low <= 1e-6 * max(abs(high), 1e-3):
        low, high = low - max(1.0, abs(low) / 100), high + max(1.0, abs(high) / 100)
    power = 10.0 ** math.floor(math.log10((high - low) / most_steps))
    step = next(size * power for size in (1, 2, 5, 10) if size * power * most_steps * 1.001 >= high - low)
    return math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step, step


def _show_axis(axis: Any) -> None:
    axis.delete, axis.tickLblPos, axis.majorTickMark = False, "low", "out"
    axis.txPr, axis.spPr = _make_lettering(), _make_outline(colours.GREY)


def _make_outline(colour: str, fill: str | None = None) -> GraphicalProperties:
    return GraphicalProperties(solidFill=fill, ln=LineProperties(solidFill=colour, w=EMU_PER_POINT * 3 // 4))


def _make_label(name: str) -> SeriesLabel:
    return SeriesLabel(v=shorten_text(printable(name), 40))


def _make_font(size: int) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=size > 9, solidFill=colours.INK)


def _make_lettering() -> RichText:
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_make_font(9)), endParaRPr=_make_font(9), r=[])])


def _make_title(text: str, size: int) -> Title:
    run = RegularTextRun(_make_font(size), printable(text))
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=_make_font(size)), r=[run])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)
