"""A site's mains: those that are assumed, the steam or water in each, and their pressures where these are chosen."""

import re
from collections.abc import Sequence
from dataclasses import replace

from adapters.fluids.steam import T_RANGE_C, find_saturated_steam
from extractor.settings.keys.site import SiteTable
from pinchcore.display.text import make_unique
from pinchcore.economics.steam import COLDEST_STEAM_C, HOTTEST_STEAM_C
from pinchcore.economics.utilities import STEAM_LEVELS, WATER_KJ_KG_K, Utility, charge_carbon, list_usual_utilities
from pinchcore.notes import Notes, join_phrases, phrase
from pinchcore.problem import Problem
from pinchcore.sites.pressures import choose_levels
from pinchcore.sites.site import Site
from pinchcore.sites.targeting import target_site
from pinchcore.targets.mains import MainLoads

STEAM_NAME = re.compile(r"(?i)steam|vapou?r|vapeur|dampf|^v?[hml]ps?$")
LEVEL_K = 1.0  # tables often give steam a glide of up to this much
HOTTEST_WATER_C = 180.0  # assumed: a hotter sloped main may be superheated steam or oil
# Tenths of a bar, and wider steps as the saturation curve flattens
PRESSURES_BAR = (*(tenths / 10 for tenths in range(11, 100)), *(n / 2 for n in range(20, 80)), *range(40, 121))


def add_mains(problem: Problem, notes: Notes, *, wants_all_levels: bool) -> Problem:
    """Give a site its mains: the utilities of kind `both`, else the user's own steam, else the usual levels."""
    if problem.steam_raising.mains or any(utility.raises for utility in problem.given_utilities):
        return problem
    if problem.steam_raising.is_enabled is False:
        notes.warnings.append("With steam raising switched off, the site has no mains, and its zones stand alone.")
        return problem
    own = [utility for utility in problem.given_utilities if utility.kind == "hot"]
    levels = [utility for utility in own if _may_be_main(utility, problem)]
    if not levels:
        levels = _build_usual_levels(problem, own, wants_all_levels)
    described = join_phrases((phrase("{0.name} at {0.t_in_C:g °C}", level) for level in levels), most=6)
    text = "No main is given, so the site is assumed to have these steam mains, which any zone may raise: {}. "
    notes.assumptions.append(phrase(text, described) + 'Give your own as utilities of kind "both".')
    given, heating = problem.given_utilities, [u for u in problem.utilities if u.kind == "hot" and not u.is_extra_main]
    if any(level not in heating for level in levels):  # a given hot utility ends the offer of the usual ones
        given = tuple(dict.fromkeys([*given, *(own or heating), *levels]))
    raising = replace(problem.steam_raising, mains=frozenset(level.name for level in levels))
    return replace(problem, given_utilities=given, steam_raising=raising)


def _may_be_main(utility: Utility, problem: Problem) -> bool:
    is_steam = bool(utility.latent_kJ_kg or STEAM_NAME.search(utility.name) or problem.steam_raising.is_enabled)
    return is_steam and utility.t_in_C == utility.t_out_C and COLDEST_STEAM_C <= utility.t_in_C <= HOTTEST_STEAM_C


def _build_usual_levels(problem: Problem, own: Sequence[Utility], wants_all: bool) -> list[Utility]:
    """Beside the user's heating, a main is made up from that, and so has its price and its CO2."""
    usual = list_usual_utilities(problem.streams, problem.dt_min_K, problem.costs, STEAM_LEVELS)
    usual = [charge_carbon(utility, problem.costs) for utility in usual]
    offered = {u.t_in_C: u for u in problem.utilities if u.kind == "hot" and not (own or u.is_extra_main)}
    taken, levels = {*problem.stream_by_name, *problem.utility_by_name}, []
    for level in (utility for utility in usual if utility.name in STEAM_LEVELS):
        if level.t_in_C in offered:
            levels.append(offered[level.t_in_C])
        elif hotter := [utility for utility in own if utility.t_out_C >= level.t_in_C]:
            source = min(hotter, key=lambda utility: utility.cost_per_kW_year)
            level = replace(level, cost_per_kW_year=source.cost_per_kW_year, co2_kg_kWh=source.co2_kg_kWh)
            levels.append(replace(level, name=make_unique(f"{level.name} main", taken), priced_as=(source, 1.0)))
        elif own or wants_all:
            dearest = max((level, *own), key=lambda utility: utility.cost_per_kW_year)
            level = replace(level, cost_per_kW_year=dearest.cost_per_kW_year, priced_as=(dearest, 1.0))
            levels.append(replace(level, name=make_unique(f"{level.name} main", taken)))
    return levels


