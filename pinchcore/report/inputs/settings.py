"""The Settings sheet: first what formulas follow, then all that needs a new run."""

import json
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from openpyxl.worksheet.datavalidation import DataValidation

from pinchcore.display.text import printable
from pinchcore.display.units import Units
from pinchcore.notes.quoting import write_keys
from pinchcore.report.inputs.tables import InputSheets, add_rule, validate
from pinchcore.report.inputs.watch import LARGEST, holds_number
from pinchcore.report.money.cells import SettingCell, name_case_tables
from pinchcore.report.remedies import IN_STREAM_ROWS, NOT_CARRIED, USE
from pinchcore.report.toolkit import Page, Toned, Value
from pinchcore.report.toolkit.formulas import wrap_node
from pinchcore.setting_descriptions import (
    ANY_NAME,
    ANY_NUMBER,
    Keys,
    SettingDescription,
    find_description,
    title_setting,
)
from pinchcore.study import Study
from pinchcore.workbook_format.tables import (
    ADJUSTED_LAWS,
    CASES,
    LAW_CONSTANTS,
    SETTING_QUANTITIES,
    SETTINGS,
    Field,
    is_unedited,
)

ON_OTHER_SHEETS = ("utility", "network", *USE)
NOT_FOR_PEOPLE = ("prediction",)  # a long record that a run reads back
# These have a row even where they are not set.
OFFERED = (
    ("hours_per_year",),
    ("carbon_price",),
    *(("exchanger_cost", key) for key in ("interest", "years", "annuity", *LAW_CONSTANTS)),
    *((key,) for key in ("dt_min_K", "min_approach_K", "no_splits", "improve_network")),
    *((key,) for key in ("currency", "exchange_rate", "units")),
)
# What a cost law goes by, unless that is an exchanger's area or a machine's power
SIZES = dict.fromkeys(("fired_heater_cost", "electric_heater_cost", "steam_jet"), "duty in kW")
SIZES |= {"storage": "volume in m³", "boiler_cost": "steam in kg/h"}
NOTE = (
    "A blank value takes the default. A value in italics is assumed, until it differs from the one beside it. Editing "
    "an assumed constant of a cost law leaves its shells, materials and furnaces priced as before; for a law of your "
    "own, clear the three assumed values too and run again. Booster pumps and the investment in a change to the "
    "process are fixed sums, which no cell prices. Any other setting can be added as a row with its key; a list is "
    f"written as JSON. In a key, {ANY_NAME} stands for a name of yours. The hidden sheet Workings has the formulas' "
    "steps, and Origin the notes that a new run repeats."
)


def write_settings(sheets: InputSheets, study: Study, named: Iterable[Keys]) -> None:
    """`named` are the settings that other sheets send their reader here for."""
    followed = {cell.keys: (cell, node) for cell, node in sheets.inputs.items() if isinstance(cell, SettingCell)}
    given = dict(_list_given(study, followed))
    first = [*(keys for keys in OFFERED if keys in followed), *sorted(followed, key=_order_followed)]
    laws = {keys[:-1] for keys in followed if keys[-1] in LAW_CONSTANTS}
    named = (keys for keys in named if keys[:-1] not in laws)  # its constants are there already
    # Those that are named come last, as an empty table's row must come before those of its keys.
    rows, assumed, entries = dict.fromkeys((*first, *OFFERED, *given, *named)), _list_assumed(study), []
    for keys in rows:
        if keys in followed:
            cell, node = followed[keys]
            entry = _build_row(keys, node.value, cell.assumed, study, sheets.units)
            entry |= {"effect": "at once", "help": Toned(_explain_followed(keys, node.value is None, study), "muted")}
            entries.append(sheets.bind(entry, "key", {"value": node}))
            about = _describe(keys, study)
            title, limits = (about.title, about.limits) if about else (write_keys(keys), ANY_NUMBER)
            sheets.watch.require(holds_number(wrap_node(node), limits, may_be_blank=cell.may_be_blank), title)
        else:
            usual = None if keys in given else assumed.get(keys)
            entry = _build_row(keys, given.get(keys, usual), usual, study, sheets.units)
            entry |= {"help": Toned(_explain_constant(keys), "muted")} if _is_sized_otherwise(keys) else {}
            entries.append(entry | {"effect": Toned("in a new run", "muted")})
    page = sheets.write(SETTINGS, "Settings", NOTE, entries, widest=330)
    for row, keys in enumerate(rows, page.row - len(entries)):
        if keys in OFFERED or keys in followed:
            _validate_value(page, f"B{row}", keys, study)
        elif keys[-1] in NOT_FOR_PEOPLE:
            page.hide_row(row)


