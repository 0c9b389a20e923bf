"""Laying the user's corrections over a table's rows, which are then read as if the file had them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from adapters.files import Cell, Sheet
from adapters.records import Duty
from adapters.row_edits import ENDS, MOST_LISTED, Cells, ListedRow, RowEdit, RowKey, RowKeys, list_displaced
from adapters.tables import streams
from adapters.tables.exchangers import read_label
from adapters.tables.headings import Heading
from adapters.tables.loads import is_cp_specific
from adapters.tables.notes import TableNotes
from adapters.tables.rows import Row
from adapters.tables.table import Table, TableColumn
from adapters.tables.times import read_times
from adapters.tables.units_and_decimals import SettledTable
from pinchcore.errors import InputError

# Each key of an edit, with the role of its column
STREAM_ROLES = {
    "name": "name",
    "t_supply_C": "supply",
    "t_target_C": "target",
    "cp_kW_K": "cp",
    "duty_kW": "duty",
    "kind": "type",
    "h_kW_m2K": "film",
    "mass_flow_kg_s": "mass flow",
    "specific_heat_kJ_kgK": "specific heat",
    "fluid": "fluid",
    "pressure_bar": "pressure",
    "supply_vapour_fraction": "supply vapour",
    "target_vapour_fraction": "target vapour",
    "humidity_kg_kg": "humidity",
    "start_h": "start",
    "end_h": "end",
    "case": "case",
    "hours_per_year": "hours",
    "dt_contribution_K": "contribution",
    "zone": "zone",
    "soft": "soft",
}
EXCHANGER_ROLES = {
    "name": "exchanger",
    "hot": "hot name",
    "cold": "cold name",
    "duty_kW": "duty",
    "hot_in_C": "hot supply",
    "hot_out_C": "hot target",
    "cold_in_C": "cold supply",
    "cold_out_C": "cold target",
    "area_m2": "area",
    "shells": "shells",
}
_TEXTS = ("name", "kind", "fluid", "zone", "hot", "cold")


@dataclass(frozen=True, slots=True)
class _Edited:
    key: RowKey
    was: Row | None  # None for one that is added
    now: Row | None  # None for one that is deleted


class EditedRows:
    """The rows of the streams or of the exchangers, as the edits leave them."""

    def __init__(self, edits: Sequence[RowEdit], notes: TableNotes, *, are_streams: bool) -> None:
        self._edits, self._are_streams = {edit.key: edit for edit in edits}, are_streams
        self._roles = STREAM_ROLES if are_streams else EXCHANGER_ROLES
        self._read_name: Callable[[Row], str] = streams.read_name if are_streams else read_label
        self._keys, self._listed, self.unlisted = RowKeys(), list[_Edited](), 0
        self._added = [self._build_added(edit, notes) for edit in edits if isinstance(edit.key, int)]

    def apply(self, rows: list[Row]) -> list[Row]:
        """One table's rows. An added row that continues one of its streams takes its place among them."""
        count = len(rows) if self._edits else max(MOST_LISTED - len(self._listed), 0)
        edited = [self._edit_row(row) for row in rows[:count]]
        self._place_segments(edited)
        self._list(edited)
        self.unlisted += len(rows[count:])
        return [*(each.now for each in edited if each.now), *rows[count:]]

    def take_added(self) -> list[Row]:
        """The added rows that no table has taken."""
        edited = list[_Edited]()
        while self._added:
            edited.append(self._added.pop(0))
            self._place_segments(edited)
        self._list(edited)
        return [each.now for each in edited if each.now]

    def list_rows(self, duties: Mapping[str, Duty]) -> Iterator[ListedRow]:
        """`duties` are those that the rows have given, by place. A utility's row or the like is left out."""
        for each in self._listed:
            row = each.now or each.was
            assert row is not None
            name, duty = self._read_name(row), duties.get(row.place)
            if self._are_streams and not (duty or each.key in self._edits or row.is_switched_off):
                continue
            was = self._list_cells(each.was) if each.was else {}
            now = was if each.now is each.was else self._list_cells(each.now) if each.now else None
            found = (duty.stream, duty.name, duty.duty_kW) if duty else ()
            yield ListedRow(each.key, name, row.place, was, now, *found)

    def _list(self, edited: list[_Edited]) -> None:
        for each in edited:
            if len(self._listed) < MOST_LISTED or each.key in self._edits:
                self._listed.append(each)
            else:
                self.unlisted += 1

    def _edit_row(self, row: Row) -> _Edited:
        key = self._keys.take(self._read_name(row))
        if (edit := self._edits.get(key)) is None:
            return _Edited(key, row, row)
        if edit.is_deleted:
            return _Edited(key, row, None)
        cells, others = dict(edit.cells), dict[str, Cell]()
        if self._are_streams:
            # The meaning of these can rest on the rest of the row, so they are held as they were understood.
            was = self._list_cells(row)
            ends = ENDS if row.reading.table.has_ranges and cells.keys() & {*ENDS} else ()
            held = {key: was.get(key) for key in (*ends, "cp_kW_K", "specific_heat_kJ_kgK")}
            cells = held | dict.fromkeys(list_displaced(was, cells)) | cells
            if edit.cells.get("duty_kW") or edit.cells.get("cp_kW_K"):
                others = {"energy": None, "enthalpy change": None}
            with suppress(InputError):  # where a sign tells hot from cold, it must go on doing so
                if cells.get("duty_kW") and (stated := row.number("duty")):
                    cells["duty_kW"] = math.copysign(cells["duty_kW"], stated)
        return _Edited(key, row, self._type_over(row, cells, others))

    def _build_added(self, edit: RowEdit, notes: TableNotes) -> _Edited:
        columns = {"case": [TableColumn(0, Heading(("case",), "period"))]}
        reading = SettledTable(Table(Sheet("", [[None]]), 0, range(1), range(1), columns), ".", notes)
        label = f"added {'row' if self._are_streams else 'exchanger'} {edit.key}"
        return _Edited(edit.key, None, self._type_over(Row(reading, 0, added=label), edit.cells, {}))

    def _type_over(self, row: Row, cells: Cells, others: Mapping[str, Cell]) -> Row:
        typed = {self._roles[key]: _write_cell(value) for key, value in cells.items() if key != "case"}
        return replace(row, typed={**others, **typed}, case=cells.get("case", row.case) or "")

    def _place_segments(self, edited: list[_Edited]) -> None:
        """An added row goes after the row of its name that ends where it starts, or before the one that it leads to."""
        while self._are_streams and (found := next(self._list_places(edited), None)):
            edited.insert(found[1], found[0])
            self._added.remove(found[0])

    def _list_places(self, edited: list[_Edited]) -> Iterator[tuple[_Edited, int]]:
        for added in self._added:
            assert added.now is not None
            name, (supply, target) = added.now.text("name"), streams.read_ends(added.now)
            rows = [(index, each.now) for index, each in enumerate(edited) if each.now and name]
            alike = [(i, row) for i, row in rows if self._read_name(row) == name and row.case == added.now.case]
            ends = [(index, *streams.read_ends(row)) for index, row in alike]
            yield from ((added, index + 1) for index, _, end in reversed(ends) if end == supply)
            yield from ((added, index) for index, start, _ in ends if start == target)

    def _list_cells(self, row: Row) -> dict[str, Any]:
        """A cell that cannot be read, as in a row that is switched off, is listed as blank."""
        cells: dict[str, Any] = {"name": self._read_name(row)}
        for key, role in self._roles.items():
            with suppress(InputError):
                if key not in (*cells, "case", "start_h", "end_h") and row.has(role):
                    cells[key] = (
                        row.text(role) if key in _TEXTS else row.flag(role) if key == "soft" else row.number(role)
                    )
        if cells.get("duty_kW"):
            cells["duty_kW"] = abs(cells["duty_kW"])
        if self._are_streams:
            cells["case"] = row.case
            with suppress(InputError):
                cells["start_h"], cells["end_h"] = read_times(row)
            with suppress(InputError):
                cells["t_supply_C"], cells["t_target_C"] = supply, target = streams.read_ends(row)
                if is_cp_specific(row, None if supply is None or target is None else abs(supply - target)):
                    cells["specific_heat_kJ_kgK"] = cells.pop("cp_kW_K")
        return {key: value for key, value in cells.items() if value not in (None, "")}


def _write_cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return float(value) if isinstance(value, int | float) else str(value) if value else None
