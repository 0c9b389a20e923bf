"""A retrofit's projects: what each costs and saves, what it buys, and the plant after it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import cast

from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import Project
from pinchcore.display.units import Units
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design
from pinchcore.report.advice import word_projects
from pinchcore.report.advice.table import APPRAISAL_COLUMNS, list_project_rows, name_projects
from pinchcore.report.figures.curves import chart_savings
from pinchcore.report.money import LiveAppraisal, Money, describe_fixed_sums, show_priced
from pinchcore.report.toolkit import Chart, Column, Page, Row
from pinchcore.study import Study

PART_COLUMNS = (
    Column("Saved by recovery", "annual money", optional=True),
    Column("Saved by other utilities", "annual money", optional=True),
    Column("Break-even energy prices", "rate", optional=True),
)
PURCHASE_COLUMNS = (
    Column("Project"),
    Column("Change"),
    Column("Unit"),
    Column("Hot side", widest=150),
    Column("Cold side", widest=150),
    Column("Duty", "power"),
    Column("Area to buy", "area"),
    Column("Cost", "money"),
)
PLANT_COLUMNS = (
    Column("Plant"),
    Column("Heating", "power"),
    Column("Cooling", "power"),
    Column("Operating cost", "annual money"),
    Column("Total annual cost", "annual money"),
    Column("CO₂", "emissions", optional=True),
    Column("Recovery is limited by", optional=True, widest=170),
    Column("On standby", optional=True, widest=150),
)


def write_projects(page: Page, study: Study, today: Design) -> None:
    money = Money(study)
    steps, projects = study.retrofit_steps, money.projects
    note = (
        "Each project builds on those before it, and the work can stop after any of them. A project stops paying where "
        "energy prices fall to its break-even share of those used here."
    )
    page.heading("The retrofit, project by project", note)
    list_figures = partial(_list_all_figures, has_parts=study.unchanged is None)
    page.table((*APPRAISAL_COLUMNS, *PART_COLUMNS), list_project_rows(projects, list_figures))
    page.heading("The work")
    page.entries(word_projects(projects, study).items())

    note = "Each unit is bought at the size that the last project needs. Its duty may change with later projects."
    if any(change.action == "moved exchanger" for change in steps[-1].changes):
        note += " A moved exchanger is judged by its area alone; check its pressure, materials and place."
    page.heading("What each project buys", note + describe_fixed_sums(steps[-1].design))
    page.table(PURCHASE_COLUMNS, _list_purchases(money, steps))

    note = "Where an exchanger limits recovery by its approach, only a new match, a move or a split brings more."
    note += "" if today.schedule.is_steady else " Heat flows are means over the year."
    page.heading("The plant after each project", note)
    later = (_describe_step(money, step, number, page.units) for number, step in enumerate(steps, 1))
    page.table(PLANT_COLUMNS, [("Today", *_list_totals(money, today), "", ""), *later])
    if len(steps) > 2:  # fewer are seen at a glance in the table
        page.charts(_chart_projects(projects), across=1, height=260)


def _list_all_figures(appraisal: Appraisal, *, has_parts: bool) -> tuple[str | float | None, ...]:
    """After a change to the process the saving has no parts, as heat that is no longer needed is not recovered."""
    live = cast(LiveAppraisal, appraisal)
    parts = (live.saving.recovery, live.saving.utility) if has_parts else (None, None)
    return *live.list_measures(), *parts, live.break_even


def _chart_projects(projects: Sequence[Project]) -> Chart:
    return chart_savings([(each.running_total.investment, each.running_total.saving_per_year) for each in projects])


def _list_totals(money: Money, design: Design) -> tuple[float | None, ...]:
    totals = money.cost(design)
    heat = totals.net_utility_kW("hot"), totals.net_utility_kW("cold")
    return *heat, totals.operating_cost, totals.total_annual_cost, totals.co2_t_year


def _describe_step(money: Money, step: Step, number: int, units: Units) -> Row:
    limit = ""
    if found := step.bottleneck:
        cause = "area" if found.cause == "area" else f"approach of {units.amount('difference', found.approach_K)}"
        limit = f"{found.unit}, by its {cause}"
    return f"After project {number}", *_list_totals(money, step.design), limit, ", ".join(step.idle)


def _list_purchases(money: Money, steps: Sequence[Step]) -> Iterator[Row]:
    """Each change once, in the project that makes it."""
    done, split, pumps = set[str](), Counter[str](), set[str]()
    for number, step in enumerate(steps, 1):
        title = name_projects(number, number)
        if number == 1 and (cost := step.design.problem.machines.changes_cost):
            yield title, "change to the process", None, None, None, None, None, cost
        for change in (change for change in step.changes if change.unit.exchanger.id not in done):
            unit, exchanger = change.unit, change.unit.exchanger
            done.add(exchanger.id)
            yield (
                *(title, change.action, exchanger.id, exchanger.hot, exchanger.cold, exchanger.duty_kW),
                *(show_priced(unit, "area", unit.new_area_m2), money.price_unit(step.design, unit)),
            )
        for stream in (Counter(step.new_splits) - split).elements():
            sides = _place_stream(step.design, stream)
            yield title, "new split", None, *sides, None, None, money.prices.split_cost
        split = Counter(step.new_splits)
        for drop in (drop for drop in step.design.drops if drop.pump_cost and drop.stream not in pumps):
            pumps.add(drop.stream)
            yield title, "booster pump", None, *_place_stream(step.design, drop.stream), None, None, drop.pump_cost


def _place_stream(design: Design, stream: str) -> Row:
    """Under the hot side or the cold one."""
    return (stream, None) if design.schedule.streams[stream].kind == "hot" else (None, stream)
