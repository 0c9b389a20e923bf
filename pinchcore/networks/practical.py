"""The network that an engineer would build, and the cheapest one for each smaller number of units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pinchcore.networks.cheapest import find_starts, rank_by_cost, search_least_cost
from pinchcore.networks.checking import check_design
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.end_utilities import prefer_mild_utilities
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.objectives import build_cost_objective, estimate_cost_per_stream
from pinchcore.networks.rule_breaches import find_breaches
from pinchcore.networks.search.generations import Plan, run_generations
from pinchcore.networks.search.polish import polish_network
from pinchcore.networks.search.space import Objective, Space
from pinchcore.periods.schedule import Schedule

MENDING_SHARE = 0.45  # of a whole search, where the cheapest network is there to start from
SIMPLIFYING_MOVES_PER_STREAM, MOST_SIMPLIFYING_MOVES = 1.2e5, 3.5e6
MOST_COUNTS = 8  # numbers of units that are searched for


@dataclass(frozen=True, slots=True)
class PracticalDesigns:
    chosen: Design  # the simplest of those near the least cost
    by_units: tuple[Design, ...]  # each has more units and costs less than the one before; all keep the rules


def design_practical(schedule: Schedule, effort: Effort, rivals: Sequence[Design] = ()) -> PracticalDesigns:
    """Design the simplest network near the least cost under the rules of practice.

    A cheapest network among the rivals that keeps the rules spares the main search; any other shortens it.
    """
    clock, starts = effort.start_clock(), find_starts(DesignKind.PRACTICAL, schedule, rivals)
    objective, each = build_cost_objective(starts, keeps_practice=True), estimate_cost_per_stream(starts)
    found = [design for design in starts if not find_breaches(design)]
    has_bound = any(rival.kind is DesignKind.CHEAPEST for rival in rivals)
    if not has_bound or find_breaches(min(starts, key=rank_by_cost)):
        own = clock.part(0.6).scale_moves(MENDING_SHARE if has_bound else 1.0)
        searched = search_least_cost(Space(schedule, objective), starts, own, "Searching for the practical network")
        found += [design for design in searched if not find_breaches(design)]
    found = found or starts  # the utilities may leave no way to keep every rule
    found += _simplify(min(found, key=rank_by_cost), starts[0], objective, each, clock.part(0.95))
    practical = choose_practical(found)
    return PracticalDesigns(check_design(practical.chosen), tuple(map(check_design, practical.by_units)))


def choose_practical(found: Sequence[Design]) -> PracticalDesigns:
    """Among networks that keep the rules of practice."""
    least = min(found, key=rank_by_cost)
    margin = least.problem.rules.practice.cost_margin * abs(least.total_annual_cost)
    usable = [design for design in found if bool(design.reserves_taken) == bool(least.reserves_taken)]
    # Simplicity is not worth a cost above that of recovering nothing, which would show as a loss.
    ceiling = min([least.total_annual_cost + margin, *(d.total_annual_cost for d in usable if not d.recovery_kW)])
    near = [design for design in usable if design.total_annual_cost <= ceiling + 1e-9 * abs(ceiling)]
    chosen = min(near, key=lambda design: (len(design.units) + design.splits, design.total_annual_cost))
    return PracticalDesigns(chosen, tuple(replace(design, kind=DesignKind.BY_UNITS) for design in find_front(usable)))


def _simplify(best: Design, plain: Design, objective: Objective, each: float, effort: Effort) -> list[Design]:
    """Networks with ever fewer units, each found from the one before; and one with fewer splits as well."""
    schedule, clock, found = best.schedule, effort.start_clock(), list[Design]()
    limits = _spread_limits(len(best.units) - 1, min(len(plain.units), len(best.units)) - 1)
    moves = min(SIMPLIFYING_MOVES_PER_STREAM * len(schedule.streams), MOST_SIMPLIFYING_MOVES) / (len(limits) + 2)
    moves *= min(1.0, 4 / len(schedule.periods))
    plan = Plan(moves, 1, 0.04 * each, (0.04 * each, 0.04 * each), 0.006 * each, chains=2)

    def search(aim: Objective, starts: list[Design], share: float) -> list[Design]:
        space, own = Space(schedule, aim), clock.part(share)
        results = run_generations(space, [start.networks for start in starts], plan, own, "Simplifying")
        polished = [polish_network(space, result, own) for result in results[:1]]
        designs = [
            prefer_mild_utilities(evaluate_periods(DesignKind.PRACTICAL, result.networks, schedule))
            for result in polished
        ]
        return [design for design in designs if not find_breaches(design)]

    last = best
    for index, limit in enumerate(limits):
        if len(last.units) > limit and not effort.is_over:
            # An excess unit must cost more than any one unit can save, or the search would keep it.
            price = max(plain.total_annual_cost - last.total_annual_cost, each)
            aim = replace(objective, unit_limit=limit, per_excess_unit=price)
            found += search(aim, [last], 1 / (len(limits) + 2 - index))
            last = found[-1] if found else best
    margin = schedule.basis.rules.practice.cost_margin * abs(best.total_annual_cost)
    near = [design for design in (best, *found) if design.total_annual_cost <= best.total_annual_cost + margin]
    # The margin is spread over as many units and splits as it is likely to buy.
    for share, count in (0.5, max(1.0, len(best.units) / 12)), (1.0, max(2.0, len(best.units) / 4)):
        aim = replace(objective, per_unit=margin / count, per_split=objective.per_split + margin / count)
        found += search(aim, [near[-1], best], share) if margin and not effort.is_over else []
    return found


def _spread_limits(most: int, least: int) -> list[int]:
    """Every number where there are few, and otherwise steps that widen on the way down.

    >>> _spread_limits(9, 6), _spread_limits(90, 59)
    ([9, 8, 7, 6], [90, 88, 85, 81, 77, 71, 65, 59])
    """
    least = max(least, 1)
    if most - least < MOST_COUNTS:
        return list(range(most, least - 1, -1))
    steps = (round((most - least) * (index / (MOST_COUNTS - 1)) ** 1.5) for index in range(MOST_COUNTS))
    return [most - step for step in dict.fromkeys(steps)]


def find_front(designs: Sequence[Design]) -> list[Design]:
    """Those of which each has more units and costs less than the one before."""
    front: list[Design] = []
    for design in sorted(designs, key=lambda design: (len(design.units), design.total_annual_cost)):
        if not front or design.total_annual_cost < front[-1].total_annual_cost:
            front.append(design)
    return front
