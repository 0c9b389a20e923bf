"""The grey figures that depend on other settings, and keeping those of a cost law once its factor is typed."""

from collections.abc import Iterator, Mapping
from typing import Any

from extractor.settings.costs import COST_TABLES, USUAL_INTEREST, USUAL_YEARS, build_costs
from extractor.settings.descriptions import list_descriptions
from extractor.settings.keys.costs import CostTable
from extractor.settings.schema import Settings
from extractor.stages.problem import USUAL_DT_MIN_K
from extractor.workbench.state import StudyState
from pinchcore.economics.costs import CostLaw
from pinchcore.errors import InputError
from pinchcore.notes import Notes
from pinchcore.setting_descriptions import Keys, title_setting

SHELL_TABLES = {"exchanger_cost": "process", "heater_cost": "heater", "cooler_cost": "cooler"}
ADDED_AREA = "retrofit", "added_area"  # whose blanks are the exchanger's, whatever else is typed


def list_grey_figures(settings: Settings) -> dict[Keys, float | None]:
    """By key path, what would hold if that one field were blank; None where that is no one figure."""
    general = settings.exchanger_cost
    figures: dict[Keys, float | None] = {
        ("exchange_rate",): settings.model_copy(update={"exchange_rate": None}).per_dollar,
        ("dt_min_K",): USUAL_DT_MIN_K,  # the file's own is shown as a value
    }
    for name in *SHELL_TABLES, *COST_TABLES.values():
        table, outer = getattr(settings, name), CostTable() if name == "exchanger_cost" else general
        for key in "fixed", "factor", "exponent":
            law = _build_law_without(settings, name, key)
            figures[name, key] = None if law.curvature and key != "fixed" else float(f"{getattr(law, key):.6g}")
        is_financed = table.interest is not None or table.years is not None
        figures[name, "annuity"] = annuity = None if is_financed else outer.annuity
        for key, usual in ("interest", USUAL_INTEREST), ("years", USUAL_YEARS):
            inherited = usual if getattr(outer, key) is None else getattr(outer, key)
            figures[name, key] = None if table.annuity or annuity else inherited
        figures[name, "installation_factor"] = (outer.installation_factor if name in SHELL_TABLES else None) or 1.0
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
    greys, notices = {keys: grey for keys, grey in list_grey_figures(state.settings).items() if grey is not None}, []
    for keys, table, before in _walk_laws(given, state.values, ()):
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
            notices.append(f'"{title}" is now a law of your own, in which the grey figures are filled in.')
    return given, notices


def _walk_laws(given: Any, before: Any, keys: Keys) -> Iterator[tuple[Keys, dict[str, Any], Mapping[str, Any]]]:
    """Each table that has an exponent in the schema, with what it held before."""
    if isinstance(given, dict):
        before = before if isinstance(before, Mapping) else {}
        if (*keys, "exponent") in list_descriptions():
            yield keys, given, before
        for key, inner in given.items():
            yield from _walk_laws(inner, before.get(key), (*keys, key))
