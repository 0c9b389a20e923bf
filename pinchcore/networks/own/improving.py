"""A person's network made cheaper by the search: its duties alone, or all but its locked units."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from pinchcore.display.text import generate_free_names
from pinchcore.networks.cheapest import find_starts, rank_by_cost, search_least_cost
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.evaluation import SLACK_SHARE, evaluate_periods
from pinchcore.networks.model import Networks, rename_networks
from pinchcore.networks.objectives import build_cost_objective
from pinchcore.networks.own.description import describe_network
from pinchcore.networks.own.draft import BLANK, Draft, read_draft
from pinchcore.networks.own.evaluation import OwnDesign, evaluate_draft
from pinchcore.networks.own.naming import match_units, name_new_units
from pinchcore.networks.rule_breaches import find_breaches
from pinchcore.networks.search.compilation import compile_search
from pinchcore.networks.search.parallel_chains import ScoredNetwork
from pinchcore.networks.search.polish import polish_network
from pinchcore.networks.search.space import NO_LIMIT, Space
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage

Scope = Literal["duties", "rest"]


def improve_own(
    network: Mapping[str, Any],
    scope: Scope,
    schedule: Schedule,
    effort: Effort,
    today: Design | None = None,
    storage: Storage | None = None,
) -> OwnDesign | None:
    """A valid network in which every locked unit keeps its sides and its duty; None where no such was found.

    "duties" keeps the structure, and "rest" designs it anew under the rules of practice.
    """
    draft = read_draft(network)
    given = evaluate_draft(draft, schedule, today, storage)
    trials = [given, *(evaluate_draft(each, schedule, today, storage) for each in _loosen(draft, given, scope))]
    if not (starts := [trial.design for trial in trials if not trial.faults]):
        return None
    compile_search(schedule, effort.progress)
    effort = effort.count_from_now()
    scale = [*find_starts(DesignKind.OWN, schedule, ()), *starts]
    is_standing = any(unit.exchanger.owned_area_m2 for unit in given.design.units)
    taken = {exchanger.id for design in (today, given.design) if design for exchanger in design.network.exchangers}
    # The search would take a new unit for its namesake among today's, so each has an alias while the search runs.
    new = (exchanger.id for exchanger in given.design.network.exchangers if not exchanger.owned_area_m2)
    aliases = dict(zip(new, generate_free_names("given ", taken), strict=False))
    space = Space(
        schedule,
        build_cost_objective(scale, keeps_practice=scope == "rest"),
        today if is_standing else None,
        storage if given.design.tank else None,
        rename_networks(_select_locked(given), aliases),
    )
    if scope == "duties":
        found = [_polish_duties(space, rename_networks(start.networks, aliases), effort) for start in starts]
    else:
        marked = [
            evaluate_periods(DesignKind.OWN, rename_networks(start.networks, aliases), schedule) for start in starts
        ]
        found = [design.networks for design in search_least_cost(space, marked, effort, "Designing around your units")]

    def finish(design: Design) -> OwnDesign:
        described = read_draft(describe_network(design, given.locked))
        return replace(evaluate_draft(_drop_traces(described), schedule, today, storage), idle=frozenset())

    def rank(own: OwnDesign) -> tuple[int, tuple[bool, float]]:
        return len(find_breaches(own.design)) if scope == "rest" else 0, rank_by_cost(own.design)

    def restore_names(networks: Networks) -> Design:
        """A search may use an unlocked unit's place for another match, which must not go by its name."""
        design = evaluate_periods(DesignKind.OWN, networks, schedule)
        fixed = {alias: key for key, alias in aliases.items() if scope == "duties" or key in given.locked}
        names = match_units(design, given.design, fixed)
        kept = {*names, *(exchanger.id for exchanger in networks[0].exchangers if exchanger.owned_area_m2)}
        named = name_new_units(design, kept, taken).networks
        return evaluate_periods(DesignKind.OWN, rename_networks(named, names), schedule)

    results = [finish(design) for design in (*starts, *map(restore_names, found))]
    return min((own for own in results if not own.faults), key=rank, default=None)


def _loosen(draft: Draft, given: OwnDesign, scope: Scope) -> list[Draft]:
    """The draft with the unlocked matches worked out afresh, which mends a cross; and for "rest", without them."""
    done = {unit.exchanger.id: unit for unit in given.design.units}

    def set_matches(duty_kW: float) -> Draft:
        units = []
        for unit in draft.units:
            if unit.id not in done:
                units.append(unit)
            elif unit.is_locked or done[unit.id].service in ("charge", "draw"):
                units.append(replace(unit, duties_kW=tuple(done[unit.id].duties_kW)))
            else:
                units.append(replace(unit, duties_kW=(duty_kW if done[unit.id].service == "process" else BLANK,)))
        return replace(draft, units=tuple(units))

    if scope == "rest":
        return [set_matches(BLANK), set_matches(0.0)]
    return [set_matches(BLANK)] if given.faults else []


def _select_locked(given: OwnDesign) -> Networks:
    return tuple(
        replace(network, exchangers=tuple(each for each in network.exchangers if each.id in given.locked), paths={})
        for network in given.design.networks
    )


def _polish_duties(space: Space, networks: Networks, effort: Effort) -> Networks:
    """The search names a unit that has no home by its slot, and hands out slots in the order of the units."""
    slots = dict.fromkeys(exchanger.id for exchanger in (*space.homes, *networks[0].exchangers))
    polished = polish_network(space, ScoredNetwork((NO_LIMIT, math.inf), networks), effort, quenches=False).networks
    return rename_networks(polished, {space.name_new_unit(slot): key for slot, key in enumerate(slots)})


def _drop_traces(draft: Draft) -> Draft:
    """The polish leaves a trace of duty in a unit that it would be rid of."""
    least: dict[str, float] = {}
    for unit in draft.units:
        for side in unit.hot, unit.cold:
            least[side] = least.get(side, 0.0) + max(unit.duties_kW) * SLACK_SHARE / 10
    units = []
    for unit in draft.units:
        trace = min(least[side] for side in (unit.hot, unit.cold) if side in draft.paths)
        units.append(replace(unit, duties_kW=tuple(duty if duty > trace else 0.0 for duty in unit.duties_kW)))
    return replace(draft, units=tuple(units))
