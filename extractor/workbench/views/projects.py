"""A retrofit's projects: the work and the money of each, and the plant once it is done."""

from dataclasses import replace

from extractor.workbench.projects import list_all_steps
from extractor.workbench.state import StudyState
from extractor.workbench.views.flowsheets import describe_network_drawing
from extractor.workbench.views.parts import Choice, Json, write_amount
from extractor.workbench.views.screen import Screen
from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import list_projects
from pinchcore.display.units import Units
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design, DesignKind
from pinchcore.report.advice import word_projects
from pinchcore.report.advice.table import name_projects
from pinchcore.report.sheets.projects import write_projects
from pinchcore.study import Study, units_of


def describe_projects(state: StudyState, choice: Choice) -> Json:
    """Unasked, the first project is the one that is drawn."""
    study, units, advice = state.study, units_of(state.study), state.study.recommendation
    found = list_all_steps(state)
    if study.today and found:
        kind, steps, projects = DesignKind.RETROFIT, found, list_projects(study.today, found)
    elif study.today and advice and advice.projects:  # the user's own change to today's plant
        kind, steps, projects = advice.network.kind, (Step.between(study.today, advice.network),), advice.projects
    else:
        return {"projects": [], "wasSought": study.find_design(DesignKind.RETROFIT) is not None}
    shown, taken = min(choice.project or 1, len(steps)), len(study.retrofit_steps or steps)
    changed = _list_changed_units(steps[shown - 1], steps[shown - 2] if shown > 1 else None)
    return {
        "network": kind.key,
        "projects": [
            {"title": title, "work": work, "money": _list_money(project.appraisal, units)}
            for project, (title, work) in zip(projects, word_projects(projects, study).items(), strict=True)
        ],
        "taken": taken,
        "total": {"title": name_projects(1, taken), "money": _list_money(projects[taken - 1].running_total, units)},
        "rival": advice.network.title if advice and advice.network.kind is not kind else "",
        "shown": shown,
        "changed": changed,
        "drawing": describe_network_drawing(study, replace(steps[shown - 1].design, kind=kind), choice, changed),
        "cards": _write_tables(study, study.today) if found else [],
    }


def _write_tables(study: Study, today: Design) -> list[Json]:
    """Without the work, which stands in the list already."""
    write_projects((screen := Screen(units_of(study))).as_page(), study, today)
    return [card for card in screen.cards if all(block["kind"] != "entries" for block in card["blocks"])]


def _list_money(appraisal: Appraisal, units: Units) -> list[tuple[str, str]]:
    return [
        ("Investment", write_amount("money", appraisal.investment, units)),
        ("Saving", write_amount("annual money", appraisal.saving_per_year, units)),
        ("Payback", write_amount("years", appraisal.payback_years, units) or "no saving"),
    ]


def _list_changed_units(step: Step, before: Step | None) -> list[str]:
    done = {(change.action, change.unit.exchanger.id) for change in before.changes} if before else set()
    return [c.unit.exchanger.id for c in step.changes if (c.action, c.unit.exchanger.id) not in done]
