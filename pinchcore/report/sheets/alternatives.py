"""The sheet of what the recommendation was chosen from: every network side by side, and those with no sheet."""

import math
from collections.abc import Iterator, Sequence

from pinchcore.networks.design import Design, DesignKind
from pinchcore.periods.schedule import Schedule
from pinchcore.report.advice.qualifications import list_remarks
from pinchcore.report.cases import (
    FREE_TARGET,
    ComparedCase,
    HeatScale,
    chart_cases,
    list_cases,
    list_shown_designs,
    tabulate_cases,
)
from pinchcore.report.sheet_names import ALTERNATIVES
from pinchcore.report.sheets.bills import write_bills
from pinchcore.report.sheets.business_case import list_appraised
from pinchcore.report.sheets.choices import write_cost_against_units
from pinchcore.report.sheets.networks import write_network_briefly
from pinchcore.report.toolkit import Book, Page
from pinchcore.report.toolkit.cells import UNBOUNDED
from pinchcore.study import Study

_ONLY_COMPARED = DesignKind.PRACTICAL, DesignKind.CHEAPEST, DesignKind.MAX_RECOVERY


def list_detailed_designs(study: Study) -> list[Design]:
    """The networks with a sheet of their own: the best first, then any that was given or asked for by name."""
    best = study.best_design
    detailed = (
        design
        for design in list_shown_designs(study)
        if design is best or design.kind not in _ONLY_COMPARED or design.name in study.named_designs
    )
    return sorted(detailed, key=lambda design: design is not best)


def write_alternatives(book: Book, study: Study, schedule: Schedule) -> None:
    page, shown = book.page(ALTERNATIVES, "The alternatives side by side"), list_detailed_designs(study)
    write_comparison(page, study, schedule)
    if study.by_units:
        write_cost_against_units(page, study)
    brief = list[Design]()
    for design in list_shown_designs(study):
        if any(design is each for each in shown):
            continue
        if twin := next((each for each in (*shown, *brief) if _is_same_network(design, each)), None):
            page.gap()
            page.text(f"{design.title} is the same network as {twin.title}.")
        else:
            brief.append(design)
    appraised = list_appraised(study)
    if others := [design for design in (*shown, *brief) if not any(design is each for each in appraised)]:
        write_bills(page, study, others)
    if brief:
        page.gap()
        page.text(
            "For the equipment, the flowsheet and the simulator's blocks of a network below, run again and ask for it "
            f"by name: {', '.join(design.name for design in brief)}.",
            "muted",
        )
    for design in brief:
        write_network_briefly(page, study, design)


def write_comparison(page: Page, study: Study, schedule: Schedule) -> None:
    cases, scale = list_cases(study), HeatScale.of(schedule)
    page.sideways(*tabulate_cases(cases, scale))
    page.text(" ".join(_explain_cases(study, cases)), "muted")
    page.bullets(list_remarks(study, page.units))
    page.charts(*chart_cases(cases, scale), height=230)


def _explain_cases(study: Study, cases: Sequence[ComparedCase]) -> Iterator[str]:
    if any(case.steam_used for case in cases):
        yield "Heating is what must be bought, after the steam that the process raises for its own heaters."
    if study.today:
        yield "Savings are against today's plant, which is taken to be paid for."
        if new := [design.title for design in study.designs if design.kind.is_for_new_plant]:
            yield f"Designed as a new plant, with every unit bought: {', '.join(new)}."
    else:
        yield "Savings and payback are against a new plant with no recovery."
    if any(case.name == FREE_TARGET for case in cases):
        yield f'"{FREE_TARGET}" is what could be reached if any stream could meet any other.'
    if study.schedule and study.cost_targets:
        yield "The target's units, area and costs are estimates, with utilities placed at least cost."
        problem = study.schedule.basis
        if study.cost_targets.units != problem.targets.units and not problem.placement.balance:
            yield f"With one utility of each kind it is {problem.targets.units} units."
    if any(case.area_m2 == math.inf for case in cases):
        yield f'"{UNBOUNDED.capitalize()}" stands where temperatures touch or cross.'


def _is_same_network(one: Design, other: Design) -> bool:
    """The same matches with the same duties and areas, to four digits, under whatever names."""

    def list_units(design: Design) -> list[tuple[str, str, str]]:
        return sorted(
            (unit.exchanger.hot, unit.exchanger.cold, f"{unit.exchanger.duty_kW:.4g} {unit.rating.area_m2:.4g}")
            for unit in design.units
        )

    return list_units(one) == list_units(other) and math.isclose(
        one.total_annual_cost, other.total_annual_cost, rel_tol=1e-4
    )