def describe_main(main: MainLoads) -> MainLoads:
    """A main, with its pressure and the heat in each kg where its temperatures show it to be steam or water."""
    supply = main.supply
    glide = supply.t_in_C - supply.t_out_C
    if glide <= LEVEL_K and COLDEST_STEAM_C - LEVEL_K <= supply.t_in_C <= T_RANGE_C[1]:
        _, pressure, latent = find_saturated_steam(t_C=supply.t_in_C)
        return replace(main, pressure_bar=pressure, heat_kJ_kg=supply.latent_kJ_kg or latent)
    water = (
        WATER_KJ_KG_K * glide if glide > LEVEL_K and supply.t_out_C > 0 and supply.t_in_C <= HOTTEST_WATER_C else None
    )
    return replace(main, heat_kJ_kg=supply.latent_kJ_kg or water)


def choose_pressures(site: Site, table: SiteTable, notes: Notes) -> Site:
    """The site with its steam mains where they save the most heating; as it is, if that saves none."""
    movable = [main for main in site.mains if main.sink and describe_main(main).pressure_bar]
    if not movable:
        notes.warnings.append("The site has no steam main, so there is no pressure to choose.")
        return site
    within = [bar for bar in PRESSURES_BAR if table.lowest_bar <= bar <= table.highest_bar]
    states = {state[0]: state for state in map(find_saturated_steam, [table.lowest_bar, *within, table.highest_bar])}
    levels, staying, before = choose_levels(site, movable, list(states)), list(movable), site.utility_kW("hot")
    # Mains that are not needed stay where they are, and the names keep their order.
    for t_C in levels:
        distances = [abs(main.supply.t_in_C - t_C) for main in staying]
        del staying[distances.index(min(distances))]
    problem = site.problem
    for main, t_C in zip(movable, sorted([*levels, *(m.supply.t_in_C for m in staying)], reverse=True), strict=True):
        if t_C != main.supply.t_in_C:
            problem = _move_main(problem, main, *(states.get(t_C) or find_saturated_steam(t_C=t_C)))
    chosen = target_site(problem)
    if chosen.utility_kW("hot") >= before - 1e-6 * site.alone_kW("hot"):
        text = "No pressures from {0.lowest_bar:g (bar)} to {0.highest_bar:g bar} save heating, so the mains stay."
        notes.assumptions.append(phrase(text, table))
        return replace(site, before_choice_kW=before)
    notes.assumptions.append(
        "The mains' pressures are chosen for the least heating, and each main keeps its price. The larger pipes and "
        "exchangers that a lower pressure needs, and the power of turbines, are not weighed."
    )
    return replace(chosen, before_choice_kW=before)


def _move_main(problem: Problem, main: MainLoads, t_C: float, pressure_bar: float, latent_kJ_kg: float) -> Problem:
    """It gets another name, as the targets of the whole and today's plant still have it at its first pressure."""
    assert main.sink is not None
    taken = {*problem.stream_by_name, *problem.utility_by_name}
    moved = {
        old.name: replace(
            old,
            name=make_unique(f"{old.name} at {pressure_bar:.3g} bar", taken),
            latent_kJ_kg=latent_kJ_kg,
            priced_as=(old, 1.0),
        )
        for old in (main.supply, main.sink)
    }
    moved = {name: replace(new, t_in_C=t_C, t_out_C=t_C) for name, new in moved.items()}
    moved[main.sink.name] = replace(moved[main.sink.name], raises=moved[main.supply.name].name)
    names = {old: new.name for old, new in moved.items()}
    forbidden = frozenset((names.get(hot, hot), names.get(cold, cold)) for hot, cold in problem.rules.forbidden)
    utilities = tuple(moved.get(utility.name, utility) for utility in problem.utilities)
    return replace(problem, given_utilities=utilities, rules=replace(problem.rules, forbidden=forbidden))
