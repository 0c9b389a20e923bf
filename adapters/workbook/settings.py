"""The Settings and Utility data sheets, keyed as in a settings file."""

import json
import tomllib
from collections.abc import Mapping, Sequence
from typing import Any

from adapters.records import Duty
from adapters.workbook.rows import InputRow
from pinchcore.display.text import make_unique
from pinchcore.workbook_format.tables import (
    ADJUSTED_LAWS,
    CASE_HOURS,
    CASES,
    KINDS,
    LAW_CONSTANTS,
    PRICE_UNITS,
    SETTING_QUANTITIES,
    UTILITIES,
    is_unedited,
)

Table = dict[str, Any]
NAMING_KEYS = ("hot", "cold", "stream", "off", "exclude", "follows")  # whose values name streams


def read_settings(rows: Sequence[InputRow]) -> Table:
    """The settings that a workbook gives; one that still has its assumed value is assumed again."""
    settings: Table = {}
    hours: dict[str, InputRow] = {}
    for row in rows:
        if row.cell("value") is None or is_unedited(row.cell("value"), row.cell("assumed")):
            continue
        *outer, last = _read_key_path(row)
        if last == CASE_HOURS and len(outer) == 2 and outer[0] == CASES:
            hours[outer[1]] = row
            continue
        if outer and last in LAW_CONSTANTS and row.cell("assumed") is not None:
            outer = [ADJUSTED_LAWS, ".".join(outer)]
        table = settings
        for name in outer:
            table = table.setdefault(name, {}) if isinstance(table, dict) else table
        if not isinstance(table, dict) or last in table:
            raise row.error("key", "this setting is given twice", "Delete one of the two rows.")
        table[last] = _read_value(row)
    _add_case_hours(settings.get(CASES), hours)
    return settings


def _add_case_hours(cases: Any, rows: dict[str, InputRow]) -> None:
    """Hours that the list of cases gives itself come first. The row of a case that is gone counts only if edited."""
    names: list[str] = []
    for case in (case for case in cases if isinstance(case, dict)) if isinstance(cases, list) else ():
        names.append(name := make_unique(str(case.get("name")), names))
        if name in rows and CASE_HOURS not in case:
            case[CASE_HOURS] = _read_value(rows.pop(name))
    for name, row in rows.items():
        if row.is_edited("value"):
            cause = "the list of cases gives these hours too" if name in names else f'there is no case named "{name}"'
            raise row.error("value", cause, "Delete this row, or change the list of cases.")


def _read_key_path(row: InputRow) -> list[str]:
    table: Any
    try:
        table = tomllib.loads(f"{row.text('key')} = 0")
    except (tomllib.TOMLDecodeError, RecursionError):
        table = {}
    path = []
    while isinstance(table, dict) and len(table) == 1:
        ((name, table),) = table.items()
        path.append(name)
    if table != 0:
        raise row.error("key", "this is not the key of a setting", "Write it like exchanger_cost.fixed.")
    return path


def _read_value(row: InputRow) -> Any:
    text, quantity = row.cell("value"), SETTING_QUANTITIES.get(row.text("key"), "")
    if quantity and row.text("value").casefold() == "auto":
        return "auto"
    if quantity or not isinstance(text, str):
        number = row.number("value", quantity) or 0.0
        if quantity and number < 0:
            raise row.error("value", "a temperature difference cannot be negative", "Enter it without a sign.")
        return int(number) if number.is_integer() else number
    try:
        return json.loads(text.lower() if text.lower() in ("true", "false") else text)
    except (ValueError, RecursionError):
        if text.startswith(("[", "{")):
            raise row.error("value", "this list is not valid JSON", 'Write it like ["A", "B"].') from None
        return text


def use_known_names(settings: Table, duties: Sequence[Duty]) -> Table:
    """Rename each stream that is switched off to its first duty, as it has no name of its own in the study."""
    known = {name for duty in duties for name in (duty.name, duty.unit, duty.stream * duty.included)}
    names = {duty.stream: duty.name for duty in reversed(duties) if duty.stream not in known}

    def renamed(item: Any, key: str) -> Any:
        if isinstance(item, dict):
            return {names.get(k, k) if key == "stream" else k: renamed(inner, k) for k, inner in item.items()}
        if isinstance(item, list):
            return [renamed(inner, key) for inner in item]
        return names.get(item, item) if key in NAMING_KEYS and isinstance(item, str) else item

    return dict(renamed(settings, ""))


def read_utilities(rows: Sequence[InputRow]) -> tuple[list[Table], list[str]]:
    """The utility tables and what they assume. An assumed set that is untouched is left to be assumed again."""
    were = [_read_assumptions(row) for row in rows]
    entries = [_read_entry(row, was) for row, was in zip(rows, were, strict=True)]
    untouched = [
        bool(was) and all(is_unedited(value, was.get(key)) for key, value in entry.items())
        for entry, was in zip(entries, were, strict=True)
    ]
    kept = [index for index, was in enumerate(were) if not (untouched[index] and was.get("is_reserve"))]
    for kind in KINDS:
        own = [index for index in kept if entries[index]["kind"] == kind]
        if all(untouched[index] and were[index].get("count") == len(own) for index in own):
            kept = [index for index in kept if index not in own]
    usual = ", ".join(entries[index]["name"] for index in kept if were[index])
    note = (
        f"Apart from what was edited in the workbook, the data of these utilities are the usual ones, assumed: {usual}."
    )
    return [_read_table(entries[index]) for index in kept], [note] if usual else []


def _read_entry(row: InputRow, was: Mapping[str, Any]) -> Table:
    entry: Table = {field.key: row.number(field.key) for field in UTILITIES.fields if field.quantity}
    entry |= {"name": row.text("name"), "kind": row.choice("kind"), "price_unit": row.choice("price_unit") or None}
    for key in "name", "kind", *["price_unit"] * (entry["price"] is not None):
        if not entry[key]:
            raise row.error(key, "this cell is blank", "Fill it in, or delete the whole row.")
    if was and not is_unedited(entry["t_in_C"], was.get("t_in_C")):
        # An assumed level's untouched outlet and latent heat belong to the temperature that it had.
        stale = ["latent_kJ_kg", *["t_out_C"] * is_unedited(was.get("t_in_C"), was.get("t_out_C"))]
        entry |= {key: None for key in stale if is_unedited(entry[key], was.get(key))}
    t_in, t_out, pressure = entry["t_in_C"], entry["t_out_C"], entry["pressure_bar"]
    if (pressure is None and t_in is None) or (pressure is not None and (t_in, t_out) != (None, None)):
        raise row.error(
            "t_in_C", "a utility has either temperatures or a steam pressure", "Give one, and clear the other."
        )
    if entry["kind"] != "both" and t_out not in (None, t_in) and (t_out > t_in) == (entry["kind"] == "hot"):
        side = "hotter" if entry["kind"] == "hot" else "colder"
        raise row.error(
            "t_out_C", f"a {entry['kind']} utility cannot leave {side} than it enters", "Change either end."
        )
    return entry


def _read_assumptions(row: InputRow) -> Mapping[str, Any]:
    try:
        was = json.loads(row.text("assumed") or "{}")
    except (ValueError, RecursionError):
        return {}
    return was if isinstance(was, dict) else {}


def _read_table(entry: Table) -> Table:
    table = {key: value for key, value in entry.items() if value is not None and not key.startswith("price")}
    if entry["price"] is not None:
        key, factor = PRICE_UNITS[entry["price_unit"]]
        table[key] = entry["price"] if factor == 1 else float(f"{entry['price'] * factor:.14g}")
    return table
