"""Why today's plant uses more than the target."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, compress
from typing import Literal

from pinchcore.economics.utilities import Utility
from pinchcore.existing.findings import Finding, examine_units, rate_own_sides
from pinchcore.existing.layout import Exchange, Stages, Standing, build_todays_network
from pinchcore.networks.design import Design, DesignKind, Duties, Service, SizedExchanger
from pinchcore.networks.evaluation import evaluate_network, find_sides, place_units
from pinchcore.networks.model import Exchanger, count_splits
from pinchcore.networks.relocation import needs_own_equipment
from pinchcore.networks.sizing import Rating
from pinchcore.problem import Problem
from pinchcore.streams import Kind
from pinchcore.targets.cascade import Cascade, Cut, Loads
from pinchcore.targets.groups import split_at_zones

LEAST_CREDIBLE_F = 0.5  # under it F falls so steeply that the unit cannot be what the list says

Reason = Literal["heat across the pinch", "heating below the pinch", "cooling above the pinch"]
REASONS: dict[Service, Reason] = {
    "process": "heat across the pinch",
    "heater": "heating below the pinch",
    "cooler": "cooling above the pinch",
}


@dataclass(frozen=True, slots=True)
class Cause:
    """Heat that costs as much again in hot and in cold utility. Negative for an exchanger tighter than ΔTmin."""

    unit: str
    reason: Reason
    duty_kW: float
    loads: Duties  # that it costs; see `_list_paid_for`

    @property
    def cost_per_year(self) -> float:
        return sum(utility.cost_per_kW_year * kW for utility, kW in self.loads)


@dataclass(frozen=True, slots=True)
class Diagnosis:
    design: Design  # today's network, every unit owned and held to what it does
    causes: tuple[Cause, ...]  # the largest first; they add up to today's heating less the target
    findings: tuple[Finding, ...]  # one for each unit of the design
    assumes_utilities: bool  # the file does not name the utility of every heater and cooler


def diagnose_network(
    problem: Problem,
    layout: Mapping[str, Stages],
    exchanges: Sequence[Exchange],
    areas_m2: Mapping[str, float],
    mixed: Container[str] = (),
    vessels: Container[str] = (),
) -> Diagnosis:
    """Where today's plant loses heat, and why. `areas_m2` holds the user's areas, which come before the file's.

    `mixed` are the duties of mixers' feeds, and `vessels` those of reactors, drums and columns.
    """
    network, standing = build_todays_network(problem, layout, exchanges, mixed)
    rated = _give_shells(evaluate_network(DesignKind.EXISTING, network, problem), standing, exchanges)
    findings = examine_units(rated, standing, areas_m2)
    held = (_hold_unit(unit, finding) for unit, finding in zip(rated.units, findings, strict=True))
    built_in = _find_built_in(rated, layout, vessels) | {each.id for each in network.exchangers if each.is_supposed}
    owned = tuple(replace(exchanger, is_built_in=exchanger.id in built_in) for exchanger in held)
    splits = {name: count_splits(path) for name, path in network.paths.items()}
    design = evaluate_network(DesignKind.EXISTING, replace(network, exchangers=owned, owned_splits=splits), problem)
    named = {(exchange.unit, exchange.utility) for exchange in exchanges}
    served = (unit.exchanger for unit in design.units if unit.service != "process")
    is_named = all({(each.id, each.hot), (each.id, each.cold)} & named for each in served)
    return Diagnosis(design, _list_causes(design, standing), findings, not is_named)


def _give_shells(design: Design, standing: Sequence[Standing], exchanges: Sequence[Exchange]) -> Design:
    """Each unit with the shells that are listed, if they can do its duty; else with as many as a designer gives it."""
    problem, listed, exchangers = design.problem, {exchange.unit: exchange.shells for exchange in exchanges}, []
    for unit, known in zip(design.units, standing, strict=True):
        law, shells = problem.costs.law(*find_sides(unit.exchanger, design.schedule, None)), 0
        if math.isfinite(unit.rating.area_m2) and not (known.shared_unit or known.is_mixing):
            ratings = unit.rating, rate_own_sides(problem, known)
            shells = listed.get(unit.exchanger.id) or 0
            is_corrected = problem.costs.correction(law) is None
            if not shells or (is_corrected and not all(_can_do(rating, shells) for rating in ratings)):
                shells = 1 if law.is_counter_current else max(rating.shells for rating in ratings)
        exchangers.append(replace(unit.exchanger, owned_shells=shells))
    return evaluate_network(design.kind, replace(design.network, exchangers=tuple(exchangers)), problem)


def _can_do(rating: Rating, shells: int) -> bool:
    """Whether so many 1-2 shells reach these temperatures with a credible F."""
    plain_m2 = rating.area_m2 * rating.f_correction
    return math.isinf(plain_m2) or rating.fits_shells(shells, plain_m2 / LEAST_CREDIBLE_F)


def _find_built_in(design: Design, layout: Mapping[str, Stages], vessels: Container[str]) -> set[str]:
    """The units on a column's or a reactor's stream, or mostly on the part of a stream that a vessel holds."""
    found = set()
    for name, placed in place_units(design.network).items():
        ends_kW = list(accumulate((sum(piece.duty_kW for piece in stage) for stage in layout[name]), initial=0.0))
        inside = [any(piece.name in vessels for piece in stage) for stage in layout[name]]
        for key, (start, end, _) in placed.items():
            stage = min(bisect(ends_kW, (start + end) / 2), len(inside)) - 1
            if inside[stage] or needs_own_equipment(name, design.schedule):
                found.add(key)
    return found


def _hold_unit(unit: SizedExchanger, finding: Finding) -> Exchanger:
    """With the area and the U at which it does today's duty and no more. An infinite area is one that is not known."""
    needed_m2 = math.inf if finding.shared_unit or finding.is_mixing else unit.rating.area_m2
    if math.isinf(needed_m2) or finding.area_m2 is None or finding.area_is_inferred or finding.u_flag == "implausible":
        return replace(unit.exchanger, owned_area_m2=needed_m2)
    u_share = needed_m2 / finding.area_m2
    return replace(
        unit.exchanger, owned_area_m2=finding.area_m2, u_share=max(u_share, 1.0) if finding.is_throttled else u_share
    )


