"""The projects on today's plant that pay."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from extractor.settings.schema import Settings
from extractor.stages.scheduling import build_cases
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.notes import Notes, phrase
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
    """Add the retrofit's steps; and as a design the last of them, or today's plant if none pays."""
    if (today := study.today) is None:
        return study
    table = settings.retrofit
    retrofit = _find_projects(study, today, settings, effort)
    steps, side = retrofit.steps, today.schedule.side
    best = steps[-1].design if steps else today
    barred = [u.id for u in today.network.exchangers if not today.problem.rules.may_match(side(u.hot), side(u.cold))]
    if barred:
        notes.warnings.append(
            f"The rules forbid the match of the existing {list_names(barred)}. The retrofit lets it stay, but "
            "gives it no more duty."
        )
    if retrofit.choked:
        notes.warnings.append(
            f"Projects that would save more are not offered, since {list_names(retrofit.choked)} would lose more "
            "pressure than is allowed, and no pump can be priced for that. If there is more to spare, raise "
            + phrase("{@stream.NAME.allowed_pressure_drop_kPa}.")
        )
    if not steps and (effort.seconds is not None or effort.stop.is_set()):
        notes.warnings.append(
            "No change to today's plant that pays was found in the time allowed. Search for longer before you "
            "conclude that there is none."
        )
    elif not steps and (table.budget or table.max_payback_years):
        notes.warnings.append(
            "No change to today's plant was found that pays within the budget and the longest payback."
        )
    elif steps and steps[-1].pieces_of_work >= table.max_changes and "max_changes" not in table.model_fields_set:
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
    return replace(study, designs=(*study.designs, replace(best, kind=DesignKind.RETROFIT)), retrofit_steps=steps)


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
