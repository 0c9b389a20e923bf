"""The retrofit of today's plant: the best plan that can be built as a chain of projects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from pinchcore.display.text import generate_free_names
from pinchcore.existing.bottleneck import find_bottleneck
from pinchcore.existing.change_search import FEW_PIECES, ChangeSearch, Terms
from pinchcore.existing.projects import order_projects
from pinchcore.existing.steps import Step
from pinchcore.existing.work import describe_work
from pinchcore.networks.checking import LONG_PREFIXES
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.hardware.designing import equip_design
from pinchcore.networks.hardware.films import (
    FIRST_SHARE,
    SECOND_EFFORT,
    find_better_films,
    has_properties,
    hold_conductances,
    scale_films,
)
from pinchcore.networks.hardware.pricing import take_hardware_areas
from pinchcore.networks.model import rename_networks
from pinchcore.notes import Words

PLANNING_TIME_SHARE = 0.6
AFTER_STOP_S = 1.0  # to put the best plan so far into projects
# At which an owner may stop going down a list, as shares of the dearest list: from a half down to a sixteenth
BUDGETS = tuple(2 ** (-quarter / 4) for quarter in range(4, 17))
STOPS_EARLY = 0.4  # the weight of those, against that of the whole list


@dataclass(frozen=True, slots=True)
class Retrofit:
    steps: tuple[Step, ...]  # each keeps the work of the one before, and adds one project that pays for itself
    gain_per_year: float  # of the last
    choked: tuple[str, ...]  # the streams whose allowed pressure drop kept out a plan that would gain more


def find_retrofit(today: Design, terms: Terms, effort: Effort) -> Retrofit:
    """Where the equipment differs much from what the search assumed, it searches again with better coefficients."""
    clock = effort.start_clock()
    first = _search_retrofit(today, terms, clock.part(FIRST_SHARE) if has_properties(today.schedule) else effort)
    if not first.steps or effort.is_over:
        return first
    last = first.steps[-1].design
    if not (factors := find_better_films(evaluate_periods(last.kind, last.networks, last.schedule), last)):
        return first
    informed = equip_design(hold_conductances(today, scale_films(today.schedule, factors)))
    second = _search_retrofit(informed, terms, clock.part(1.0).scale_moves(SECOND_EFFORT))
    return max(first, second, key=lambda retrofit: retrofit.gain_per_year)


def begin_with_change(
    today: Design, adapted: Design, actions: Sequence[Words], steps: Sequence[Step], effort: Effort
) -> tuple[Step, ...]:
    """The steps of a retrofit of a changed process, told against today's plant. The first begins with `actions`.

    The change is a project of its own only if it pays alone and the next step keeps its work. Else it goes with the
    first step at which the two pay together, so that no owner who stops early is left with a loss.
    """
    alone = Step.between(today, replace(adapted, kind=DesignKind.RETROFIT))
    chain = [replace(Step.between(today, step.design), bottleneck=step.bottleneck) for step in steps]
    kept = {change.identity for step in chain[:1] for change in step.changes if change.unit.exchanger.owned_area_m2}
    if not chain or all(change.identity in kept for change in alone.changes):
        chain[:0] = _finish_steps(today, [alone], effort)
    while chain[1:] and chain[0].design.total_annual_cost >= today.total_annual_cost:
        del chain[0]
    told = [replace(chain[0], work=(*actions, *describe_work(today, None, chain[0])))]
    for before, step in pairwise(chain):
        told.append(replace(step, follows_previous=True, work=tuple(describe_work(today, before, step))))
    return tuple(told)


def _search_retrofit(today: Design, terms: Terms, effort: Effort) -> Retrofit:
    search, clock, lists = ChangeSearch(today, terms), effort.start_clock(), list[list[Step]]()
    families = search.find_plans(clock.part(PLANNING_TIME_SHARE))
    for plan, is_best in ((family[rank], not rank) for rank in (0, 1) for family in families if rank < len(family)):
        if not lists or (not effort.is_over and _may_better(search, plan, lists, is_best=is_best)):
            own = Effort(AFTER_STOP_S, effort.seed).count_from_now() if effort.stop.is_set() else clock.part(0.8)
            lists += filter(None, [order_projects(search, plan, own)])
    dearest = max((steps[-1].design.capital_cost for steps in lists), default=0.0)
    steps = max(lists, key=lambda steps: _find_merit(search, steps, dearest), default=[])
    gain = search.find_gain(steps[-1]) if steps else 0.0
    choked = tuple(name for name, forgone in search.forgone.items() if forgone > gain + search.least_gain)
    return Retrofit(_finish_steps(today, steps, effort), gain, choked)


def _may_better(search: ChangeSearch, plan: Step, lists: Sequence[Sequence[Step]], *, is_best: bool) -> bool:
    """Whether a further plan is worth putting into projects: it gains more, or every list so far has a large one."""
    gains_more = search.find_gain(plan) > max(search.find_gain(steps[-1]) for steps in lists) + 0.1 * search.least_gain
    return (is_best and gains_more) or all(_count_excess(search, steps) for steps in lists)


def _count_excess(search: ChangeSearch, steps: Sequence[Step]) -> int:
    """The pieces of work by which projects are larger than a few."""
    sizes = (later.pieces_of_work - earlier.pieces_of_work for earlier, later in pairwise((search.needed, *steps)))
    return sum(max(size - FEW_PIECES, 0) for size in sizes)


def _find_merit(search: ChangeSearch, steps: Sequence[Step], dearest: float) -> float:
    """What a list is worth in a year, to owners who stop at different places in it. Large projects count against it."""
    early = fmean(
        max((search.find_gain(step) for step in steps if step.design.capital_cost <= share * dearest), default=0.0)
        for share in BUDGETS
    )
    whole = search.find_gain(steps[-1]) - _count_excess(search, steps) * search.least_gain
    return STOPS_EARLY * early + (1 - STOPS_EARLY) * whole


def _finish_steps(today: Design, steps: Sequence[Step], effort: Effort) -> tuple[Step, ...]:
    """New units are numbered as they are built, and never take the name of an existing one."""
    taken = {*(exchanger.id for exchanger in today.network.exchangers), *today.schedule.streams}
    fresh = {prefix: generate_free_names(prefix, taken) for prefix in LONG_PREFIXES.values()}
    names, finished = dict[str, str](), list[Step]()
    for step in steps:
        new = (unit for unit in step.design.units if not unit.exchanger.owned_area_m2)
        names |= {u.exchanger.id: next(fresh[LONG_PREFIXES[u.service]]) for u in new if u.exchanger.id not in names}
        design = _rename_units(step.design, names)
        named = Step.between(today, take_hardware_areas(design))
        work = tuple(describe_work(today, finished[-1] if finished else None, named))
        bottleneck = find_bottleneck(design, effort)
        finished.append(replace(named, follows_previous=bool(finished), bottleneck=bottleneck, work=work))
    return tuple(finished)


def _rename_units(design: Design, names: Mapping[str, str]) -> Design:
    """Without evaluating it again, which would size each unit for this step alone."""
    units = (
        replace(unit, exchanger=replace(unit.exchanger, id=names.get(unit.exchanger.id, unit.exchanger.id)))
        for unit in design.units
    )
    return replace(design, networks=rename_networks(design.networks, names), units=tuple(units))
