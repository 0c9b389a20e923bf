"""The workbook's charts and tables, as the page takes them."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from pydantic import Field

from extractor.settings.keys.base import NotNegative, SettingsTable
from pinchcore.display.units import Units
from pinchcore.report.toolkit import AnyChart, Axis, Bars, Column, Row
from pinchcore.report.toolkit.cells import UNBOUNDED, tabulate_as_text

Json = dict[str, Any]


class Choice(SettingsTable):
    """What the user has picked in a view."""

    duty: str = ""
    network: str = ""
    unit: str = ""
    page: str = ""  # of the Plant view
    section: str = ""  # of the Results view
    rate: bool = False  # a rating takes time, and so is made only when it is asked for
    project: Annotated[int, Field(ge=0)] | None = None  # of a retrofit, counted from 1
    period: Annotated[int, Field(ge=0)] | None = None
    part: Annotated[int, Field(ge=0)] | None = None  # of a large flowsheet
    approach: NotNegative | None = None  # a ΔTmin to try, in the units shown


def describe_chart(chart: AnyChart, units: Units) -> Json:
    def convert(axis: Axis, values: Iterable[float]) -> list[float | None]:
        shown = units.of(axis.quantity)
        return [float(f"{shown(value):.7g}") if math.isfinite(value) else None for value in values]

    common = {"title": chart.title, "y": units.titled(chart.y.title, chart.y.quantity)}
    if isinstance(chart, Bars):
        bars = [{"name": name, "y": convert(chart.y, y), "colour": colour} for name, y, colour in chart.series]
        return common | {"categories": chart.categories, "stacked": chart.is_stacked, "series": bars}
    series = [
        {"name": s.name, "x": convert(chart.x, s.x), "y": convert(chart.y, s.y), "colour": s.colour, "style": s.style}
        for s in chart.series
    ]
    return common | {
        "x": units.titled(chart.x.title, chart.x.quantity),
        "fromZero": chart.y.from_zero,
        "series": series,
    }


def describe_table(columns: Sequence[Column], rows: Iterable[Row], units: Units) -> Json:
    table = tabulate_as_text(columns, rows, units)
    cells = zip(*(own for _, own in table), strict=True)
    return {
        "columns": [{"text": units.titled(c.title, c.quantity), "numeric": bool(c.quantity)} for c, _ in table],
        "rows": [[{"text": text, "tone": tone} for text, tone in row] for row in cells],
    }


def write_amount(quantity: str, value: float | None, units: Units) -> str:
    if value is None:
        return ""
    return units.amount(quantity, value) if math.isfinite(value) else UNBOUNDED


def describe_figure(label: str, value: str, note: str = "", tone: str = "") -> Json:
    """One of the large figures at the top of a view."""
    return {"label": label, "value": value, "note": note, "tone": tone}
