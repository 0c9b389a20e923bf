"""A retrofit's projects: what each costs and saves, what it buys, and the plant after it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import list_projects
from pinchcore.display.units import Units
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design
from pinchcore.report.advice import word_projects
from pinchcore.report.advice.table import APPRAISAL_COLUMNS, list_figures, list_project_rows, name_projects
from pinchcore.report.figures.curves import chart_retrofit
from pinchcore.report.toolkit import Column, Page, Row
from pinchcore.study import Study

PART_COLUMNS = (
    Column("Saved by recovery", "annual money"),
    Column("Saved by other utilities", "annual money"),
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
    steps, projects = study.retrofit_steps, list_projects(today, study.retrofit_steps)
    note = (
        "Each project builds on those before it, and the work can stop after any of them. A project stops paying where "
        "energy prices fall to its break-even share of those used here."
    )
    page.heading("The retrofit, project by project", note)
    page.table((*APPRAISAL_COLUMNS, *PART_COLUMNS), list_project_rows(projects, _list_all_figures))
    page.heading("The work")
    page.entries(word_projects(projects, study).items())

    note = "Each unit is bought at the size that the last project needs. Its duty may change with later projects."
    if any(change.action == "moved exchanger" for change in steps[-1].changes):
        note += " A moved exchanger is judged by its area alone; check its pressure, materials and place."
    page.heading("What each project buys", note)
    page.table(PURCHASE_COLUMNS, _list_purchases(steps))

    note = "Where an exchanger limits recovery by its approach, only a new match, a move or a split brings more."
    note += "" if today.schedule.is_steady else " Heat flows are means over the year."
    page.heading("The plant after each project", note)
    later = (_describe_step(step, number, page.units) for number, step in enumerate(steps, 1))
    page.table(PLANT_COLUMNS, [("Today", *_list_totals(today), "", ""), *later])
    if len(steps) > 2:  # fewer are seen at a glance in the table
        page.charts(chart_retrofit(steps), across=1, height=260)


def _list_all_figures(appraisal: Appraisal) -> tuple[str | float | None, ...]:
    saving = appraisal.saving
    return *list_figures(appraisal), saving.recovery, saving.utility, appraisal.break_even_energy_prices


def _list_totals(design: Design) -> tuple[float | None, ...]:
    heat = design.net_utility_kW("hot"), design.net_utility_kW("cold")
    return *heat, design.operating_cost, design.total_annual_cost, design.co2_t_year


def _describe_step(step: Step, number: int, units: Units) -> Row:
    limit = ""
    if found := step.bottleneck:
        cause = "area" if found.cause == "area" else f"approach of {units.amount('difference', found.approach_K)}"
        limit = f"{found.unit}, by its {cause}"
    return f"After project {number}", *_list_totals(step.design), limit, ", ".join(step.idle)


def _list_purchases(steps: Sequence[Step]) -> Iterator[Row]:
    """Each change once, in the project that makes it."""
    done, split, pumps = set[str](), Counter[str](), set[str]()
    for number, step in enumerate(steps, 1):
        title = name_projects(number, number)
        for change in (change for change in step.changes if change.unit.exchanger.id not in done):
            unit, exchanger = change.unit, change.unit.exchanger
            done.add(exchanger.id)
            yield (
                *(title, change.action, exchanger.id, exchanger.hot, exchanger.cold, exchanger.duty_kW),
                *(unit.new_area_m2, unit.capital_cost),
            )
        for stream in (Counter(step.new_splits) - split).elements():
            sides = _place_stream(step.design, stream)
            yield title, "new split", None, *sides, None, None, step.design.problem.costs.split_cost
        split = Counter(step.new_splits)
        for drop in (drop for drop in step.design.drops if drop.pump_cost and drop.stream not in pumps):
            pumps.add(drop.stream)
            yield title, "booster pump", None, *_place_stream(step.design, drop.stream), None, None, drop.pump_cost


def _place_stream(design: Design, stream: str) -> Row:
    """Under the hot side or the cold one."""
    return (stream, None) if design.schedule.streams[stream].kind == "hot" else (None, stream)
