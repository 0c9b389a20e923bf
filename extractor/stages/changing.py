"""Changes to the process: those that the settings accept are made, and the best of the others are proposed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import get_args

from adapters.records import Source
from extractor.changes.applying import apply_plan
from extractor.changes.context import ChangeContext
from extractor.changes.kinds import KINDS
from extractor.changes.survey import Survey
from extractor.changes.temperatures import list_ranged_ends
from extractor.machines.prices import build_grid
from extractor.settings.costs import find_investment_annuity
from extractor.settings.files import overlay_settings
from extractor.settings.schema import Settings
from extractor.stages.scheduling import build_cases, build_schedule
from extractor.stages.targeting import find_targets
from pinchcore.changes.change import ChangePrices, Plan, ProcessChange, ProcessChanges
from pinchcore.changes.kelvin_values import list_kelvin_values
from pinchcore.changes.offer import ChangeOffer
from pinchcore.changes.stream_ends import End, StreamEnd
from pinchcore.display.text import make_unique
from pinchcore.existing.adaptation import adapt_plant
from pinchcore.existing.layout import Stages
from pinchcore.networks.hardware.films import scale_films
from pinchcore.notes import Notes, join_phrases, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.rating.equipment import Case
from pinchcore.study import Study

BESIDE_MACHINE = (
    "No change to it is tried beside an accepted machine, which may save the same heat. Choose the changes to the "
    "process first, and then the machines."
)


@dataclass(frozen=True)
class GivenPlant:
    """A study with its targets, and what it takes to make its periods again from other duties."""

    study: Study
    schedule: Schedule
    layout: Mapping[str, Stages]
    film_factors: Mapping[str, float]
    settings: Settings

    def change_streams(self, plan: Plan) -> Study:
        return apply_plan(self.study, self.layout, plan, self.settings)

    def schedule_plan(self, plan: Plan) -> Schedule:
        """At the ΔTmin of the plant as given, so that the two compare."""
        schedule = build_schedule(self.change_streams(plan), self.settings, Notes())
        schedule = Schedule.steady(schedule.basis) if self.schedule.is_steady else schedule  # as for a rating
        return scale_films(schedule, self.film_factors).at(self.schedule.basis.dt_min_K)


def change_process(given: GivenPlant, source: Source, notes: Notes, *, is_searching: bool) -> Study:
    """An accepted change is in the duties, the targets and the designs, but not in what savings count from."""
    study, settings, problems = given.study, given.settings, [period.problem for period in given.schedule.periods]
    context = ChangeContext(settings, study, source, problems, notes, is_searching)
    offers = _index_offers(offer for list_offers in KINDS for offer in list_offers(context))
    if not (is_searching or any(offer.accepted for offer in offers.values())):
        return study
    of_power = Notes()
    hours = sum(problem.costs.hours_per_year for problem in given.schedule.problems)
    annuity = find_investment_annuity(settings, given.schedule.basis.costs)
    prices = ChangePrices(build_grid(settings, problems, of_power), annuity, hours)
    survey = Survey(offers, given.schedule, given.schedule_plan, prices, study.today)
    present, accepted = given.schedule, None
    if survey.accepted:
        accepted = survey.price_accepted(present := given.schedule_plan(survey.accepted))
        study = _carry_out(given, accepted, present.with_problems(accepted.after), notes)
    profiles = tuple(offer.profile for offer in offers.values() if offer.profile)
    changes = ProcessChanges(accepted, (), {}, profiles, prices, ())
    if is_searching and settings.accepts_machine:
        changes = replace(changes, verdicts={unit: BESIDE_MACHINE for unit in offers if unit not in survey.accepted})
    elif is_searching:
        proposed, verdicts = survey.find_changes(present, given.study.duties, accepted) if offers else ((), {})
        problems, settled = [period.problem for period in present.periods], _list_settled_ends(context, study)
        values = list_kelvin_values(problems, study.duties, study.flowsheet, settled)
        changes = replace(changes, proposed=proposed, verdicts=verdicts, kelvin_values=values)
    for change in changes.ranked:
        notes.assumptions += (words for unit in change.plan for words in offers[unit].assumptions)
        notes.assumptions += of_power.assumptions if change.bill.electricity_MWh else []
    carried = reduce(overlay_settings, (offer.carried for offer in offers.values()), study.settings)
    return replace(study, process_changes=changes, settings=carried)


def _index_offers(offers: Iterable[ChangeOffer]) -> dict[str, ChangeOffer]:
    by_unit = dict[str, ChangeOffer]()
    for offer in offers:
        by_unit[make_unique(offer.unit, by_unit)] = offer
    return by_unit


def _list_settled_ends(context: ChangeContext, changed: Study) -> frozenset[StreamEnd]:
    """Those that a range settles, and those of the streams that an accepted change adds."""
    added = {stream.name for stream in changed.streams} - {stream.name for stream in context.study.streams}
    return list_ranged_ends(context) | {StreamEnd(name, end) for name in added for end in get_args(End)}


def _carry_out(given: GivenPlant, change: ProcessChange, schedule: Schedule, notes: Notes) -> Study:
    before, settings = given.study, given.settings.model_copy(update={"dt_min_K": schedule.basis.dt_min_K})
    study = find_targets(given.change_streams(change.plan), schedule, settings, notes, costed=bool(before.cost_targets))
    if before.diagnosis:
        cases = [Case.as_given(schedule.basis)] if schedule.is_steady else build_cases(study.streams, study, settings)
        study = replace(study, adapted=adapt_plant(before.diagnosis, schedule, cases))
        text = (
            "Today's plant does not have the accepted change to the process, so the causes of its excess add up to its "
            "distance from the target without it, {:,.1f kW} of heating."
        )
        notes.assumptions.append(phrase(text, given.schedule.ruled_targets.hot_utility_kW))
    if change.doubts:
        text = "The accepted change to {} must be checked first: {}."
        notes.warnings.append(phrase(text, change.unit, join_phrases(change.doubts, "; ")))
    if not change.pays:
        notes.warnings.append(
            f"At the prices of this run, the accepted change to {change.unit} does not pay: the plant as given would "
            "cost less, once both recover what they can."
        )
    return replace(study, no_recovery=before.no_recovery)
