"""Checking a rebuilt and solved plant against the design in a result workbook."""

from pathlib import Path

from adapters.files import InputFile
from adapters.workbook import read_designs
from extractor.sites.stage import build_site_schedule
from extractor.stages.pipeline import Request, extract_study, target_study
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.own.evaluation import evaluate_own
from pinchcore.notes import Notes
from pinchcore.rebuilding.verifying import Verification, verify_design
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN, SOURCE_FORMAT


def verify_rebuilt(workbook: Path, file: Path, request: Request, network: str | None = None) -> Verification:
    """`request` says how to read the file."""
    study, design, name = _read_design(workbook, network)
    return verify_design(study, design, name, _read_rebuilt(file, request, study))


def _read_design(workbook: Path, name: str | None) -> tuple[Study, Design, str]:
    """The named network, or else that on the workbook's Network sheet, with any edits; and its name."""
    request, notes = Request("target", shows_costs=False), Notes()
    extraction = extract_study(workbook, request, notes)
    settings, network = extraction.settings, extraction.settings.network
    if extraction.source.format != SOURCE_FORMAT or network is None:
        remedy = "Give the workbook that `flowpinch run` wrote first, and the rebuilt file second."
        raise InputError("this is no result workbook with a network", place=workbook.name, remedy=remedy)
    shown = str(network.get(AS_WRITTEN, DesignKind.OWN.key))
    if name not in (None, shown):
        held = {shown: network, **read_designs(InputFile(workbook))}
        if name not in held:
            remedy = f"Name one of: {', '.join(held)}."
            raise InputError(f'it holds no network named "{name}"', place=workbook.name, remedy=remedy)
        network = held[name]
    study = target_study(extraction, request, notes)
    if study.today is None or study.schedule is None or not study.schedule.is_steady:
        remedy = "Give the workbook of a run on the simulator's file, without operating cases or batch times."
        raise InputError("this workbook does not hold one state of today's plant", place=workbook.name, remedy=remedy)
    schedule = build_site_schedule(study, settings, notes) or study.schedule
    own = evaluate_own(
        network, schedule.at(settings.min_approach_K or schedule.basis.dt_min_K), study.adapted or study.today, None
    )
    return study, own.design, name or shown


def _read_rebuilt(file: Path, request: Request, before: Study) -> Study:
    extraction = extract_study(file, request, Notes())
    if (plant := extraction.source.plant) is None:
        remedy = "Give the flowsheet, the backup or the report that the simulator saved after solving it."
        raise InputError("this is no simulator's file", place=file.name, remedy=remedy)
    # An unsolved heater has no duty, which would pass for a saving.
    left_out = {duty.unit for duty in before.duties if not duty.included}
    with_heat = (unit for unit in plant.units if unit.sides or unit.column)
    if unsolved := [unit.name for unit in with_heat if unit.status == "unsolved" and unit.name not in left_out]:
        remedy = "Solve the whole flowsheet and save it."
        raise InputError(f"there are no results for {list_names(unsolved)}", place=file.name, remedy=remedy)
    return extraction.study
