"""The networks side by side, and the recommendation."""

from dataclasses import replace

from adapters.writers import WRITABLE
from extractor.stages.designing import list_usual_designs
from extractor.workbench.designs import list_designs
from extractor.workbench.recosting import RECOSTING
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.state import StudyState
from extractor.workbench.views.parts import Choice, Json, describe_chart, describe_table
from pinchcore.display.text import list_names
from pinchcore.display.units import Units
from pinchcore.existing.steps import Step
from pinchcore.networks.design import DesignKind
from pinchcore.networks.flaws import find_flaws
from pinchcore.networks.stand_ins import pick_stand_ins
from pinchcore.report.advice import APPRAISAL_COLUMNS, word_advice
from pinchcore.report.cases import ComparedCase, HeatScale, chart_cases, list_cases, tabulate_cases
from pinchcore.report.figures.curves import chart_retrofit
from pinchcore.report.sheets.choices import chart_cost_against_units
from pinchcore.report.toolkit import AnyChart
from pinchcore.study import Study, units_of


def describe_networks(state: StudyState, _: Choice) -> Json:
    study, units, scale = state.study, units_of(state.study), HeatScale.of(state.schedule)
    cases, chosen, word = list_cases(study), state.search.designs, build_page_wording(units).word
    charts: list[AnyChart] = [*chart_cases(cases, scale)]
    charts += [chart_cost_against_units(study)] if study.by_units else []
    charts += [chart_retrofit(study.retrofit_steps)] if study.retrofit_steps else []
    return {
        "offered": [
            {"name": kind.key, "title": kind.title, "about": kind.about, "chosen": not chosen or kind.key in chosen}
            for kind in list_usual_designs(study)
        ],
        "seconds": state.search.seconds,
        "standIns": describe_stand_ins(state),
        "advice": _describe_advice(study, units) if state.designed or state.has_own_network else None,
        "faults": [word(note) for note in study.warnings if note.about == RECOSTING]
        + [
            f"{design.title} cannot be built: {word(flaws.faults[0].text)}."
            for design in study.designs
            if (flaws := find_flaws(design, study.today)).faults
        ],
        "cases": describe_table(*tabulate_cases([*cases, *_list_set_aside(state)], scale), units),
        "setAside": [design.title for design in state.set_aside],
        "names": {design.title: name for name, design in list_designs(state).items()},
        "charts": [describe_chart(chart, units) for chart in charts],
    }


def describe_stand_ins(state: StudyState) -> str:
    """A utility that the user has deleted, or never had, is assumed again where the rest do not suffice."""
    if (schedule := state.study.schedule) is None:
        return ""
    placed = (utility for problem in schedule.problems for utility, _ in problem.placement.duties)
    names = list_names(dict.fromkeys(pick_stand_ins(placed, schedule)))
    return names and (
        f"The given utilities cannot serve the whole plant, and what they lack is taken from the assumed {names}. "
        "Add a utility at that level, or lower ΔTmin."
    )


def _list_set_aside(state: StudyState) -> list[ComparedCase]:
    if not state.set_aside:
        return []
    retrofits = (design for design in state.set_aside if design.kind is DesignKind.RETROFIT)
    steps = tuple(Step.between(state.study.today, design) for design in retrofits if state.study.today)
    cases = list_cases(replace(state.study, designs=state.set_aside, reuse={}, retrofit_steps=steps))
    return [replace(case, is_recommended=False) for case in cases[-len(state.set_aside) :]]


def _describe_advice(study: Study, units: Units) -> Json:
    advice = word_advice(study, units)
    return {
        "headline": advice.headline,
        "figures": describe_table(APPRAISAL_COLUMNS, advice.rows, units) if advice.rows else None,
        "measures": advice.measures,
        "work": list(advice.work.items()),
        "keyPoints": list(advice.key_points.items()),
        "remarks": advice.remarks,
        "hasProjects": bool(study.retrofit_steps),
        "canWriteBack": study.source_format in WRITABLE and study.recommended not in (None, study.today),
    }
