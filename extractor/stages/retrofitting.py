"""The projects on today's plant that pay."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from extractor.settings.schema import Settings
from extractor.stages.scheduling import build_cases
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import PROVISIONAL, SEARCH_OUTCOME, Effort
from pinchcore.notes import Note, Notes, phrase
from pinchcore.periods.year import sum_year_at_targets
from pinchcore.study import Study

if TYPE_CHECKING:
    from pinchcore.existing.retrofit import Retrofit


def refuse_without_plant(study: Study) -> None:
    if study.today is None:
        raise InputError(
            "a retrofit starts from today's exchangers, and a stream table does not show them",
            place=study.source_name,
            remedy="Give the flowsheet, or a list of the existing exchangers.",
        )


def design_retrofit(study: Study, settings: Settings, effort: Effort, notes: Notes) -> Study:
    """Add the retrofit's steps; and as a design the last of them, or today's plant if none pays.

    One that is stopped before it has found anything gives no design, since it does not show that nothing pays.
    """
    if (today := study.today) is None:
        return study
    table = settings.retrofit
    retrofit = _find_projects(study, today, settings, effort)
    steps = retrofit.steps
    if retrofit.choked:
        text = (
            "Projects that would save more are not offered, since {} would lose more pressure than is allowed, and no "
            "pump can be priced for that. If there is more to spare, raise {@stream.NAME.allowed_pressure_drop_kPa}."
        )
        notes.warnings.append(Note(phrase(text, list_names(retrofit.choked)), SEARCH_OUTCOME))
    if not steps and effort.stop.is_set():
        notes.warnings.append(Note("The retrofit was stopped before it had a project, so there is none.", PROVISIONAL))
        return study
    if not steps and effort.seconds is not None:
        text = (
            "No change to today's plant that pays was found in the time allowed. Search for longer before you "
            "conclude that there is none."
        )
        notes.warnings.append(Note(text, PROVISIONAL))
    elif not steps and (table.budget or table.max_payback_years):
        text = "No change to today's plant was found that pays within the budget and the longest payback."
        notes.warnings.append(Note(text, SEARCH_OUTCOME))
    elif steps and effort.seconds is not None and _is_far_from_target(today, steps[-1]):
        text = (
            "The projects that were found in the time allowed save under half of what the target would. A search with "
            "no time limit may find more."
        )
        notes.warnings.append(Note(text, SEARCH_OUTCOME))
    return add_retrofit(study, today, steps)


def _is_far_from_target(today: Design, step: Step) -> bool:
    return step.saving_per_year < (today.operating_cost - sum_year_at_targets(today.schedule.problems).utility_cost) / 2


def add_retrofit(study: Study, today: Design, steps: tuple[Step, ...]) -> Study:
    best = steps[-1].design if steps else today
    return replace(study, designs=(*study.designs, replace(best, kind=DesignKind.RETROFIT)), retrofit_steps=steps)


def write_retrofit_notes(study: Study, settings: Settings, notes: Notes) -> None:
    if (today := study.today) is None or (best := study.find_design(DesignKind.RETROFIT)) is None:
        return
    table, steps, side = settings.retrofit, study.retrofit_steps, today.schedule.side
    barred = [u.id for u in today.network.exchangers if not today.problem.rules.may_match(side(u.hot), side(u.cold))]
    if barred:
        notes.warnings.append(
            f"The rules forbid the match of the existing {list_names(barred)}. The retrofit lets it stay, but "
            "gives it no more duty."
        )
    if steps and steps[-1].pieces_of_work >= table.max_changes and "max_changes" not in table.model_fields_set:
        text = "The list of projects ends at {} pieces of work, and more may pay. Raise {@retrofit.max_changes}."
        notes.assumptions.append(phrase(text, table.max_changes))
    if table.split_cost is None and any(step.new_splits for step in steps):
        notes.assumptions.append(
            f"A new split is assumed to cost {today.problem.costs.split_cost:,.0f} {settings.currency}, the fixed part "
            + phrase("of an exchanger's price. Give {@retrofit.split_cost}.")
        )
    if not table.added_area.model_fields_set and any(
        u.exchanger.owned_area_m2 and u.new_area_m2 and not u.hardware for u in best.units
    ):
        notes.assumptions.append(
            "Area added to an existing exchanger is priced as a further shell of that size. Give its own price "
            + phrase("{@retrofit.added_area:under}.")
        )


def _find_projects(study: Study, today: Design, settings: Settings, effort: Effort) -> "Retrofit":
    """With an accepted change to the process, they start from today's exchangers on the changed streams."""
    from pinchcore.existing.change_search import Terms
    from pinchcore.existing.retrofit import begin_with_change, find_retrofit

    table, start = settings.retrofit, study.adapted or today
    cases = () if start.schedule.is_steady else build_cases(start.problem.streams, study, settings)
    budget = table.budget - (start.capital_cost - today.capital_cost) if table.budget else math.inf
    terms = Terms(table.max_changes, table.max_payback_years or math.inf, max(budget, 0.0), cases)
    retrofit = find_retrofit(start, terms, effort)
    if not (change := study.process_changes and study.process_changes.accepted):
        return retrofit
    actions = [variant.action for variant in change.plan.values()]
    return replace(retrofit, steps=begin_with_change(today, start, actions, retrofit.steps, effort))
