"""The networks of a state, by the names that the page asks for."""

from collections.abc import Callable, Mapping
from typing import Any

from extractor.settings.storage import build_storage
from extractor.stages.targeting import MOST_STREAMS_COSTED
from extractor.workbench.state import StudyState
from pinchcore.errors import InputError
from pinchcore.networks.checking import name_units
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.own.evaluation import OwnDesign, evaluate_own
from pinchcore.networks.utilities_in_series import serve_with_utilities
from pinchcore.notes import Notes
from pinchcore.periods.schedule import Schedule

Evaluate = Callable[[Mapping[str, Any]], OwnDesign]


def list_designs(state: StudyState) -> dict[str, Design]:
    """The networks that the page can show. The first is the one to show unasked."""
    study = state.study
    networks = study.find_design(DesignKind.OWN), study.best_design, *study.designs, *state.set_aside
    found = *networks, study.today, *study.by_units, study.no_recovery
    designs: dict[str, Design] = {}
    for design in filter(None, found):
        designs.setdefault(design.name, design)
    return designs


def choose_design(designs: Mapping[str, Design], name: str) -> Design:
    """The named one, or the first if there is none of that name any more."""
    if not designs:
        remedy = f"A network needs a ΔTmin above zero, and from 1 to {MOST_STREAMS_COSTED:,} streams."
        raise InputError("there is no network to show", remedy=remedy)
    return designs.get(name) or next(iter(designs.values()))


def restage_utilities(state: StudyState, no_recovery: Design) -> Design:
    """A design with its heaters and coolers chosen again, as the user's network may need a wider approach."""
    schedule = _find_own_schedule(state)
    if schedule.basis.dt_min_K <= no_recovery.problem.dt_min_K:
        return no_recovery
    networks = serve_with_utilities(schedule, schedule.basis.stated_utilities)
    return name_units(evaluate_periods(no_recovery.kind, networks, schedule))


def _find_own_schedule(state: StudyState) -> Schedule:
    return state.schedule.at(state.settings.min_approach_K or state.schedule.basis.dt_min_K)


def make_evaluator(state: StudyState) -> Evaluate:
    study, settings, schedule = state.study, state.settings, _find_own_schedule(state)

    def evaluate(network: Mapping[str, Any]) -> OwnDesign:
        storage = build_storage(settings, schedule, study.duties, Notes()) if network.get("tank") else None
        return evaluate_own(network, schedule, study.today, storage)

    return evaluate
