"""The networks of a state, by the names that the page asks for."""

from collections.abc import Mapping

from extractor.stages.targeting import MOST_STREAMS_COSTED
from extractor.workbench.state import StudyState
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind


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