def _list_causes(design: Design, standing: Sequence[Standing]) -> tuple[Cause, ...]:
    problem = design.problem
    pinches, zero_kW = dict[str, Cut](), 0.0
    for part in split_at_zones(problem.streams, problem.rules):  # each zone that stands apart has a pinch of its own
        cascade = Cascade.of(part, problem.dt_min_K)
        pinches |= dict.fromkeys((stream.name for stream in part), cascade.cut(int(cascade.flow_kW.argmin())))
        zero_kW += cascade.zero_kW
    losses_kW = []
    for unit, known in zip(design.units, standing, strict=True):
        duty = unit.exchanger.duty_kW
        above = {kind: duty * _share_above(problem, known, kind, pinches) for kind in known.sides}
        # A hot utility counts as heat from above the pinch, and a cold one as a demand below it.
        losses_kW.append(above.get("hot", duty) - above.get("cold", 0.0))
    crossings, loads = defaultdict[tuple[str, Service], float](float), defaultdict[tuple[str, Service], Duties](tuple)
    for unit, known, kW, paid in zip(design.units, standing, losses_kW, _list_paid_for(design, losses_kW), strict=True):
        crossings[key := (known.shared_unit or unit.exchanger.id, unit.service)] += kW
        loads[key] += tuple((utility, kW) for utility in paid)
    causes = [
        Cause(name, REASONS[service], crossing, loads[name, service])
        for (name, service), crossing in crossings.items()
        if abs(crossing) > zero_kW
    ]
    return tuple(sorted(causes, key=lambda cause: -cause.duty_kW))


def _list_paid_for(design: Design, losses_kW: Sequence[float]) -> list[list[Utility]]:
    """For each unit, the heating and the cooling that a kW lost there costs.

    A heater or cooler pays for its own utility. Heat that is recovered relieves the mildest utility on the right side
    of the pinch, so the other half has the lowest price among those: never that of a refrigerant far below.
    """
    utilities, own = design.schedule.utility_by_name, list[dict[Kind, Utility]]()
    for unit in design.units:
        used = (utilities[name] for name in (unit.exchanger.hot, unit.exchanger.cold) if name in utilities)
        own.append({utility.kind: utility for utility in used})
    is_needed = [kW < (1 - 1e-6) * unit.exchanger.duty_kW for unit, kW in zip(design.units, losses_kW, strict=True)]
    relieved: dict[Kind, Utility] = {}
    for kind in "hot", "cold":
        needed = [by_kind[kind] for by_kind in compress(own, is_needed) if kind in by_kind]
        if in_use := needed or [by_kind[kind] for by_kind in own if kind in by_kind]:
            relieved[kind] = min(in_use, key=lambda utility: utility.cost_per_kW_year)
    return [list((relieved | by_kind).values()) for by_kind in own]


def _share_above(problem: Problem, known: Standing, kind: Kind, pinches: Mapping[str, Cut]) -> float:
    side = replace(problem.side(getattr(known.exchanger, kind)), segments=known.sides[kind])
    return float(pinches[side.name].heat_above_kW(Loads.of([side], problem.dt_min_K))[0]) / side.duty_kW
