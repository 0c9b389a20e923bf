"""The sheet of the figures behind the advice: the projects, how sure the saving is, and the bills before and after."""

from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.networks.design import Design
from pinchcore.report.money import Money, describe_edits
from pinchcore.report.sheet_names import BUSINESS_CASE
from pinchcore.report.sheets.bills import write_bills
from pinchcore.report.sheets.projects import write_projects
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import below
from pinchcore.report.toolkit.sentences import (
    say,
    say_if,
    write_amount,
)
from pinchcore.study import Study

OUTCOME_COLUMNS = (
    Column("Case", widest=340),
    Column("Operating cost saved", "annual money"),
    Column("Extra capital", "money"),
    Column("Total annual cost saved", "annual money", warns_of_loss=True),
    Column("Payback", "years"),
    Column("Net present value", "money", warns_of_loss=True),
)


def has_business_case(study: Study) -> bool:
    """Whether there is a change to appraise."""
    advice = study.recommendation
    return bool(study.retrofit_steps) or (advice is not None and advice.action is not Action.KEEP)


def write_business_case(book: Book, study: Study) -> None:
    if not (study.baseline and has_business_case(study)):
        return
    page, money = book.page(BUSINESS_CASE, "The business case", describe_edits()), Money(study)
    if study.retrofit_steps:
        write_projects(page, study, study.baseline)
    if money.advice and money.advice.action is not Action.KEEP:
        _write_sensitivity(page, money, money.advice)
    write_bills(page, study, list_appraised(study))


def list_appraised(study: Study) -> list[Design]:
    """The plant before and after the recommended change."""
    plants = {design.title: design for design in (study.baseline, study.recommended) if design}
    return list(plants.values()) if has_business_case(study) else []


def _write_sensitivity(page: Page, money: Money, advice: Recommendation) -> None:
    design, carbon_price = advice.network, money.prices.carbon_price
    against = "today's plant" if money.study.today else "a new plant with no recovery"
    note = (
        f"The recommendation ({design.title.lower()}) against {against}. The network and its duties stay as they "
        "are; other film coefficients change the area that must be bought. The ranges are assumed."
    )
    carbon = say(" The carbon price stays at {}.", write_amount(page.units, "carbon price", carbon_price))
    page.heading("How sure the saving is", note + say_if(below(0, carbon_price), carbon))
    rows = list[Row]()
    for index, outcome in enumerate(money.vary_saving(advice)):
        values = (
            *(outcome.variation.name, outcome.saving_per_year, outcome.extra_capital),
            *(outcome.net_saving_per_year, outcome.payback, outcome.npv),
        )
        rows.append([Toned(value, "plain" if index else "chosen") for value in values])
    page.table(OUTCOME_COLUMNS, rows)
