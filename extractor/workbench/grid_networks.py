"""The networks that the grid starts from, and how an edited one is evaluated."""

from collections.abc import Callable, Mapping
from typing import Any

from extractor.settings.storage import build_storage
from extractor.workbench.state import StudyState
from pinchcore.networks.checking import name_units
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.own.description import describe_network
from pinchcore.networks.own.evaluation import OwnDesign, evaluate_own
from pinchcore.networks.utilities_in_series import serve_with_utilities
from pinchcore.notes import Notes
from pinchcore.periods.schedule import Schedule

Evaluate = Callable[[Mapping[str, Any]], OwnDesign]


def fit_no_recovery(state: StudyState, design: Design, *, is_edited: bool = False) -> Design:
    """The plant with no recovery, for the streams that an accepted machine or change leaves. Any other stays as it is.

    Once it `is_edited`, its heaters and coolers must also keep the approach of the user's network, which may be wider.
    """
    if design.kind is not DesignKind.NO_RECOVERY:
        return design
    schedule = _find_own_schedule(state)
    is_too_close = is_edited and schedule.basis.dt_min_K > design.problem.dt_min_K
    if not is_too_close and _list_loads(schedule) == _list_loads(design.schedule):
        return design
    networks = serve_with_utilities(schedule, schedule.basis.stated_utilities)
    return name_units(evaluate_periods(design.kind, networks, schedule))


def _list_loads(schedule: Schedule) -> dict[str, tuple[float, float, float]]:
    return {name: (each.t_supply_C, each.t_target_C, each.duty_kW) for name, each in schedule.streams.items()}


def describe_for_editing(state: StudyState, design: Design) -> dict[str, Any]:
    """The user's own network has its locks and its idle units too."""
    return dict(state.study.settings["network"]) if design.kind is DesignKind.OWN else describe_network(design)


def make_evaluator(state: StudyState) -> Evaluate:
    study, settings, schedule = state.study, state.settings, _find_own_schedule(state)

    def evaluate(network: Mapping[str, Any]) -> OwnDesign:
        storage = build_storage(settings, schedule, study.duties, Notes()) if network.get("tank") else None
        return evaluate_own(network, schedule, study.adapted or study.today, storage)

    return evaluate


def _find_own_schedule(state: StudyState) -> Schedule:
    return state.schedule.at(state.settings.min_approach_K or state.schedule.basis.dt_min_K)
