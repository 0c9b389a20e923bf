"""Area, shell and cost targets, and how they change with ΔTmin."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pinchcore.economics.costs import Purchase
from pinchcore.economics.utilities import Utility, emissions_t_year
from pinchcore.problem import Problem
from pinchcore.streams import Stream
from pinchcore.targets.capital import CapitalTarget, find_capital_target
from pinchcore.targets.cascade import ONE_PINCH_K, Cascade, list_distinct_pinches
from pinchcore.targets.energy import Pinch, Targets, find_energy_targets, locate_pinch
from pinchcore.targets.supply import Section

SWEEP_K = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 25, 30, 35, 40)
NEAR_LEAST = 1e-6  # a cost within this share of the least is its equal


@dataclass(frozen=True, slots=True)
class CostTargets:
    """The targets with utilities placed at least cost. Area and capital are infinite where the curves touch."""

    dt_min_K: float
    hot_utility_kW: float
    cold_utility_kW: float
    area_m2: float
    units: int
    shells: int
    capital_cost: float
    annual_capital_cost: float
    operating_cost: float
    co2_t_year: float | None
    utility_pinches: tuple[Pinch, ...]
    purchases: tuple[Purchase, ...] = ()  # these two are what the costs are for, beside any machines
    loads: tuple[tuple[Utility, float], ...] = ()

    @property
    def total_annual_cost(self) -> float:
        return self.annual_capital_cost + self.operating_cost


def list_sections(problem: Problem) -> list[Section]:
    """The process streams together with the placed utilities: one section, unless the rules keep some apart."""
    placement = problem.placement
    if placement.balance:
        return [section for supply in placement.balance.supplies for section in supply.sections]
    return [Section((*problem.targets.streams, *(utility.as_stream(duty) for utility, duty in placement.duties)))]


def list_balanced_streams(problem: Problem) -> list[Stream]:
    return [stream for section in list_sections(problem) for stream in section.streams]


def find_cost_targets(problem: Problem) -> CostTargets:
    """The cost of the placed utilities, and of the fewest units that hold the area target."""
    duties, costs, machines = problem.placement.net_duties, problem.costs, problem.machines
    capital, pinches = CapitalTarget(), list[Pinch]()
    for section in () if problem.targets.is_all_soft else list_sections(problem):
        # The linear programme leaves more rounding in the cascade than the streams alone do.
        cascade = Cascade.of(section.streams, problem.dt_min_K, zero_share=1e-7)
        capital += find_capital_target(section, cascade, costs)
        # Where the rules keep streams apart, a section's utilities are pinched against its own streams.
        own = [stream for stream in section.streams if not stream.is_utility]
        process = find_energy_targets(own, problem.dt_min_K) if problem.placement.balance else problem.targets
        pinches += _find_utility_pinches(section.streams, cascade, process)
    return CostTargets(
        problem.dt_min_K,
        sum(duty for utility, duty in duties if utility.kind == "hot"),
        sum(duty for utility, duty in duties if utility.kind == "cold"),
        capital.area_m2,
        capital.units,
        capital.shells,
        capital.cost + machines.capital_cost,
        capital.annual_cost + machines.annual_capital_cost,
        problem.placement.cost_per_year + machines.operating_cost,
        machines.add_co2(emissions_t_year(duties, costs.hours_per_year)),
        tuple(pinches),
        capital.purchases,
        duties,
    )


def _find_utility_pinches(streams: Sequence[Stream], balanced: Cascade, process: Targets) -> list[Pinch]:
    return [
        locate_pinch(level, streams, balanced.loads, process.dt_min_K)
        for level in list_distinct_pinches(balanced.shifted_C[balanced.borders()])
        if process.cascade.shifted_C[-1] < level < process.cascade.shifted_C[0]
        and all(abs(level - pinch.shifted_C) >= ONE_PINCH_K for pinch in process.pinches)
    ]


def sweep_cost_targets(problem: Problem) -> tuple[CostTargets, ...]:
    """Cost targets over a range of ΔTmin that holds the problem's own, in finer steps about the cheapest.

    There are none where ΔTmin changes no match. A ΔTmin is left out if some stream then has no utility it may take.
    """
    if not problem.follows_dt_min:
        return ()
    found = {problem.dt_min_K: find_cost_targets(problem)} if problem.dt_min_K > 0 else {}

    def add_points(approaches_K: Iterable[float]) -> float:
        for trial in (problem.at(float(dt)) for dt in approaches_K if dt >= SWEEP_K[0] and dt not in found):
            if not (found and trial.placement.breaks_rules):
                found[trial.dt_min_K] = find_cost_targets(trial)
        return find_optimum([found[dt] for dt in sorted(found)]).dt_min_K

    best, last = add_points(SWEEP_K), None
    while last != best == max(found) < 100:
        last, best = best, add_points([best + 10])
    add_points(best + count * (0.5 if best <= 10 else 1.0) for count in (-2, -1, 1, 2))
    return tuple(found[dt] for dt in sorted(found))


def find_optimum(sweep: Sequence[CostTargets]) -> CostTargets:
    """The cheapest point; of equals, as in a threshold problem, the one nearest the customary 10 K."""
    least = min(point.total_annual_cost for point in sweep)
    equals = [point for point in sweep if point.total_annual_cost <= least + NEAR_LEAST * abs(least)]
    return min(equals, key=lambda point: abs(point.dt_min_K - 10))
