"""An input table: marked, validated and keyed."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from pinchcore.display.text import printable
from pinchcore.display.units import Units, format_figure
from pinchcore.report.inputs.watch import Watch
from pinchcore.report.toolkit import Book, Column, Page, Toned, Value, colours
from pinchcore.report.toolkit.formulas import Formula, Node, Sentence, enter, wrap_node
from pinchcore.workbook_format.tables import ROW_NUMBER, WRITTEN, Field, InputTable

Entry = Mapping[str, Value]  # a row, by the keys of its table's fields
FOLLOWS = Toned(None, editable=False)  # a cell that takes its value from the row above
SPARE_ROWS = 200  # below the table, where new rows are validated too


class InputSheets:
    """Writes input tables, and keeps what stood in each row, so that a later run can tell what was edited."""

    def __init__(self, book: Book) -> None:
        self.book, self.units, self._written = book, book.units, list[Entry]()
        self.inputs = {node.source: node for node in book.workings.list_inputs()}  # that formulas follow
        self.watch = Watch()

    def bind(self, entry: Entry, label: str, cells: Mapping[str, Node]) -> Entry:
        """The row, with these of its cells as those that formulas follow. `label` is the key of its name."""
        if not cells:
            return entry
        bound: dict[str, Value] = {}
        for key, node in cells.items():
            self.watch.add_cell(cell := wrap_node(node))
            bound[key] = _fill(entry.get(key), cell)
        text = printable(str(_unwrap(entry[label])))
        self.watch.add_label(beside := enter("", text, next(iter(cells.values()))))
        return {**entry, **bound, label: _fill(entry[label], beside)}

    def write(self, table: InputTable, title: str, note: str, entries: Iterable[Entry], widest: int = 230) -> Page:
        """An empty entry is a row for the user to fill."""
        rows = [self._record(table, number, entry) for number, entry in enumerate(entries, 1)]
        fields = [f for f in table.fields if not f.is_sparse or any(row.get(f.key) not in (None, "") for row in rows)]
        page = self.book.page(table.sheet, title, note)
        columns = [Column(f.title, f.quantity, f.editable, f.hidden, widest=widest) for f in fields]
        page.hidden_row([table.key_of(field) for field in fields])
        first = page.row + 1
        page.table(columns, ([row.get(field.key) for field in fields] for row in rows), freeze=True)
        for place, field in enumerate(fields, 1):
            letter = get_column_letter(place)
            validate(page, field, f"{letter}{first}:{letter}{page.row + SPARE_ROWS}")
        if any(field.editable for field in fields):
            page.sheet.sheet_properties.tabColor = colours.GOLD
        return page

    def finish(self) -> None:
        self.watch.finish(self.book)
        note = "The input sheets as flowpinch wrote them, by which it finds your edits."
        self.write(WRITTEN, WRITTEN.sheet, note, self._written).sheet.sheet_state = "hidden"

    def _record(self, table: InputTable, number: int, entry: Entry) -> Entry:
        if not (table.label and entry):
            return entry
        cells = {field.key: self._show(field, entry.get(field.key)) for field in table.fields if not field.hidden}
        filled = {key: cell for key, cell in cells.items() if cell not in (None, "")}
        text = json.dumps(filled, ensure_ascii=False)
        self._written.append({"table": table.key, ROW_NUMBER: str(number), "cells": text})
        return {**entry, ROW_NUMBER: str(number)}

    def _show(self, field: Field, value: Value) -> str | float | None:
        plain = _unwrap(value)
        if isinstance(plain, str):
            return printable(plain)
        return None if plain is None else float(self.units.of(field.quantity or "number")(plain))


def _unwrap(value: Value) -> str | float | None:
    plain = value.value if isinstance(value, Toned) else value
    return plain.node.value if isinstance(plain, Formula | Sentence) else plain


def _fill(old: Value, new: str | float) -> Toned:
    return replace(old, value=new) if isinstance(old, Toned) else Toned(new)


def validate(page: Page, field: Field, cells: str) -> None:
    if rule := _build_validation(field, page.units):
        add_rule(page, rule, cells)


def add_rule(page: Page, rule: DataValidation, cells: str) -> None:
    rule.allow_blank = rule.showErrorMessage = True
    rule.add(cells)
    page.sheet.add_data_validation(rule)


def _build_validation(field: Field, units: Units) -> DataValidation | None:
    if field.choices:
        error = f"Choose from: {', '.join(field.choices)}."
        return DataValidation("list", f'"{",".join(field.choices)}"', error=error)
    if field.above is None:
        return None
    if -1e-6 <= field.above < 0:  # the format's way to allow nought
        return DataValidation("decimal", "0", operator="greaterThanOrEqual", error="Enter a number from zero up.")
    least = units.of(field.quantity)(field.above)
    error = f"Enter a number above {format_figure(least)}." if least > -500 else "Enter a number."
    return DataValidation("decimal", f"{least:.6f}", operator="greaterThan", error=error)
