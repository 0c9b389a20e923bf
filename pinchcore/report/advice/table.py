"""The figures of the recommendation: of each project, and their running totals."""

from collections.abc import Callable, Sequence
from typing import cast

from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import Project, Recommendation
from pinchcore.display.text import list_names
from pinchcore.networks.design import DesignKind
from pinchcore.report.advice.headline import name_network
from pinchcore.report.money import LiveAppraisal, Prices
from pinchcore.report.toolkit import Column, Row, Toned
from pinchcore.report.toolkit.cells import Tone
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import below, choose, equal
from pinchcore.report.toolkit.sentences import join_sentences, say, say_if, write_digits

APPRAISAL_COLUMNS = (
    Column("Proposal"),
    Column("Investment", "money"),
    Column("Saving", "annual money", warns_of_loss=True),
    Column("Payback", "years"),
    Column("Net present value", "money", warns_of_loss=True),
    Column("Rate of return", "rate", optional=True),
    Column("CO₂ saved", "emissions", optional=True),
    Column("Cost per tonne of CO₂", "carbon price", optional=True),
)


def name_projects(first: int, last: int) -> str:
    """The title of one project, or of several together.

    >>> name_projects(2, 2), name_projects(1, 2), name_projects(1, 3)
    ('Project 2', 'Projects 1 and 2', 'Projects 1 to 3')
    """
    return f"Project {last}" if first == last else f"Projects {first} {'and' if last == first + 1 else 'to'} {last}"


def list_figures(appraisal: Appraisal) -> tuple[str | float | None, ...]:
    """The figures of one of `Money`'s appraisals, for all of `APPRAISAL_COLUMNS` but the first."""
    return cast(LiveAppraisal, appraisal).list_measures()


def list_appraisal_rows(advice: Recommendation) -> list[Row]:
    """The rows of the business case. The last is the whole recommendation, and is marked."""
    if advice.projects:
        return list_project_rows(advice.projects, list_figures)
    title = name_network(advice.network, article="").capitalize()
    return [[Toned(value, "chosen") for value in (title, *list_figures(advice.appraisal))]]


def list_leading_rows(advice: Recommendation, most_projects: int) -> list[Row]:
    """Without the running totals. Of too many projects, the last ones share a row."""
    rows, projects = list_appraisal_rows(advice), advice.projects
    if len(projects) <= most_projects:
        return [*rows[: len(projects)], rows[-1]] if len(projects) > 1 else rows
    shown = most_projects - 1
    rest = projects[-1].running_total - projects[shown - 1].running_total
    return [*rows[:shown], (name_projects(shown + 1, len(projects)), *list_figures(rest)), rows[-1]]


def list_project_rows(
    projects: Sequence[Project], list_values: Callable[[Appraisal], Sequence[str | float | None]]
) -> list[Row]:
    """Each project, and then the running totals, of which the last is marked."""

    def row(first: int, last: int, appraisal: Appraisal, tone: Tone) -> Row:
        return [Toned(value, tone) for value in (name_projects(first, last), *list_values(appraisal))]

    numbered = list(enumerate(projects, 1))
    return [
        *(row(number, number, project.appraisal, "plain") for number, project in numbered if len(projects) > 1),
        *(row(1, number, project.running_total, "strong") for number, project in numbered[1:-1]),
        row(1, len(projects), projects[-1].running_total, "chosen"),
    ]


def explain_measures(advice: Recommendation, prices: Prices) -> str:
    appraisal, sentences = cast(LiveAppraisal, advice.appraisal), []
    if len(advice.projects) > 1:
        sentences.append("Each project builds on those before it, and its figures are what it adds to them.")
    elif advice.baseline.kind is DesignKind.NO_RECOVERY:
        sentences.append("The investment and the saving count from a new plant with no heat recovery.")
    by_annuity = say(
        "The net present value is with {} % of the capital charged each year. A rate of return needs the interest and "
        "the years in place of that annuity.",
        write_digits(100 * prices.annuity),
    )
    term = write_digits(prices.years, 4) + choose(equal(prices.years, 1), " year", " years")
    interest = write_digits(100 * prices.interest, 4)
    by_interest = say("The net present value is over {} at {} % interest, before tax.", term, interest)
    sentences.append(choose(prices.has_own_annuity, by_annuity, by_interest))
    if appraisal.co2_saved_t_year is not None:
        carbon = say_if(below(0, prices.carbon_price), ", before the carbon price")
        text = "The cost per tonne is the yearly capital charge less the saving{}; below zero, it is a gain."
        sentences.append(say_if(appraisal.saves_co2, say(text, carbon)))
    else:
        used = (utility for design in (advice.baseline, advice.network) for utility, _ in design.net_duties)
        names = dict.fromkeys(shorten_text(u.name, 40) for u in used if u.kind == "hot" and u.co2_kg_kWh is None)
        sentences.append(f"To count CO₂, give an emission factor for {list_names(names)}.")
    return join_sentences(sentences)
