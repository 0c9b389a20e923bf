"""What the user has changed in the input sheets since they were written."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from adapters.files import Cell
from adapters.files.sheets import trim_cell
from adapters.workbook.rows import InputRow, TablePlace, read_filled_rows
from adapters.workbook.sorting import refuse_sorted_duties, rejoin_hidden_cells, restore_order
from pinchcore.display.units import Units, UnitSystem
from pinchcore.workbook_format.tables import ROW_NUMBER, SETTINGS, STREAMS, WRITTEN, Edit, InputTable

Cells = dict[str, Cell]
_TITLES = {"price_unit": "Price unit"}  # where the column's is no noun


class EditedSheets:
    """Gives each table's rows with what was written in them, and gathers the differences."""

    def __init__(self, found: Mapping[str, TablePlace], system: UnitSystem, *, is_recorded: bool) -> None:
        self.found, self.system, self.is_recorded = found, system, is_recorded
        self.edits: list[Edit] = []
        self.edited: set[str] = set()  # the keys of tables
        self._written = defaultdict[str, dict[str, Cells]](dict)
        for row in read_filled_rows(found, WRITTEN, system) if is_recorded else ():
            self._written[row.text("table")][row.text(ROW_NUMBER)] = _read_cells(row)

    def read(self, table: InputTable) -> list[InputRow]:
        rows = read_filled_rows(self.found, table, self.system)
        if not self.is_recorded:
            if table is STREAMS:
                refuse_sorted_duties(rows)
            return rows
        left = dict(self._written[table.key])
        rows = rejoin_hidden_cells(rows, left, table)
        # A copied row has its original's number. The original is the one that has kept its label, or else the first.
        tied = {}
        for row in sorted(rows, key=lambda row: not _keeps_label(row, table, left)):
            tied[row.index] = replace(row, written=left.pop(row.text(ROW_NUMBER), None))
        rows = [tied[row.index] for row in rows]
        edits = [edit for row in rows for edit in _compare_row(row, table)]
        sheet = self.found[table.key].sheet.name
        edits += (Edit(sheet, f"A row of {cells.get(table.label)} is deleted") for cells in left.values())
        self.edits += edits
        if edits:
            self.edited.add(table.key)
        return restore_order(rows) if table is STREAMS else rows


def _read_cells(row: InputRow) -> Cells:
    """A record that cannot be read counts as blank, so that all of its row shows as edited."""
    try:
        cells = json.loads(row.text("cells"))
        return {key: trim_cell(cell) if isinstance(cell, str) else float(cell) for key, cell in cells.items()}
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        return {}


def _keeps_label(row: InputRow, table: InputTable, written: Mapping[str, Cells]) -> bool:
    return written.get(row.text(ROW_NUMBER), {}).get(table.label) == row.cell(table.label)


def _compare_row(row: InputRow, table: InputTable) -> Iterator[Edit]:
    label = row.text(table.label)
    if row.written is None:
        value = f", as {_spell(row.cell('value'))}" if table is SETTINGS else ""
        yield Edit(row.place.sheet.row_place(row.index), f"A row of {label} is added{value}")
        return
    for field in table.fields:
        if not field.hidden and field.key in row.place.columns and row.is_edited(field.key):
            was, now = row.written.get(field.key), row.cell(field.key)
            unit = Units(row.system).of(field.quantity).label if field.quantity else ""
            what = (
                label
                if table is SETTINGS and field.key == "value"
                else f"{_TITLES.get(field.key, field.title)} of {label}"
            )
            yield Edit(row.where(field.key), f"{what} is {_spell(now, unit)}, and was {_spell(was, unit)}", was, now)


def _spell(cell: Cell, unit: str = "") -> str:
    if cell is None:
        return "blank"
    return f'"{cell}"' if isinstance(cell, str) else f"{cell:,.8g} {unit}".rstrip()