def _is_sized_otherwise(keys: Keys) -> bool:
    """Whether it is a constant of a law that does not go by area, as the schema's help would have it."""
    return keys[0] in SIZES and keys[-1] in LAW_CONSTANTS


def _explain_constant(keys: Keys) -> str:
    size = SIZES.get(keys[0], "electric power in kW" if keys[-2] == "cost" else "area in m²")
    law = "Cost = fixed + factor × size^exponent.", f"The size is the {size}.", "Of the size."
    return law[LAW_CONSTANTS.index(keys[-1])]


def _explain_followed(keys: Keys, is_blank: bool, study: Study) -> str:
    if keys[-1] in LAW_CONSTANTS:
        return _explain_constant(keys)
    if keys == ("hours_per_year",) and (
        study.settings.get(CASES) or "batches_per_year" in study.settings.get("batch", {})
    ):
        return "That a price per kW year is for. The cases or the batches have hours of their own."
    if (about := _describe(keys, study)) is None:
        return ""
    is_derived = is_blank and about.computed_default and keys[-1] not in ("interest", "years")
    return f"{about.help}." + f" If blank: {about.computed_default}." * bool(is_derived)


def _order_followed(keys: Keys) -> tuple[Keys, int, str]:
    """By table; a law's constants as they stand in its formula."""
    return keys[:-1], LAW_CONSTANTS.index(keys[-1]) if keys[-1] in LAW_CONSTANTS else len(LAW_CONSTANTS), keys[-1]


def _list_given(study: Study, followed: Container[Keys]) -> Iterator[tuple[Keys, Any]]:
    """The user's settings that this sheet holds, apart from those in the cells that formulas follow."""
    carried = {key: value for key, value in study.settings.items() if key not in NOT_CARRIED + ON_OTHER_SHEETS}
    carried["stream"] = {
        name: {key: value for key, value in table.items() if key not in IN_STREAM_ROWS}
        for name, table in carried.get("stream", {}).items()
    }
    if cases := name_case_tables(study):
        carried[CASES] = [
            {key: value for key, value in table.items() if (CASES, name, key) not in followed}
            for name, table in cases.items()
        ]
    for keys, value in _flatten_keys(carried):
        if not (keys[0] == ADJUSTED_LAWS and len(keys) == 3 and (*keys[1].split("."), keys[2]) in followed):
            yield keys, value


def _list_assumed(study: Study) -> dict[Keys, float]:
    if study.schedule is None:
        return {}
    problem = study.schedule.basis
    rate = problem.costs.exchange_rate
    return {("dt_min_K",): problem.dt_min_K} | ({("exchange_rate",): rate} if rate != 1 else {})


def _validate_value(page: Page, cell: str, keys: Keys, study: Study) -> None:
    about = _describe(keys, study)
    if keys == ("dt_min_K",):
        rule = f'OR({cell}="auto",AND(ISNUMBER({cell}),{cell}>=0))'
        add_rule(page, DataValidation("custom", rule, error='Enter a number from zero up, or "auto".'), cell)
    elif about and about.kind == "number":
        least, most = about.limits
        error = "Give it as a fraction: 0.05 for 5 %." if keys[-1] == "interest" else _ask_for_number(least, most)
        low, high = (f"{limit:f}" for limit in (max(least, -LARGEST), min(most, LARGEST)))
        add_rule(page, DataValidation("decimal", low, high, operator="between", error=error), cell)
    elif about:
        validate(page, Field("value", choices=("true", "false") if about.kind == "boolean" else about.choices), cell)


