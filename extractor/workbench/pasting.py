"""Rows that are pasted into the plant's tables, with a heading row or without."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from adapters.files import Cell, Sheet
from adapters.files.numbers import DecimalMark, infer_decimal_mark, parse_number
from adapters.row_edits import ENDS, MOST_LISTED, Cells, RowKey
from adapters.tables.pasted import PastedTable, is_total, read_headed, split_pasted
from extractor.settings.keys.base import SettingsTable
from extractor.workbench.refusals import name_field
from extractor.workbench.state import StudyState
from extractor.workbench.table_editing import TableEdits, convert_cell
from extractor.workbench.tables import TableName, TableRow, list_columns
from pinchcore.display.text import list_names
from pinchcore.display.units import Units, count_things
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import Remedy, Words
from pinchcore.notes.phrases import list_parts
from pinchcore.setting_descriptions import SettingDescription
from pinchcore.streams import KINDS

WITH_HEADINGS = "Copy the heading row too, and the columns may stand in any order."
AGREEMENT = 0.01  # of a duty and its CP


class Paste(SettingsTable):
    text: str
    table: TableName
    row: int | str | None = None  # of the cell that it is pasted into; None for the end of the table
    columns: tuple[str, ...] = ()  # those that are shown, from that cell on
    decimal: DecimalMark | None = None


def paste_rows(state: StudyState, paste: Paste, effort: Effort) -> StudyState:
    """A row with the name of one that is there corrects it, and any other is added.

    Cells with no heading row that are pasted onto rows overwrite those, as in a spreadsheet.
    """
    edits, sheet = TableEdits(state), split_pasted(paste.text)
    try:
        headed = read_headed(sheet, paste.decimal)
        notices = _take_headed(edits, headed) if headed else _take_bare(edits, sheet, paste)
    except InputError as error:
        if any(isinstance(part, Remedy) and part.keys == ("decimal",) for part in list_parts(error.phrases["remedy"])):
            raise error.amend(remedy="Choose the decimal mark.") from None
        raise
    changed = edits.apply(effort)
    return replace(changed, notices=(*notices, *changed.notices))


def _take_headed(edits: TableEdits, pasted: PastedTable) -> list[Words]:
    if not (pasted.streams or pasted.exchangers):
        raise InputError("no row under these headings holds a stream or an exchanger", remedy="Copy the rows too.")
    if edits.units.system != "SI" and not pasted.states_units:
        remedy = "Give each its unit, as in supply T (°F), or paste the rows without their headings."
        raise InputError("not every heading has a unit", remedy=remedy)
    tables: dict[TableName, list[Cells]] = {
        "stream_edit": [row.cells or {} for row in pasted.streams],
        "exchanger_edit": [row.cells or {} for row in pasted.exchangers],
    }
    told = [_put_rows(edits, table, list(_match_rows(edits, table, rows))) for table, rows in tables.items() if rows]
    return [*told, *pasted.notes]


def _take_bare(edits: TableEdits, sheet: Sheet, paste: Paste) -> list[Words]:
    columns = list_columns(edits.state, paste.table)
    keys = _assign_columns(sheet, [key for key in paste.columns if key in columns], paste.table)
    totals = [f'The row "{row[0]}" is a total, and is not taken.' for row in sheet.rows if is_total(row[0])]
    rows = list(_read_bare(sheet, [columns[key] for key in keys], paste.decimal, edits.units))
    if len(rows) > MOST_LISTED:
        raise InputError(f"there are over {MOST_LISTED:,} rows", remedy="Save them as a file, and open that.")
    there = list(edits.rows[paste.table])
    under = there[there.index(paste.row) :] if paste.row in there else []
    rest = [{key: value for key, value in row.items() if value is not None} for row in rows[len(under) :]]
    targets = [*zip(under, rows, strict=False), *_match_rows(edits, paste.table, list(filter(None, rest)))]
    titles = list_names(
        (edits.units.titled(name_field(columns[key]), columns[key].quantity) for key in keys), len(keys)
    )
    return [_put_rows(edits, paste.table, targets), f"With no heading row, the columns are taken as {titles}.", *totals]


def _read_bare(
    sheet: Sheet, columns: Sequence[SettingDescription], decimal: DecimalMark | None, units: Units
) -> Iterator[Cells]:
    figures = (row[index] for row in sheet.rows for index, column in enumerate(columns) if column.kind == "number")
    mark = decimal or infer_decimal_mark(figures)
    for index, row in ((index, row) for index, row in enumerate(sheet.rows) if not is_total(row[0])):
        cells = {
            column.keys[-1]: convert_cell(_read_cell(row[at], column, mark, sheet.place(index, at)), column, units)
            for at, column in enumerate(columns)
        }
        _refuse_two_loads(cells, sheet.row_place(index))
        yield cells


def _read_cell(cell: Cell, column: SettingDescription, mark: DecimalMark | None, place: str) -> Cell:
    """Text where a number belongs, or a number for the type, shows that the columns are not the table's."""
    key = column.keys[-1]
    if cell is None or not (column.kind == "number" or key == "kind"):
        return cell
    number = parse_number(cell, mark, place)
    if (number is None) == (column.kind == "number"):
        raise InputError(f'the {name_field(column)} cannot be "{cell}"', place=place, remedy=WITH_HEADINGS)
    return cell if number is None else abs(number) if key == "duty_kW" else number


