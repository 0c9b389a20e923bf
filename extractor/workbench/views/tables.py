"""The plant's streams or its exchangers, as fields in the units shown."""

from collections.abc import Mapping

from adapters.row_edits import ENDS, MOST_LISTED
from extractor.workbench.refusals import name_field
from extractor.workbench.state import StudyState
from extractor.workbench.tables import TableName, TableRow, list_columns, list_rows
from extractor.workbench.views.parts import Json
from pinchcore.display.units import Units
from pinchcore.setting_descriptions import SettingDescription
from pinchcore.streams import KINDS
from pinchcore.study import units_of

USUAL_KEYS = "name", *ENDS, "cp_kW_K", "duty_kW", "kind"  # any other column is shown once it has a value, or if asked


def describe_editable(state: StudyState, table: TableName) -> Json:
    source, units, rows = state.extraction.source, units_of(state.study), list_rows(state, table)
    columns, edits = list_columns(state, table), getattr(state.settings, table)
    stated, choices = {key for row in rows for key in row.cells}, _list_choices(state, table)
    in_file = {key for row in rows for key in row.was}
    keys = list(columns)
    if "cp_kW_K" in keys and "duty_kW" in in_file and "cp_kW_K" not in in_file:  # pasted rows follow the file's lead
        keys.insert(keys.index("cp_kW_K"), keys.pop(keys.index("duty_kW")))
    unlisted = source.listing.unlisted if source.listing.is_table else max(len(source.duties) - MOST_LISTED, 0)
    return {
        "name": table,
        "columns": [
            {
                "key": key,
                "title": units.titled(columns[key].title.removesuffix(" temperature"), columns[key].quantity),
                "label": name_field(columns[key]),
                "isNumber": columns[key].kind == "number",
                "isUsual": table == "exchanger_edit" or key in USUAL_KEYS or key in stated,
                "choices": choices.get(key, []),
            }
            for key in keys
        ],
        # A simulator's unit is in its drawing and its balances, so it can be unticked but not deleted.
        "rows": [
            _describe_row(row, columns, units) | {"canDelete": row.editable is None or source.plant is None}
            for row in rows
        ],
        "nextRow": max((edit.added or 0 for edit in edits), default=0) + 1,
        "edits": len(edits),
        "unlisted": unlisted if table == "stream_edit" else 0,
        "isTable": source.listing.is_table,
    }


def _describe_row(row: TableRow, columns: Mapping[str, SettingDescription], units: Units) -> Json:
    def show(cells: Mapping[str, object], digits: int) -> dict[str, str]:
        return {key: _write(cells[key], columns[key], units, digits) for key in columns if cells.get(key) is not None}

    digits = 7 if row.editable is None else 5  # a table's figures were typed, and a simulator's computed
    was, now = show(row.was, digits), show(row.cells, digits)
    return {
        "key": row.key,
        "label": row.label,
        "cells": now,
        "workedOut": show(row.worked_out, 5),
        "was": {} if isinstance(row.key, int) else {k: was.get(k, "") for k in columns if was.get(k) != now.get(k)},
        "editable": row.editable,
        "kind": row.read("kind") if not row.duties else row.duties[0].kind,
        "duty": row.duties[0].name if row.duties else "",
        "switch": row.switch,
        "included": any(duty.included for duty in row.duties),
    }


def _write(value: object, column: SettingDescription, units: Units, digits: int) -> str:
    """With no separator of thousands, which a field would ask about."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        shown = units.of(column.quantity or "number")(value)
        return f"{shown:z.0f}" if abs(shown) >= 10 ** (digits - 1) else f"{round(shown, 10):z.{digits}g}"
    return str(value)


def _list_choices(state: StudyState, table: TableName) -> dict[str, list[str]]:
    if table == "stream_edit":
        return {"kind": [*KINDS], "soft": ["yes", "no"]}
    study, is_table = state.extracted.study, state.extraction.source.listing.is_table
    choices = {"utility": [utility.name for utility in state.study.utilities if not utility.made_from]}
    for kind in KINDS:
        names = (duty.stream if is_table else duty.name for duty in study.duties if duty.kind == kind)
        utilities = (u.name for u in state.study.utilities if is_table and u.kind == kind and not u.made_from)
        choices[kind] = list(filter(None, dict.fromkeys((*names, *utilities))))[:MOST_LISTED]
    return choices
