"""Any of a state's networks with its areas fixed, as `flowpinch rate` gives it. It changes nothing in the study."""

from dataclasses import replace

from extractor.stages.equipping import equip_baselines
from extractor.stages.own import add_own_network
from extractor.stages.pipeline import Request, target_study
from extractor.stages.rating import rate_network
from extractor.workbench.state import StudyState
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.own.description import describe_network
from pinchcore.notes import Notes
from pinchcore.study import Study


def rate_design(state: StudyState, design: Design, notes: Notes) -> Study:
    """The plant as given, with the ratings of this network."""
    study, settings = equip_baselines(_find_given_plant(state)), state.settings.model_copy(update={"network": None})
    if design.is_today:
        return rate_network(study, (), settings, notes)
    if design.schedule.is_steady and design.kind is not DesignKind.OWN:
        return rate_network(replace(study, designs=(design,)), (design.name,), settings, notes)
    # A rating needs one setting of the splits, which the network's description gives for the plant as given.
    described = settings.model_copy(update={"network": describe_network(design)})
    rated = rate_network(add_own_network(study, described, Notes(), Effort(), keeps_areas=True), (), settings, notes)
    named = (replace(rating, network=replace(rating.network, kind=design.kind)) for rating in rated.ratings)
    return replace(rated, ratings=tuple(named))


def _find_given_plant(state: StudyState) -> Study:
    """Targeted without its operating cases."""
    if state.schedule.is_steady and not state.settings.case:
        return state.targeted.study
    settings = state.settings.model_copy(update={"find_changes": False})
    extraction = replace(state.extraction, study=state.extracted.study, settings=settings)
    return target_study(extraction, Request("rate", shows_costs=False), Notes())