def _assign_columns(sheet: Sheet, keys: list[str], table: TableName) -> list[str]:
    """They go as the table's do, but for one of nothing but hot and cold, which is the type wherever it stands."""
    cells = [[cell for cell in column if cell is not None] for column in zip(*sheet.rows, strict=True)]
    while cells and not cells[-1]:
        cells.pop()
    if not cells:
        raise InputError("there is nothing to paste", remedy="Copy some cells of a spreadsheet first.")
    typing = (index for index, own in enumerate(cells) if own and {str(cell).lower() for cell in own} <= {*KINDS})
    if table == "stream_edit" and (index := next(filter(None, typing), None)):
        keys = [key for key in keys if key != "kind"]
        keys.insert(index, "kind")
    if len(cells) > len(keys):
        raise InputError(
            f"there are {len(cells)} columns, and the table has {len(keys)} from that cell on", remedy=WITH_HEADINGS
        )
    return keys[: len(cells)]


def _refuse_two_loads(row: Cells, place: str) -> None:
    """The columns are then not the table's: the second is more likely a film coefficient."""
    supply_C, target_C, cp, duty_kW = map(row.get, (*ENDS, "cp_kW_K", "duty_kW"))
    if not (cp and duty_kW) or supply_C is None or target_C is None:
        return
    if abs(cp * abs(supply_C - target_C) - duty_kW) > AGREEMENT * duty_kW:
        raise InputError(
            "taken as the CP and the duty, two of these figures disagree", place=place, remedy=WITH_HEADINGS
        )


def _match_rows(edits: TableEdits, table: TableName, rows: Sequence[Cells]) -> Iterator[tuple[RowKey | None, Cells]]:
    """Each with the row of its name and case that it corrects, if any. One that continues a stream is a new segment."""
    seen = Counter[object]()
    for cells in rows:
        identity = cells.get("name"), cells.get("case")
        alike = [row for row in edits.rows[table].values() if (row.read("name"), row.cells.get("case")) == identity]
        if not identity[0] or seen[identity] >= len(alike) or _continues(alike[-1], cells):
            yield None, cells
        else:
            row = alike[seen[identity]]
            seen[identity] += 1
            yield (
                row.key,
                {key: value for key, value in cells.items() if row.editable is None or key not in ("name", "kind")},
            )


def _continues(row: TableRow, cells: Cells) -> bool:
    return ENDS[0] in cells and cells[ENDS[0]] == row.cells.get(ENDS[1]) != row.cells.get(ENDS[0])


def _put_rows(edits: TableEdits, table: TableName, rows: Sequence[tuple[RowKey | None, Cells]]) -> str:
    for key, cells in rows:
        try:
            edits.set_cells(table, edits.number_next_row(table) if key is None else key, cells)
        except InputError as error:
            raise error.amend(place=cells.get("name") or "") from None
    if not rows:
        raise InputError("there is no row to take", remedy="Copy the rows of some streams or exchangers.")
    added = sum(key is None for key, _ in rows)
    counts = ((added, "added"), (len(rows) - added, "corrected"))
    noun = "row" if table == "stream_edit" else "exchanger"
    return " and ".join(f"{count_things(count, noun)} {verb}" for count, verb in counts if count) + "."
