"""The grey figures of the cost laws' fields, and keeping them once a factor is typed beside them."""

from collections.abc import Iterator, Mapping
from typing import Any

from extractor.settings.costs import COST_TABLES, build_costs
from extractor.settings.descriptions import list_descriptions
from extractor.settings.schema import Settings
from extractor.workbench.state import StudyState
from pinchcore.economics.costs import CostLaw
from pinchcore.errors import InputError
from pinchcore.notes import Notes
from pinchcore.setting_descriptions import Keys, title_setting

SHELL_TABLES = {"exchanger_cost": "process", "heater_cost": "heater", "cooler_cost": "cooler"}
ADDED_AREA = "retrofit", "added_area"  # whose blanks are the exchanger's, whatever else is typed


def list_grey_figures(settings: Settings) -> dict[Keys, float]:
    """By key path, what would hold if that one field were blank."""
    figures: dict[Keys, float] = {("exchange_rate",): settings.model_copy(update={"exchange_rate": None}).per_dollar}
    for name in *SHELL_TABLES, *COST_TABLES.values():
        for key in "fixed", "factor", "exponent":
            law = _build_law_without(settings, name, key)
            if key == "fixed" or not law.curvature:
                figures[name, key] = float(f"{getattr(law, key):.6g}")
    return figures


def _build_law_without(settings: Settings, name: str, key: str) -> CostLaw:
    """Before its installation factor, as it is typed."""
    blank = getattr(settings, name).model_copy(update={key: None, "installation_factor": 1.0})
    costs = build_costs(settings.model_copy(update={name: blank}), Notes())
    if name in SHELL_TABLES:
        law: CostLaw = getattr(costs, SHELL_TABLES[name])
        return law
    return next(costs.other_laws[equipment] for equipment, table in COST_TABLES.items() if table == name)


def complete_cost_laws(state: StudyState, given: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """In a settings file a factor alone is a linear law. In a form the grey figures beside it were meant to hold."""
    greys, notices, values = list_grey_figures(state.settings), [], state.values
    for keys, table, before in _walk_laws(given, values, ()):
        if "factor" not in table or "factor" in before or keys == ADDED_AREA:
            continue
        title = title_setting(list_descriptions(), keys)
        if "exponent" not in table and (*keys, "exponent") not in greys:
            remedy = "Give the exponent too, and the fixed cost if there is one. An exponent of 1 is a linear law."
            raise InputError("a factor alone is no whole law", place=title, remedy=remedy)
        if kept := {
            key: greys[*keys, key] for key in ("fixed", "exponent") if key not in table and (*keys, key) in greys
        }:
            table.update(kept)
            law = f"{table['fixed']} + {table['factor']} × size^{table['exponent']}"
            notices.append(f'"{title}" is now a law of your own, with the grey figures filled in: {law}.')
    return given, notices


def _walk_laws(given: Any, before: Any, keys: Keys) -> Iterator[tuple[Keys, dict[str, Any], Mapping[str, Any]]]:
    """Each table that has an exponent in the schema, with what it held before."""
    if isinstance(given, dict):
        before = before if isinstance(before, Mapping) else {}
        if (*keys, "exponent") in list_descriptions():
            yield keys, given, before
        for key, inner in given.items():
            yield from _walk_laws(inner, before.get(key), (*keys, key))
