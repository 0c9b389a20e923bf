"""From streams and settings to a pinch problem."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.settings.construction import add_constructions
from extractor.settings.costs import build_costs
from extractor.settings.media import UtilityMedia
from extractor.settings.rules import build_rules
from extractor.settings.schema import Settings
from extractor.settings.todays_utilities import add_todays_utilities
from extractor.settings.utilities import add_carbon, build_utilities
from extractor.sites.stage import apply_zones
from pinchcore.display.text import list_names
from pinchcore.economics.steam import SteamRaising
from pinchcore.economics.utilities import STEAM_LEVELS, Utility, list_usual_utilities
from pinchcore.notes import Notes, Remedy, phrase
from pinchcore.problem import Problem
from pinchcore.study import Study
from pinchcore.workbook_format.tables import SOURCE_FORMAT, is_unedited

USUAL_DT_MIN_K = 10.0


def build_problem(study: Study, settings: Settings, notes: Notes) -> Problem:
    """The streams with the user's utilities, costs and rules, at the given ΔTmin or else the usual one."""
    dt_min = USUAL_DT_MIN_K if settings.dt_min_K is None or settings.dt_min_K == "auto" else settings.dt_min_K
    utilities, costs = build_utilities(settings, study.streams, notes), build_costs(settings, notes)
    if study.source_format == SOURCE_FORMAT:
        utilities = _mark_usual_prices(
            utilities, list_usual_utilities(study.streams, dt_min, costs, [u.name for u in utilities])
        )
    named = frozenset(STEAM_LEVELS if settings.steam.export_share else ())  # the highest that can be raised sells best
    problem = Problem(study.streams, dt_min, add_carbon(utilities, costs, notes), costs, named_utilities=named)
    problem = replace(
        problem, designs_equipment=settings.design_equipment, find_utility_medium=UtilityMedia(settings.utility)
    )
    problem = add_todays_utilities(problem, study, settings)
    problem = replace(problem, steam_raising=SteamRaising(settings.steam.raising, settings.steam.export_share))
    _note_approach(problem, settings, notes)
    if assumed := [stream.name for stream in study.streams if any(segment.h_assumed for segment in stream.segments)]:
        notes.assumptions.append(
            f"Film coefficients are assumed for {list_names(assumed)}, so what is sized by them is rough. "
            + phrase("Give them in the table, on the workbook's Streams sheet, or {@stream.NAME.h_kW_m2K:under}.")
        )
    if missing := [kind for kind in ("hot", "cold") if all(u.kind != kind for u in problem.given_utilities)]:
        notes.assumptions.append(
            f"No {' or '.join(missing)} utility is given, so a usual set is assumed, with its temperatures, prices "
            + phrase("and CO2 factors. Give your own {@utility:under}.")
        )
    costs = add_constructions(settings, problem, study.duties, notes)
    problem = replace(problem, costs=costs, rules=build_rules(settings, problem, study, notes))
    return apply_zones(problem, study, settings, notes)


def _mark_usual_prices(utilities: Sequence[Utility], usual: Sequence[Utility]) -> tuple[Utility, ...]:
    """A workbook gives all the usual utilities of a kind once one is edited. The others' prices are still assumed."""
    prices = {(level.name, level.kind): level.cost_per_kW_year for level in usual}
    return tuple(
        replace(u, has_assumed_price=True) if is_unedited(u.cost_per_kW_year, prices.get((u.name, u.kind))) else u
        for u in utilities
    )


def _note_approach(problem: Problem, settings: Settings, notes: Notes) -> None:
    if not problem.follows_dt_min:
        notes.assumptions.append(
            "Every stream has its own share of the approach, so ΔTmin changes no match and no energy target. A utility "
            + phrase("with no share of its own takes half of it, {:g K}.", problem.dt_min_K / 2)
        )
        if settings.dt_min_K == "auto" or settings.min_approach_K:
            notes.warnings.append(
                "Every stream has its own share of the approach, so no other approach is tried between them. Change "
                "the shares, or remove them to let ΔTmin decide."
            )
    elif settings.dt_min_K is None:
        text = "ΔTmin is assumed to be {:g K}. Set it with {@dt_min_K}, or try {:example}."
        notes.assumptions.append(phrase(text, USUAL_DT_MIN_K, Remedy(("dt_min_K",), "auto")))
