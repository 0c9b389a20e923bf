"""What the terminal, the sheet and the page say of changes to the process."""

from collections.abc import Iterator

from pinchcore.changes.change import ProcessChange, ProcessChanges
from pinchcore.display.units import Units
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.notes import Phrase, Remedy, Words, join_phrases, phrase
from pinchcore.report.money import Money
from pinchcore.report.money.appraisal import find_payback
from pinchcore.report.toolkit.formulas import below, choose
from pinchcore.report.toolkit.sentences import say, write_amount, write_time
from pinchcore.setting_descriptions import flatten_settings
from pinchcore.study import Study

MOST_FINDINGS = 3


def list_change_findings(
    changes: ProcessChanges, units: Units, money: Money | None = None
) -> Iterator[tuple[str, Words]]:
    """The accepted change, and the best that pay. With `money`, their figures follow the workbook's prices."""
    if accepted := changes.accepted:
        yield "Accepted change", join_phrases([accepted.action, _describe_outcome(accepted, units, money)], " ")
    for change in [change for change in changes.ranked if change.pays and not change.accepted][:MOST_FINDINGS]:
        outcome = _describe_outcome(change, units, money)
        parts = change.action, outcome, describe_risks(change), explain_acceptance(change)
        yield f"{change.name}, proposed", join_phrases(parts, " ")


def _describe_outcome(change: ProcessChange, units: Units, money: Money | None) -> str:
    target = f"The heating target is then {units.amount('power', change.hot_utility_kW)}."
    figures = money.price_proposal(change) if money else change
    saving = write_amount(units, "annual money", abs(figures.saving_per_year))
    price = write_amount(units, "money", figures.capital_cost)
    payback = write_time(find_payback(figures.capital_cost, figures.saving_per_year))
    gain = say("saves {} for about {}, and pays back in {}", saving, price, payback)
    gain = choose(below(0.5, figures.capital_cost), gain, say("saves {}, if today's equipment can do it", saving))
    loss = say("loses {}, and costs about {}", saving, price)
    return say(
        "{} Between the targets it {}.", target, choose(below(LEAST_SAVING, figures.saving_per_year), gain, loss)
    )


def describe_risks(change: ProcessChange) -> Words:
    return phrase("Mind that {}.", join_phrases(change.doubts, "; ")) if change.doubts else ""


def explain_acceptance(change: ProcessChange) -> Phrase:
    values = flatten_settings(change.settings)
    remedies = (phrase("{:set}", Remedy((*tables, key), value)) for (*tables, key), value in values)
    return phrase("To design for it, {}.", join_phrases(remedies, ", and "))


def list_acceptances(study: Study) -> list[Phrase]:
    """They name the settings for which a workbook must have rows."""
    return list(map(explain_acceptance, study.process_changes.proposed if study.process_changes else ()))
