"""Edits of the plant's tables. Each becomes a setting, so the file stays as it is and the command line repeats it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from pydantic import ValidationError

from adapters.row_edits import ENDS, Cells, RowKey, list_displaced
from adapters.tables.edits import EXCHANGER_ROLES, STREAM_ROLES
from adapters.tables.rows import EditedCellError
from extractor.settings.files import UnknownNameError
from extractor.stages.corrections.duties import CURVE_KEYS
from extractor.workbench.linked_cells import follow_cells, list_new_names
from extractor.workbench.refusals import explain_value, name_field
from extractor.workbench.state import StudyState, add_notices, change_state
from extractor.workbench.tables import MODELS, TableName, TableRow, list_columns, list_rows
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import Words, phrase
from pinchcore.setting_descriptions import SettingDescription
from pinchcore.study import units_of

Record = dict[str, Any]  # one table of [[stream_edit]] or [[exchanger_edit]]


class TableEdits:
    """The edits of both tables, while more are made."""

    def __init__(self, state: StudyState) -> None:
        self.state, self.units = state, units_of(state.study)
        self.rows = {table: {row.key: row for row in list_rows(state, table)} for table in MODELS}
        self.records: dict[TableName, dict[RowKey, Record]] = {
            table: {
                each.added or each.row: each.model_dump(mode="json", exclude_defaults=True)
                for each in getattr(state.settings, table)
                if each.file is None
            }
            for table in MODELS
        }
        # Those that a site's file had before it became a zone
        self.in_zones = {table: [each for each in state.given.get(table, ()) if "file" in each] for table in MODELS}

    def number_next_row(self, table: TableName) -> int:
        return max((key for key in self.records[table] if isinstance(key, int)), default=0) + 1

    def find_row(self, table: TableName, key: RowKey) -> TableRow:
        if key not in self.rows[table] and isinstance(key, str):
            raise InputError(f'there is no row "{key}"', remedy="It may have been deleted. Undo brings it back.")
        return self.rows[table].get(key) or TableRow(key, "a new row", {}, {})

    def set_cells(self, table: TableName, key: RowKey, cells: Cells) -> None:
        row, columns = self.find_row(table, key), list_columns(self.state, table)
        for name in cells.keys() - set(columns if row.editable is None else row.editable):
            cause = f"the {name_field(columns[name]) if name in columns else name} of {row.label} cannot be edited here"
            raise InputError(cause, remedy="Correct it in the file.")
        record = self.records[table].get(key, {})
        earlier = dict.fromkeys(record.get("clear", ())) | {name: record[name] for name in columns if name in record}
        if table == "exchanger_edit":
            typed = _list_differing(row, {**earlier, **cells})
        else:
            typed = (_type_over_row if row.editable is None else _type_over_duty)(row, earlier, cells)
        record = {name: value for name, value in typed.items() if value is not None}
        record |= {
            "added" if isinstance(key, int) else "row": key,
            "clear": [name for name in typed if name not in record],
        }
        self.records[table][key] = self._validate(table, record, columns)
        if not typed:
            del self.records[table][key]

    def delete_row(self, table: TableName, key: RowKey) -> None:
        self.find_row(table, key)
        self.records[table].pop(key, None)
        if isinstance(key, str):
            self.records[table][key] = {"row": key, "deleted": True}

    def apply(self, effort: Effort, renamed: Mapping[str, str] | None = None) -> StudyState:
        """The new state, which tells of each warning that the edits have brought."""
        given = {key: value for key, value in self.state.given.items() if key not in MODELS}
        tables = {table: [*self.in_zones[table], *self.records[table].values()] for table in MODELS}
        given |= {str(table): records for table, records in tables.items() if records}
        try:
            changed = change_state(self.state, given, effort, renamed=renamed)
        except UnknownNameError as error:
            if error.table in MODELS:
                raise
            cause = f'the settings in the file itself name "{error.name}"'
            raise InputError(cause, remedy="Untick the stream instead, or first take it out of them.") from None
        before = self.state.extracted.study.reading_warnings
        return add_notices(changed, *(note for note in changed.extracted.study.reading_warnings if note not in before))

    def _validate(self, table: TableName, record: Record, columns: Mapping[str, SettingDescription]) -> Record:
        try:
            return MODELS[table].model_validate(record).model_dump(mode="json", exclude_defaults=True)
        except ValidationError as errors:
            error = errors.errors()[0]
        key = str(error["loc"][0])
        raise explain_value(error, columns[key], self.units).amend(place=key)


def _list_differing(row: TableRow, typed: Cells) -> Record:
    """A cell that is again as the file has it is no edit."""
    return {name: value for name, value in typed.items() if not _is_same(value, row.was.get(name))}


def _type_over_row(row: TableRow, earlier: Cells, cells: Cells) -> Record:
    """A figure that is as in the file stays an edit only where another edit would otherwise displace it."""
    displaced = list_displaced({**row.cells, **earlier}, cells)
    typed = {name: value for name, value in earlier.items() if name not in displaced} | dict(cells)
    differing = _list_differing(row, typed)
    return differing | {name: typed[name] for name in list_displaced(row.was, differing) if typed.get(name)}


def _type_over_duty(row: TableRow, earlier: Cells, cells: Cells) -> Record:
    """A figure that is cleared is the file's again. A heat that is typed holds between any temperatures."""
    loads = {"duty_kW", "cp_kW_K"}
    typed = {name: value for name, value in earlier.items() if name not in loads or loads.isdisjoint(cells)}
    typed = {name: value for name, value in {**typed, **cells}.items() if value is not None or name not in CURVE_KEYS}
    differing = _list_differing(row, typed)
    return differing | ({"duty_kW": typed["duty_kW"]} if "duty_kW" in typed and differing.keys() & {*ENDS} else {})