def _ask_for_number(least: float, most: float) -> str:
    """
    >>> _ask_for_number(1e-6, 8784), _ask_for_number(0, 1e15)
    ('Enter a number above 0, up to 8,784.', 'Enter a number from 0.')
    """
    start = f" {'from' if least == round(least, 3) else 'above'} {round(least, 3):g}" * (least > -LARGEST)
    return f"Enter a number{start}" + f", up to {most:,.5g}" * (most < LARGEST) + "."


def _describe(keys: Keys, study: Study) -> SettingDescription | None:
    """A case's hours have its name in their key, and a boiler's law has no table of its own."""
    known = study.setting_descriptions
    if keys[0] == CASES and len(keys) == 3:
        about = known.get((CASES, keys[2]))
        return about and replace(about, title=f"{keys[1]}: {about.title}")
    if about := find_description(known, keys):
        owner = f"{known[keys[:1]].title}: {about.title}" if keys[1:-1] == ("cost",) else ""  # several have a "cost"
        return replace(about, title=owner or title_setting(known, keys))
    about = find_description(known, (ADJUSTED_LAWS, *keys))
    return about and replace(about, title=f"{keys[0].replace('_', ' ').capitalize()}: {about.title}")


def _build_row(keys: Keys, value: Any, assumed: float | None, study: Study, units: Units) -> dict[str, Value]:
    """A setting's row, in the schema's words. The format fixes the unit of its value, which the title names."""
    key = write_keys([printable(each) for each in keys])
    unit, is_assumed = (
        units.of(SETTING_QUANTITIES.get(key, "number")),
        assumed is not None and is_unedited(value, assumed),
    )
    value, assumed = (unit(each) if isinstance(each, float) else each for each in (value, assumed))
    entry: dict[str, Value] = {"key": key, "assumed": Toned(assumed, "muted")}
    entry["value"] = Toned(_write_cell_value(value), "assumed" if is_assumed else "plain")
    if (about := _describe(keys, study)) is None:
        return entry
    cell_units, text = units if key in SETTING_QUANTITIES else replace(units, system="SI"), f"{about.help}."
    if about.quantity and isinstance(value, float) and cell_units.of(about.quantity) != units.of(about.quantity):
        text += f" Written as {units.amount(about.quantity, value)}."
    return entry | {"meaning": cell_units.titled(about.title, about.quantity), "help": Toned(text, "muted")}


def _flatten_keys(table: Mapping[str, Any], outer: Keys = ()) -> Iterator[tuple[Keys, Any]]:
    for name, value in table.items():
        keys = (*outer, printable(name))  # as it is spelt in the other cells
        if isinstance(value, Mapping):
            yield from _flatten_keys(value, keys)
            if not value and not outer and name != "stream":  # a table may mean something by being there
                yield keys, {}
        else:
            yield keys, value


def _write_json(value: Any) -> str:
    """Names are spelt as they are in the other cells, so that they still match."""

    def spell(item: Any) -> Any:
        if isinstance(item, Mapping):
            return {spell(key): spell(inner) for key, inner in item.items()}
        if isinstance(item, list | tuple):
            return [spell(inner) for inner in item]
        return printable(item) if isinstance(item, str) else item

    return json.dumps(spell(value), ensure_ascii=False)


def _write_cell_value(value: Any) -> str | float | None:
    """Numbers and plain words as they are; all else, and text that could be taken for something else, as JSON."""
    if value is None or (isinstance(value, int | float) and not isinstance(value, bool)):
        return value
    is_plain = isinstance(value, str) and re.fullmatch(
        r"(?i)(?!true$|false$|null$|nan$|infinity$)[^\W\d]([\w -]*\w)?", value
    )
    return value if is_plain or value in ("$", "€", "£") else _write_json(value)
