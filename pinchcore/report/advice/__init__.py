"""The recommendation in words and as a table. The terminal, the Summary and the page all show it from here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pinchcore.business.recommendation import Action, Project
from pinchcore.display.units import Units
from pinchcore.notes.wording import Wording
from pinchcore.report.advice.headline import state_headline
from pinchcore.report.advice.other_changes import describe_other_changes
from pinchcore.report.advice.qualifications import (
    describe_other_networks,
    describe_own_network,
    list_certainty,
    list_checks,
    point_to_alternatives,
)
from pinchcore.report.advice.table import APPRAISAL_COLUMNS, explain_measures, list_appraisal_rows, name_projects
from pinchcore.report.money import Money
from pinchcore.report.toolkit import Row
from pinchcore.study import Study, units_of

__all__ = ["APPRAISAL_COLUMNS", "Advice", "word_advice", "word_projects"]


@dataclass(frozen=True, slots=True)
class Advice:
    """In the order in which it is shown. Only the remarks are filled where nothing can be recommended."""

    headline: str = ""
    work: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by the project's title
    rows: Sequence[Row] = ()  # under `APPRAISAL_COLUMNS`; none where nothing is to change
    measures: str = ""  # how the figures in the rows are worked out
    certainty: Mapping[str, str] = field(default_factory=dict)  # how sure the saving is, each point by a short title
    checks: Mapping[str, str] = field(default_factory=dict)  # what to find out before signing
    other_changes: Sequence[str] = ()  # to the process, and machines
    own_network: Sequence[str] = ()  # where the user's own is not recommended
    other_networks: Sequence[str] = ()

    @property
    def key_points(self) -> dict[str, str]:
        others = {"Also worth a look": " ".join(self.other_changes)} if self.other_changes else {}
        return {**self.certainty, **self.checks, **others}

    @property
    def remarks(self) -> list[str]:
        """On the networks that are not recommended."""
        return [*self.own_network, *self.other_networks]


def word_advice(study: Study, units: Units) -> Advice:
    """Its figures and sentences follow a workbook's input cells, and are plain numbers and text anywhere else."""
    if study.schedule is None:
        return Advice()
    money = Money(study)
    own = list(describe_own_network(money, units))
    others = [*describe_other_networks(money, units), *point_to_alternatives(study)]
    if (found := money.advice) is None:
        return Advice(own_network=own, other_networks=others)
    has_figures = found.action is not Action.KEEP and not found.is_without_recovery
    return Advice(
        state_headline(money, units),
        word_projects(found.projects, study),
        list_appraisal_rows(found) if has_figures else (),
        explain_measures(found, money.prices) if has_figures else "",
        dict(list_certainty(found, money, units)) if has_figures else {},
        dict(list_checks(found, money, units)),
        list(describe_other_changes(found, money, units)),
        own,
        others,
    )


def word_projects(projects: Sequence[Project], study: Study) -> dict[str, list[str]]:
    """The work of each project, by its title, in the study's units."""
    word, numbered = Wording(units_of(study)).word, enumerate(projects, 1)
    return {name_projects(number, number): list(map(word, project.work)) for number, project in numbered}
