"""One ranking of changes to the process and of machines, and then each in detail."""

from pinchcore.changes.change import ProcessChange, ProcessChanges
from pinchcore.machines.proposal import Proposal
from pinchcore.notes.wording import Wording
from pinchcore.report.changes.charts import chart_change, chart_profile
from pinchcore.report.changes.kelvin import write_kelvin_values
from pinchcore.report.changes.wording import describe_risks, explain_acceptance
from pinchcore.report.machines import write_machines
from pinchcore.report.money import Money, ProposalFigures, mark_as_run
from pinchcore.report.sheet_names import CHANGES
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import choose
from pinchcore.study import Study

MOST_DRAWN = 4
RANKING = (
    Column("Change", widest=280),
    Column("Status"),
    Column("Heating target with it", "power"),
    Column("CO₂ saved", "emissions", optional=True),
    Column("Investment", "money"),
    Column("Saving", "annual money"),
    Column("Saving after capital", "annual money", warns_of_loss=True),
    Column("Payback", "years"),
)
ABOUT = (
    "Each saving lies between the energy targets without and with the change, so it comes on top of the heat recovery "
    "and needs a network that is designed for it. Investments are rough, and hold the rise in the exchangers' capital "
    "target. The proposals are alternatives, and each counts from the plant with what is accepted. Their sizes and "
    "their order are those of the run."
)


def write_changes(book: Book, study: Study, wording: Wording, how_to_accept: str = "") -> None:
    """`how_to_accept` takes the place of each change's own settings, where a button sets them."""
    changes = study.process_changes
    if not (study.machines or (changes and changes.has_news)):
        return
    page, money = book.page(CHANGES, "What else could be changed"), Money(study)
    if ranked := study.proposals:
        page.heading("Ranking", ABOUT)
        page.table(RANKING, [_build_ranking_row(proposal, money.price_proposal(proposal)) for proposal in ranked])
    if changes:
        _write_process_changes(page, changes, wording, how_to_accept)
        _write_profiles(page, changes, wording)
        write_kelvin_values(page, money, changes.kelvin_values, wording)
    if study.machines:
        write_machines(page, money, study.machines, wording)


def _build_ranking_row(proposal: Proposal, figures: ProposalFigures) -> Row:
    status = "accepted" if proposal.accepted else "proposed"
    return (
        proposal.name,
        Toned(choose(figures.pays, status, f"{status}, does not pay"), "strong"),
        *(proposal.hot_utility_kW, figures.co2_saved_t_year, figures.capital_cost),
        *(figures.saving_per_year, Toned(figures.net_saving_per_year, "strong"), figures.payback),
    )


def _write_process_changes(page: Page, changes: ProcessChanges, wording: Wording, how_to_accept: str) -> None:
    if changes.ranked or changes.verdicts:
        page.heading("Changes to the process")
        entries = [(change.name, _describe_change(change, wording, how_to_accept)) for change in changes.ranked]
        verdicts = ((unit, [mark_as_run(wording.word(text))]) for unit, text in changes.verdicts.items())
        page.entries([*entries, *verdicts])
        page.charts(*map(chart_change, changes.ranked[:MOST_DRAWN]), height=270)


def _describe_change(change: ProcessChange, wording: Wording, how_to_accept: str) -> list[str]:
    last = "It is in the targets and the designs." if change.accepted else how_to_accept or explain_acceptance(change)
    return [wording.word(words) for words in (change.action, describe_risks(change), last) if words]


def _write_profiles(page: Page, changes: ProcessChanges, wording: Wording) -> None:
    if changes.profiles:
        note = "Where a curve lies far from the axis, that heat could be given or taken at the stage's own temperature."
        page.heading("Inside the columns", note)
        page.entries((each.title, [" ".join(map(wording.word, each.findings))]) for each in changes.profiles)
        page.charts(*map(chart_profile, changes.profiles), across=3, height=240)