def _is_same(one: object, other: object) -> bool:
    """As far as a field shows it."""
    if isinstance(one, float) and isinstance(other, float):
        return f"{one:.7g}" == f"{other:.7g}"
    return one == other


def convert_cell(value: object, column: SettingDescription, units: Units) -> object:
    """From the units shown, without the noise that they leave in the last digits."""
    if isinstance(value, str):
        return " ".join(value.split()) or None
    return (
        float(f"{round(units.of(column.quantity or 'number').inside(value), 10):.12g}")
        if isinstance(value, int | float)
        else value
    )


def correct_row(state: StudyState, table: TableName, key: RowKey, shown: Cells, effort: Effort) -> StudyState:
    """Give cells of one row new values, in the units shown. A row with a new number is added.

    Where one cell is at fault, the place of the refusal is its key.
    """
    edits, columns = TableEdits(state), list_columns(state, table)
    cells = {
        name: convert_cell(value, columns[name], edits.units) if name in columns else value
        for name, value in shown.items()
    }
    row = edits.find_row(table, key)
    edits.set_cells(table, key, cells)
    for other_table, other_key, others in follow_cells(table, row, cells, edits.rows):
        edits.set_cells(other_table, other_key, others)
    try:
        changed = edits.apply(effort, list_new_names(state, table, row, cells))
    except EditedCellError as error:
        roles = STREAM_ROLES if table == "stream_edit" else EXCHANGER_ROLES
        raise error.amend(place=next((key for key in roles if roles[key] == error.role), "")) from None
    told = *_tell_of_heat(changed, table, row, cells), *_tell_of_ranges(changed, row, cells)
    return replace(changed, notices=(*told, *changed.notices))


def _tell_of_ranges(changed: StudyState, row: TableRow, typed: Cells) -> Iterator[Words]:
    """The range in which a temperature may be changed is no part of its field, and stays as it was."""
    tables = (table for name, table in changed.settings.stream.items() if name in (row.stream, row.label))
    for table, end in product(tables, ("supply", "target")):
        t_C, limits = typed.get(f"t_{end}_C"), getattr(table, f"t_{end}_range_C")
        if t_C is not None and limits and not min(limits) <= t_C <= max(limits):
            text = "That is outside its range of {:g (°C)} to {:g °C}, which stays. Change it in the Streams form."
            yield phrase(text, *sorted(limits))


def _tell_of_heat(changed: StudyState, table: TableName, was: TableRow, typed: Cells) -> list[Words]:
    """Where a duty that stood in its field has followed another figure."""
    now = next((row for row in list_rows(changed, table) if row.key == was.key), None)
    before, after = was.cells.get("duty_kW"), now and now.read("duty_kW")
    if "duty_kW" in typed or not (before and after) or _is_same(before, after):
        return []
    return [phrase("The duty of {} follows, from {:kW} to {:kW}.", was.label, before, after)]


def delete_row(state: StudyState, table: TableName, key: RowKey, effort: Effort) -> StudyState:
    edits = TableEdits(state)
    edits.delete_row(table, key)
    return edits.apply(effort)


def revert_table(state: StudyState, table: TableName, effort: Effort) -> StudyState:
    """Back to the file's own rows, and their names."""
    edits = TableEdits(state)
    edits.records[table].clear()
    edits.in_zones[table].clear()
    renamed: dict[str, str] = {}
    for row in edits.rows[table].values():
        renamed |= list_new_names(state, table, row, {"name": row.was.get("name")})
    return edits.apply(effort, renamed)
