"""A stand-in for the workbook, so that the page shows a sheet's own headings, sentences, tables and charts."""

from collections.abc import Iterable, Sequence
from typing import cast

from extractor.workbench.views.parts import Json, describe_chart, describe_table
from pinchcore.display.units import Units
from pinchcore.report.toolkit import AnyChart, Book, Column, Page, Row


class Screen:
    """It has those methods of a `Book` and a `Page` that need no picture. Each heading begins a card."""

    def __init__(self, units: Units) -> None:
        self.units = units
        self.cards: list[Json] = []

    def as_book(self) -> Book:
        return cast(Book, self)

    def as_page(self) -> Page:
        return cast(Page, self)

    def page(self, _name: str, title: str, note: str = "") -> Page:
        self.heading(title, note)
        return self.as_page()

    def heading(self, text: str, note: str = "") -> None:
        self.cards.append({"title": text, "note": note, "blocks": []})

    def text(self, text: str, tone: str = "plain") -> None:
        self._add("text", text=text, tone=tone)

    def bullets(self, lines: Iterable[str], kind: str = "") -> None:
        if texts := list(lines):
            self._add("bullets", texts=texts, marks=kind)

    def entries(self, entries: Iterable[tuple[str, Sequence[str]]]) -> None:
        self._add("entries", entries=list(entries))

    def table(self, columns: Sequence[Column], rows: Iterable[Row]) -> None:
        self._add("table", **describe_table(columns, rows, self.units))

    def sideways(self, columns: Sequence[Column], rows: Iterable[Row]) -> None:
        self._add("sideways", **describe_table(columns, rows, self.units))

    def charts(self, *charts: AnyChart, **_layout: int) -> None:
        if charts:
            self._add("charts", charts=[describe_chart(chart, self.units) for chart in charts])

    def _add(self, kind: str, **content: object) -> None:
        if not self.cards:
            self.heading("")
        self.cards[-1]["blocks"].append({"kind": kind, **content})
