"""The sheet of what the recommendation was chosen from: every network side by side, and those with no sheet."""

import math

from pinchcore.networks.design import Design, DesignKind
from pinchcore.report.advice.qualifications import describe_other_networks, describe_own_network
from pinchcore.report.cases import (
    HeatScale,
    chart_cases,
    explain_cases,
    list_cases,
    list_shown_designs,
    tabulate_cases,
)
from pinchcore.report.money import Money
from pinchcore.report.sheet_names import ALTERNATIVES
from pinchcore.report.sheets.bills import write_bills
from pinchcore.report.sheets.business_case import list_appraised
from pinchcore.report.sheets.choices import chart_cost_against_units, write_cost_against_units
from pinchcore.report.sheets.networks import write_network_briefly
from pinchcore.report.toolkit import Book, Page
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


def write_alternatives(book: Book, study: Study) -> None:
    page, shown = book.page(ALTERNATIVES, "The alternatives side by side"), list_detailed_designs(study)
    _write_comparison(page, study)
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
            f"by name: {', '.join(design.name for design in brief)}."
            + " Today's exchangers are matched to them by area alone."
            * bool(study.reuse),
            "muted",
        )
    for design in brief:
        with page.keeping_together():
            write_network_briefly(page, study, design)


def _write_comparison(page: Page, study: Study) -> None:
    money = Money(study)
    cases, scale = list_cases(study), HeatScale.following(money)
    page.sideways(*tabulate_cases(cases, scale))
    page.text(explain_cases(study, cases), "muted")
    page.bullets((*describe_own_network(money, page.units), *describe_other_networks(money, page.units)))
    charts = *chart_cases(cases, scale), *([chart_cost_against_units(study)] if study.by_units else ())
    page.charts(*charts, across=len(charts), height=240)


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
