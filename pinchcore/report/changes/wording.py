"""What the terminal, the sheet and the page say of changes to the process."""

from collections.abc import Iterator, Mapping
from typing import Any

from pinchcore.changes.change import ProcessChange, ProcessChanges
from pinchcore.display.units import Units, describe_time
from pinchcore.notes import Phrase, Remedy, Words, join_phrases, phrase
from pinchcore.study import Study

MOST_FINDINGS = 3


def list_change_findings(changes: ProcessChanges, units: Units) -> Iterator[tuple[str, Words]]:
    """The accepted change, and the best that pay."""
    if accepted := changes.accepted:
        yield "Accepted change", join_phrases([accepted.action, _describe_outcome(accepted, units)], " ")
    for change in [change for change in changes.ranked if change.pays and not change.accepted][:MOST_FINDINGS]:
        parts = change.action, _describe_outcome(change, units), describe_risks(change), explain_acceptance(change)
        yield f"{change.name}, proposed", join_phrases(parts, " ")


def _describe_outcome(change: ProcessChange, units: Units) -> str:
    target = f"The heating target is then {units.amount('power', change.hot_utility_kW)}."
    saving, price = (
        units.amount("annual money", abs(change.saving_per_year)),
        units.amount("money", change.capital_cost),
    )
    if change.payback_years is None:
        return f"{target} Between the targets it loses {saving}, and costs about {price}."
    payback = describe_time(change.payback_years)
    return f"{target} Between the targets it saves {saving} for about {price}, and pays back in {payback}."


def describe_risks(change: ProcessChange) -> Words:
    return phrase("Mind that {}.", join_phrases(change.doubts, "; ")) if change.doubts else ""


def explain_acceptance(change: ProcessChange) -> Phrase:
    remedies = (phrase("{:set}", remedy) for remedy in _list_remedies(change.settings))
    return phrase("To design for it, {}.", join_phrases(remedies, ", and "))


def list_acceptances(study: Study) -> list[Phrase]:
    """They name the settings for which a workbook must have rows."""
    return list(map(explain_acceptance, study.process_changes.proposed if study.process_changes else ()))


def _list_remedies(settings: Mapping[str, Any], outer: tuple[str, ...] = ()) -> Iterator[Remedy]:
    for key, value in settings.items():
        yield from (
            _list_remedies(value, (*outer, key)) if isinstance(value, Mapping) else [Remedy((*outer, key), value)]
        )
