"""The sheet of the targets: for energy, for each utility, and for area and cost."""

from collections.abc import Sequence

from pinchcore.cost_targets import CostTargets
from pinchcore.problem import Problem
from pinchcore.report.cases import FREE_TARGET, TARGET
from pinchcore.report.figures import curves
from pinchcore.report.money import Money, locate_optimum
from pinchcore.report.sheets.bills import LOAD_COLUMNS, explain_bills, tabulate_bills, tabulate_loads
from pinchcore.report.sheets.business_case import has_business_case
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import equal
from pinchcore.report.toolkit.sentences import (
    say_if,
)
from pinchcore.study import Study
from pinchcore.targets.energy import Interval, Pinch, Targets

MOST_INTERVALS = 5000
PINCH_COLUMNS = tuple(Column(title, "temperature") for title in ("Shifted", "Hot streams", "Cold streams"))
TARGET_COLUMNS = (
    Column("ΔTmin", "difference", optional=True),
    Column("Heating", "power"),
    Column("Cooling", "power"),
)
INTERVAL_COLUMNS = (
    Column("From, shifted", "temperature"),
    Column("To, shifted", "temperature"),
    Column("Hot less cold CP", "capacity flow"),
    Column("Surplus", "power"),
    Column("Heat flow in", "power"),
    Column("Heat flow out", "power"),
    Column("Remark", optional=True),
)
COST_COLUMNS = (
    *TARGET_COLUMNS,
    Column("Area", "area"),
    Column("Units", "count"),
    Column("Shells", "count"),
    Column("Capital cost", "money"),
    Column("Annual capital cost", "annual money"),
    Column("Operating cost", "annual money"),
    Column("Total annual cost", "annual money"),
    Column("CO₂", "emissions", optional=True),
    Column("Remark", optional=True),
)


def write_targets(book: Book, study: Study, problem: Problem) -> None:
    page = book.page("Targets", "Targets", "The least heating and cooling that any network can reach at this ΔTmin.")
    _write_energy_targets(page, problem)
    _write_utilities(page, study, problem)
    if study.cost_targets:
        _write_cost_targets(page, study, problem, study.cost_targets)
    _write_problem_table(page, problem.targets)


def _write_energy_targets(page: Page, problem: Problem) -> None:
    targets = problem.targets
    columns = (*TARGET_COLUMNS, Column("Heat recovered", "power"), Column("Fewest units", "count"))
    dt_min_K = problem.dt_min_K if problem.follows_dt_min else None
    free = dt_min_K, targets.hot_utility_kW, targets.cold_utility_kW, targets.recovery_kW, targets.units
    if (ruled := problem.net_targets).is_raised:
        with_rules = TARGET, dt_min_K, ruled.hot_utility_kW, ruled.cold_utility_kW, ruled.recovery_kW, None
        page.table((Column("Case"), *columns), [with_rules, (FREE_TARGET, *free)])
        text = "The first row keeps to the rules" + ("." if ruled.is_exact else ", and is a lower bound.")
        if through_kW := problem.placement.through_mains_kW:
            text += f" Of its recovery, {page.units.amount('power', through_kW)} pass through the mains."
        page.text(f"{text} All below allows every match.", "muted")
    else:
        page.table(columns, [free])
    grand_composite = curves.chart_grand_composite(targets, *curves.trace_placed_utilities(problem))
    balanced = curves.chart_balanced_composites(problem)
    page.charts(curves.chart_composites(targets), grand_composite, balanced, across=3, height=380)
    if targets.pinches:
        has_shares = len({stream.contribution_K(problem.dt_min_K) for stream in problem.streams}) > 1
        note = "Each stream meets a pinch at the shifted temperature plus its own share if hot, and less that if cold."
        page.heading("Pinches", note * has_shares)
        page.table(PINCH_COLUMNS, _tabulate_pinches(targets.pinches))


def _write_problem_table(page: Page, targets: Targets) -> None:
    intervals, pinches = targets.problem_table(), {pinch.shifted_C for pinch in targets.pinches}
    note = "Hot streams are shifted down and cold ones up by their share of ΔTmin. The least heating enters at the top."
    if len(intervals) > MOST_INTERVALS:
        middle = min(range(len(intervals)), key=lambda index: intervals[index].flow_out_kW)
        note += f" Of {len(intervals):,} intervals, those about the least heat flow are shown."
        intervals = intervals[max(middle - MOST_INTERVALS // 2, 0) :][:MOST_INTERVALS]
    page.heading("Problem table", note)
    page.table(INTERVAL_COLUMNS, (_tabulate_interval(interval, pinches) for interval in intervals))


def _tabulate_pinches(pinches: Sequence[Pinch]) -> list[Row]:
    return [(pinch.shifted_C, pinch.hot_C, pinch.cold_C) for pinch in pinches]


def _tabulate_interval(interval: Interval, pinches: set[float]) -> Row:
    span, is_pinch = interval.top_C - interval.bottom_C, interval.bottom_C in pinches and not interval.flow_out_kW
    remark = ", ".join(["isothermal loads"] * (not span) + ["pinch below"] * is_pinch)
    flows = interval.surplus_kW, interval.flow_in_kW, interval.flow_out_kW
    values = interval.top_C, interval.bottom_C, interval.surplus_kW / span if span else None, *flows, remark
    return [Toned(value, "chosen") for value in values] if is_pinch else values


def _write_utilities(page: Page, study: Study, problem: Problem) -> None:
    where = "under the rules" if problem.placement.balance else "on the grand composite curve"
    note = f"The run placed the utilities at least cost {where}. " + explain_bills(study, page.units)
    page.heading("Utilities at the target", note)
    # Where something is recommended, the plant that it starts from has its bill in the business case.
    money = Money(study)
    before = tabulate_bills(money, study.baseline) if study.baseline and not has_business_case(study) else ()
    page.table(LOAD_COLUMNS, [*before, *tabulate_loads(money, TARGET, problem.placement.net_duties)])
    if study.cost_targets and study.cost_targets.utility_pinches:
        page.heading("Utility pinches", "Where a cheaper utility is used as far as the process lets it be.")
        page.table(PINCH_COLUMNS, _tabulate_pinches(study.cost_targets.utility_pinches))


def _write_cost_targets(page: Page, study: Study, problem: Problem, here: CostTargets) -> None:
    note = (
        "Estimates made before design: the area for vertical heat transfer between the balanced composite curves, "
        "shared evenly among the fewest units. Each utility level in use counts towards the units."
    )
    if study.schedule and study.schedule.ruled_targets.is_raised:
        note += " Heat passes only between streams that the rules let meet."
    page.heading("Area and cost targets", note)
    money = Money(study)
    points = [money.price_target(point, problem) for point in study.sweep or (here,)]
    best_K = locate_optimum(points)[0] if study.sweep else None

    def row(point: CostTargets) -> Row:
        is_here = point.dt_min_K == here.dt_min_K
        remark = "this study" * is_here
        if best_K is not None:
            remark += say_if(equal(best_K, point.dt_min_K), ", " * is_here + "optimum")
        values = (
            point.dt_min_K if problem.follows_dt_min else None,
            *(point.hot_utility_kW, point.cold_utility_kW, point.area_m2, point.units, point.shells),
            *(point.capital_cost, point.annual_capital_cost, point.operating_cost, point.total_annual_cost),
            *(point.co2_t_year, remark),
        )
        return [Toned(value, "chosen" if is_here else "plain") for value in values]

    page.table(COST_COLUMNS, map(row, points))
    if study.sweep:
        page.charts(*curves.sweep_charts(points), across=4, height=300)
