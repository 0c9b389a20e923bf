"""The capital target: the area target, shared among the fewest units under the laws that networks are priced by."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from pinchcore.economics.costs import CostLaw, Costs, Purchase
from pinchcore.economics.formulas import count_shells
from pinchcore.streams import Kind, Stream
from pinchcore.targets.area import Slices, find_shell_target, slice_curves
from pinchcore.targets.cascade import Cascade, Floats
from pinchcore.targets.supply import Section

USUAL_SHELL_CORRECTION = 0.85  # stands for F, where no exchanger is known yet and neither side is isothermal


@dataclass(frozen=True, slots=True)
class CapitalTarget:
    area_m2: float = 0.0
    units: int = 0
    shells: int = 0
    cost: float = 0.0
    annual_cost: float = 0.0
    purchases: tuple[Purchase, ...] = ()  # that the cost is for

    def __add__(self, other: "CapitalTarget") -> "CapitalTarget":
        return CapitalTarget(*(getattr(self, key.name) + getattr(other, key.name) for key in fields(self)))


@dataclass(slots=True)
class _Service:
    """All the heat that passes under one cost law."""

    duty_kW: float = 0.0
    area_m2: float = 0.0
    series: float = 0.0  # its part of the shells in series along the curves
    has_utility: bool = False


def find_capital_target(section: Section, cascade: Cascade, costs: Costs) -> CapitalTarget:
    """The least capital. Each law gets its share of the units and shells, with its area spread evenly.

        C = Σ N c(A / N)

    The sum is over the laws c. A is a law's area in m², or its duty in kW, and N its number of priced pieces.
    """
    streams, units = section.streams, int(np.maximum(cascade.streams_by_part() - 1, 0).sum())
    if not units:
        return CapitalTarget()
    slices = slice_curves(streams, cascade.zero_kW)
    if slices is None:
        return CapitalTarget(math.inf, units, units, math.inf, math.inf)
    services = _find_services(streams, slices, costs)
    further_shells = max(find_shell_target(streams, cascade, slices) - units, 0)
    all_series = sum(service.series for service in services.values()) or 1.0
    area_factor = _compare_areas(section, slices, cascade.zero_kW)
    area, shells, purchases = 0.0, 0.0, []
    for (law, service), count in zip(services.items(), _share_units(list(services.values()), units), strict=True):
        own_area = area_factor * service.area_m2
        size = service.duty_kW if law.by_duty else own_area
        in_series = count if law.is_counter_current else count + further_shells * service.series / all_series
        own_shells = _count_pieces(size, count, in_series, law)
        pieces = own_shells if law.prices_series else _count_pieces(size, count, count, law)
        each = law.buy(size / pieces * (1 - 1e-12))  # rounding must not make one piece two
        purchases.append(Purchase(law, size, pieces * each.pieces))
        area, shells = area + own_area, shells + own_shells
    cost, annual_cost = sum(each.cost for each in purchases), sum(each.cost * each.law.annuity for each in purchases)
    return CapitalTarget(area, units, round(shells), cost, annual_cost, tuple(purchases))


def _compare_areas(section: Section, slices: Slices, zero_kW: float) -> float:
    """The area that the allowed matches need, over that of vertical heat transfer between all the streams."""
    allowed = [slice_curves(streams, zero_kW) for streams in section.allowed_sets]
    if not allowed or None in allowed:  # the sets of a large problem are rough, and their curves may touch
        return 1.0
    return sum(each.area_m2 for each in allowed if each) / slices.area_m2


def _count_pieces(size: float, units: float, in_series: float, law: CostLaw) -> float:
    """A law's share of the units and shells need not be whole."""
    by_series = min(in_series, count_shells(size, math.ceil(in_series), math.inf))
    by_size = count_shells(size, 1, law.largest) if size > law.largest else 0
    return max(units, by_series, by_size)


def _share_units(services: Sequence[_Service], units: int) -> list[float]:
    """By duty; but a utility with a law of its own takes a whole unit, however little it does."""
    total_kW = sum(service.duty_kW for service in services)
    is_small = [service.has_utility and units * service.duty_kW < total_kW for service in services]
    rest_kW = sum(service.duty_kW for service, small in zip(services, is_small, strict=True) if not small)
    rest = max(units - sum(is_small), 1)
    return [1.0 if small else rest * each.duty_kW / rest_kW for each, small in zip(services, is_small, strict=True)]


def _find_services(streams: Sequence[Stream], slices: Slices, costs: Costs) -> dict[CostLaw, _Service]:
    """In each slice every hot stream meets every cold one in proportion to their heat (Townsend and Linnhoff, 1984).

        A = Σ (q hot q cold / Q) (1/h hot + 1/h cold) / (F ΔTlm)

    A is in m², a slice's heat Q and each stream's part q of it in kW, and h in kW/m²K. Which matches will cross between
    zones is not known, so pipes are left out. For 100 kW across a steady 20 K, with h = 0.5 on both sides:

    >>> from pinchcore.streams import Segment
    >>> pair = [Stream("H", "hot", (Segment(90, 60, 100, 0.5),)), Stream("C", "cold", (Segment(40, 70, 100, 0.5),))]
    >>> [round(each.area_m2, 6) for each in _find_services(pair, slice_curves(pair, 0), Costs()).values()]  # 400 / 20
    [20.0]
    """
    widths, services = np.diff(slices.marks_kW), defaultdict[CostLaw, _Service](_Service)
    colds = _group_streams(streams, "cold", slices, costs)
    for hot, hot_heat, hot_resistance in _group_streams(streams, "hot", slices, costs):
        for cold, cold_heat, cold_resistance in colds:
            heat = hot_heat * cold_heat / widths
            if heat.sum() > 1e-7 * widths.sum():
                resistance = (hot_resistance * cold_heat + cold_resistance * hot_heat) / widths
                service = services[law := replace(costs.law(hot, cold), piping=0.0)]
                correction = costs.correction(law) or np.where(slices.shells > 0, USUAL_SHELL_CORRECTION, 1.0)
                service.duty_kW += float(heat.sum())
                service.area_m2 += float((resistance / slices.mean_difference_K / correction).sum())
                service.series += float((slices.shells * heat / widths).sum())
                service.has_utility |= hot.is_utility or cold.is_utility
    return services


def _group_streams(
    streams: Sequence[Stream], kind: Kind, slices: Slices, costs: Costs
) -> list[tuple[Stream, Floats, Floats]]:
    """For the streams that are priced alike: one of them, and in each slice their heat and their heat over h."""
    own, curve = [stream for stream in streams if stream.kind == kind], slices.curves[kind]
    alike = defaultdict[object, list[int]](list)
    for index, stream in enumerate(own):
        alike[stream.name if stream.is_utility else costs.constructions.get(stream.name)].append(index)
    groups = []
    for members in alike.values():
        duties = np.abs(curve.loads.duty_kW) * np.isin(curve.loads.stream, members)
        totals = (curve.accumulate(amounts) for amounts in (duties, duties / curve.films_kW_m2K))
        heat, resistance = (np.diff(np.interp(slices.marks_kW, curve.heat_kW, total)) for total in totals)
        groups.append((own[members[0]], heat, resistance))
    return groups
