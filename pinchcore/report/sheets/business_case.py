"""The sheet of the figures behind the advice: the projects, how sure the saving is, and the bills before and after."""

from pinchcore.business.recommendation import Action
from pinchcore.networks.design import Design
from pinchcore.report.sheet_names import BUSINESS_CASE
from pinchcore.report.sheets.bills import write_bills
from pinchcore.report.sheets.projects import write_projects
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.study import Study

OUTCOME_COLUMNS = (
    Column("Case", widest=340),
    Column("Operating cost saved", "annual money"),
    Column("Extra capital", "money"),
    Column("Total annual cost saved", "annual money"),
    Column("Payback", "years"),
    Column("Net present value", "money"),
)


def has_business_case(study: Study) -> bool:
    """Whether there is a change to appraise."""
    advice = study.recommendation
    return bool(study.retrofit_steps) or (advice is not None and advice.action is not Action.KEEP)


def write_business_case(book: Book, study: Study) -> None:
    if not (study.baseline and has_business_case(study)):
        return
    page = book.page(BUSINESS_CASE, "The business case")
    if study.retrofit_steps:
        write_projects(page, study, study.baseline)
    if study.recommended and study.sensitivity:
        _write_sensitivity(page, study, study.recommended)
    write_bills(page, study, list_appraised(study))


def list_appraised(study: Study) -> list[Design]:
    """The plant before and after the recommended change."""
    plants = {design.title: design for design in (study.baseline, study.recommended) if design}
    return list(plants.values()) if has_business_case(study) else []


def _write_sensitivity(page: Page, study: Study, design: Design) -> None:
    against = "today's plant" if study.today else "a new plant with no recovery"
    note = (
        f"The recommendation ({design.title.lower()}) against {against}. The network and its duties stay as they "
        "are; other film coefficients change the area that must be bought. The ranges are assumed."
    )
    if price := design.problem.costs.carbon_price:
        note += f" The carbon price stays at {page.units.amount('carbon price', price)}."
    page.heading("How sure the saving is", note)
    rows = list[Row]()
    for index, outcome in enumerate(study.sensitivity):
        payback = "no saving" if outcome.payback_years is None else outcome.payback_years
        values = (
            outcome.variation.name,
            outcome.saving_per_year,
            outcome.extra_capital,
            outcome.net_saving_per_year,
            payback,
            outcome.npv,
        )
        is_loss = outcome.npv < 0
        rows.append([Toned(value, "warning" if is_loss else "plain" if index else "chosen") for value in values])
    page.table(OUTCOME_COLUMNS, rows)
