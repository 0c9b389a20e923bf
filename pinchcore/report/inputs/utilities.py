"""The utilities on offer, with the prices that formulas follow."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, repeat
from typing import Any

from pinchcore.display.units import Units
from pinchcore.economics.utilities import Utility, list_usual_utilities
from pinchcore.report.inputs.tables import Entry, InputSheets
from pinchcore.report.inputs.watch import Watch, holds_number
from pinchcore.report.money.cells import UtilityCell, name_utility_tables, quote_given_price, quote_usual_price
from pinchcore.report.toolkit import Toned
from pinchcore.report.toolkit.formulas import Node, any_of, equal, is_blank, wrap_node
from pinchcore.setting_descriptions import ANY_NUMBER
from pinchcore.study import Study
from pinchcore.workbook_format.tables import (
    MEDIUM_FIELDS,
    PRICE_UNITS,
    SOURCE_FORMAT,
    UTILITIES,
    is_unedited,
)

UTILITY_KEYS = ("name", "kind", "t_in_C", "t_out_C", "h_kW_m2K", "co2_kg_kWh", "latent_kJ_kg")
STEAM_C = 0.0, 374.0  # between which a run can look up a latent heat


def write_utility_data(sheets: InputSheets, study: Study) -> None:
    note = (
        f"The utilities on offer; prices are in {sheets.units.currency}. Every money figure follows an edited price, "
        "or its unit, at once. Any other edit needs a new run, as does adding, deleting or sorting rows. Steam takes a "
        "pressure in place of its temperatures. A run assumes a blank price or film coefficient."
    )
    titles = {keys[-1]: each.title for keys, each in study.setting_descriptions.items() if keys[0] == "utility"}
    fields = tuple(replace(field, title=field.title or titles.get(field.key, field.key)) for field in UTILITIES.fields)
    followed = defaultdict[str, dict[str, Node]](dict)
    priced: dict[str, Utility] = {}
    for cell, node in sheets.inputs.items():
        if isinstance(cell, UtilityCell):
            followed[cell.name][cell.key], priced[cell.name] = node, cell.utility
    rows = list(_list_offered(study, sheets.units))
    for name in (reserves := sorted(priced.keys() - {name for name, _ in rows})):
        rows.append((name, _mark_assumed(_tabulate_usual(priced[name], sheets.units), "in reserve", is_reserve=True)))
    note += " One in reserve is taken only where no other can serve." * bool(reserves)
    entries = [sheets.bind(entry, "name", followed[name]) for name, entry in rows]
    sheets.write(replace(UTILITIES, fields=fields), "Utilities on offer", note, entries)
    for name, utility in priced.items():
        _watch_price(sheets.watch, utility, followed[name])


def _watch_price(watch: Watch, utility: Utility, cells: Mapping[str, Node]) -> None:
    """A price that is cleared needs a run, which may scale one from a neighbour's."""
    price, unit = wrap_node(cells["price"]), wrap_node(cells["price_unit"])
    is_number = holds_number(price, ANY_NUMBER, may_be_blank=cells["price"].value is None)
    watch.require(is_number, f"Price of {utility.name}")
    is_water = utility.kind == "cold" and utility.t_in_C != utility.t_out_C
    has_tonne = utility.latent_kJ_kg or is_water or STEAM_C[0] < utility.t_in_C < STEAM_C[1]
    known = (equal(unit, name) for name, (key, _) in PRICE_UNITS.items() if has_tonne or key != "price_per_tonne")
    watch.require(any_of(is_blank(price), *known), f"Unit of the price of {utility.name}")


def _list_offered(study: Study, units: Units) -> Iterator[tuple[str, Entry]]:
    """Each with the name that it has in the study."""
    tables, usual = study.settings.get("utility", ()), []
    if problem := study.schedule and study.schedule.basis:
        levels = list_usual_utilities(study.streams, problem.dt_min_K, problem.costs, problem.named_utilities)
        usual = [_tabulate_usual(utility, units) for utility in levels]
    for name, table in zip(chain(name_utility_tables(study), repeat("")), tables, strict=False):
        entry = {key: table.get(key) for key in (*UTILITY_KEYS, "pressure_bar", "dt_contribution_K")}
        entry |= {field.key: table[field.key] for field in MEDIUM_FIELDS if field.key in table}
        entry["price"], entry["price_unit"] = quote_given_price(table, units)
        # Editing one usual utility turns the rest of its kind into settings, though they are assumed as before.
        is_usual = study.source_format == SOURCE_FORMAT and any(_is_like(entry, other) for other in usual)
        yield name, _mark_assumed(entry, count=0) if is_usual else entry | {"basis": "given"}
    taken = {stream.name for stream in study.streams} | name_utility_tables(study).keys()
    for kind in "hot", "cold":
        if all(table["kind"] not in (kind, "both") for table in tables):
            for entry in (own := [entry for entry in usual if entry["kind"] == kind]):
                yield entry["name"] + " (assumed)" * (entry["name"] in taken), _mark_assumed(entry, count=len(own))


def _tabulate_usual(utility: Utility, units: Units) -> dict[str, Any]:
    price, unit = quote_usual_price(utility.usual_per_MWh or 0.0, units)
    return {key: getattr(utility, key) for key in UTILITY_KEYS} | {"price": price, "price_unit": unit}


def _is_like(entry: Mapping[str, Any], usual: Mapping[str, Any]) -> bool:
    return all(is_unedited(entry.get(key), value) for key, value in usual.items())


def _mark_assumed(entry: Mapping[str, Any], basis: str = "assumed", **record: int) -> Entry:
    marked = {key: Toned(value, "assumed") for key, value in {**entry, "basis": basis}.items()}
    return marked | {"assumed": json.dumps({**entry, **record})}
