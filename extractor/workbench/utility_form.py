"""The form of utilities. It shows the assumed ones as rows too, and a price as a figure and a unit."""

import math
from collections.abc import Mapping
from typing import Any

from extractor.workbench.state import StudyState
from pinchcore.economics.utilities import estimate_carried_heat_kJ_kg, list_usual_utilities
from pinchcore.errors import InputError
from pinchcore.workbook_format.tables import PRICE_UNITS

PRICE_KEYS = {key: unit for unit, (key, factor) in PRICE_UNITS.items() if factor == 1}
USUAL_PRICE = "price_per_MWh"
Row = dict[str, Any]  # `was` has the name that it was shown with


def list_utility_rows(state: StudyState) -> list[Row]:
    """The given ones, then the assumed ones of a kind that has none."""
    rows = []
    for table in state.settings.utility:
        row = table.model_dump(exclude_none=True)
        key = next((key for key in PRICE_KEYS if key in row), USUAL_PRICE)
        price = {"price": row.pop(key)} if key in row else {}
        rows.append({**row, **price, "price_unit": PRICE_KEYS[key], "was": table.name})
    return [*rows, *_list_assumed_rows(state)]


def _list_assumed_rows(state: StudyState) -> list[Row]:
    if state.study.schedule is None:
        return []
    problem, rows = state.schedule.basis, []
    given = {table.kind == "cold" for table in state.settings.utility}
    for utility in list_usual_utilities(problem.streams, problem.dt_min_K, problem.costs, problem.named_utilities):
        row = {key: getattr(utility, key) for key in ("name", "kind", "t_in_C", "h_kW_m2K", "co2_kg_kWh")}
        row["t_out_C"] = utility.t_out_C if utility.t_out_C != utility.t_in_C else None
        row["price"] = round(1000 * utility.cost_per_kW_year / problem.costs.hours_per_year, 4)
        row |= {"price_unit": PRICE_KEYS[USUAL_PRICE], "latent_kJ_kg": utility.latent_kJ_kg}
        if (utility.kind == "cold") not in given:
            rows.append({key: v for key, v in row.items() if v is not None} | {"was": utility.name, "assumed": True})
    return rows


def read_utility_rows(state: StudyState, rows: Any) -> tuple[list[Row] | None, dict[str, str]]:
    """The user's [[utility]] tables, and the new name of each that is renamed.

    The assumed ones of a kind stay assumed until one of that kind is changed, added or deleted.
    """
    if not (isinstance(rows, list) and all(isinstance(row, Mapping) for row in rows)):
        raise InputError("the utilities are no list of rows", remedy="Reload the page.")
    shown, tables = list_utility_rows(state), []
    for kind in "hot", "cold":
        before, after = (
            [row for row in own if (row.get("kind") == "cold") == (kind == "cold")] for own in (shown, rows)
        )
        if before and not after:
            raise InputError(
                f"no {kind} utility is left, so the usual ones would be assumed in their place",
                remedy=f'Keep or add a {kind} utility, or press "Reset".',
            )
        if after != before or not all(row.get("assumed") for row in after):
            tables += after
    names = [*(str(row["name"]) for row in rows if "name" in row), *(stream.name for stream in state.study.streams)]
    for name in (str(row["name"]) for row in tables if row.get("name", row.get("was")) != row.get("was")):
        if names.count(name) > 1:
            raise InputError(f'a stream or another utility is called "{name}"', remedy="Give this one another name.")
    earlier = {row["name"]: row for row in shown}
    renamed = {row["was"]: str(row["name"]) for row in tables if str(row.get("was")) in earlier and "name" in row}
    tables = [_read_row(row, earlier.get(str(row.get("was")))) for row in tables]
    return tables or None, {old: new for old, new in renamed.items() if old != new}


def _read_row(row: Mapping[str, Any], before: Row | None) -> Row:
    table = {key: value for key, value in row.items() if key not in ("price", "price_unit", "was", "assumed")}
    if "price" in row:
        table[next((key for key, unit in PRICE_KEYS.items() if unit == row.get("price_unit")), USUAL_PRICE)] = row[
            "price"
        ]
    return _follow_temperature(table, before) if before else table


def _follow_temperature(table: Row, before: Row) -> Row:
    """A level that is moved stays level, and steam that is moved takes the latent heat of its new temperature."""
    was_C, now_C = before.get("t_in_C"), table.get("t_in_C")
    if was_C is None:
        return table
    if before.get("t_out_C") == table.get("t_out_C") == was_C != now_C:
        del table["t_out_C"]
    latent, usual = table.get("latent_kJ_kg"), _find_latent_kJ_kg(was_C, before.get("t_out_C", was_C))
    if usual and latent and latent == before.get("latent_kJ_kg") and math.isclose(latent, usual, rel_tol=0.01):
        ends_C = now_C, table.get("t_out_C", now_C)
        if ends_C != (was_C, before.get("t_out_C", was_C)):
            del table["latent_kJ_kg"]
            if all(isinstance(end, int | float) for end in ends_C) and (moved := _find_latent_kJ_kg(*ends_C)):
                table["latent_kJ_kg"] = round(moved, 1)
    return table


def _find_latent_kJ_kg(t_in_C: Any, t_out_C: Any) -> float | None:
    return estimate_carried_heat_kJ_kg("steam", t_in_C, t_out_C)
