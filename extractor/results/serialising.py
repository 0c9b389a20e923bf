"""A study as the JSON of docs/json.md. Keys are only ever added."""

from dataclasses import asdict
from importlib.metadata import version

from extractor.results.changes import serialise_changes
from extractor.results.json_parts import Json as Json
from extractor.results.json_parts import serialise_fields, serialise_segments, serialise_stream
from extractor.results.machines import serialise_machines
from extractor.results.networks import (
    serialise_existing,
    serialise_network,
    serialise_rating,
    serialise_step,
    serialise_totals,
)
from extractor.results.recommendation import serialise_recommendation
from extractor.results.site import serialise_site
from extractor.results.targets import serialise_batch, serialise_cost_targets, serialise_targets
from pinchcore.notes.wording import TERMINAL
from pinchcore.plant.duties import FoundDuty
from pinchcore.study import FORMAT_VERSION, Study


def serialise_study(study: Study) -> Json:
    schedule, advice, today, diagnosis = study.schedule, study.recommendation, study.today, study.diagnosis
    result: Json = {
        "format_version": FORMAT_VERSION,
        "flowpinch_version": version("flowpinch"),
        "source": {
            "name": study.source_name,
            "format": study.source_format,
            "material_streams": study.material_streams,
        },
        "recommendation": serialise_recommendation(advice, study) if advice else None,
        "duties": [_serialise_duty(duty, study) for duty in study.duties if not _is_inside_mixer(duty)],
        "mixer_duties": [_serialise_duty(duty, study) for duty in study.duties if _is_inside_mixer(duty)],
        "balance": [asdict(unit) for unit in study.balance],
        "streams": [serialise_stream(stream) for stream in (schedule.basis if schedule else study).streams],
        "utilities": [
            serialise_fields(utility, "name kind t_in_C t_out_C h_kW_m2K cost_per_kW_year co2_kg_kWh assumed raises")
            for utility in study.utilities
        ],
        "targets": serialise_targets(study, schedule) if schedule else None,
        "site": serialise_site(study.site) if study.site else None,
        "supertargets": [serialise_cost_targets(point) for point in study.sweep],
        "no_recovery": serialise_network(study, study.no_recovery) if study.no_recovery else None,
        "existing": serialise_existing(study, today, diagnosis) if today and diagnosis else None,
        "networks": [serialise_network(study, design) for design in study.designs],
        "recommended": study.recommended.name if study.recommended else None,
        "sensitivity": [
            asdict(outcome.variation)
            | serialise_fields(outcome, "saving_per_year extra_capital net_saving_per_year payback_years npv")
            for outcome in study.sensitivity
        ],
        "cost_against_units": [serialise_totals(design) for design in study.by_units],
        "retrofit_steps": [serialise_step(study, step) for step in study.retrofit_steps],
        "ratings": [serialise_rating(rating) for rating in study.ratings],
        "batch": None,
        "power": serialise_machines(study.machines) if study.machines else None,
        **serialise_changes(study.process_changes),
        "edits": [asdict(edit) for edit in study.edits],
        "warnings": list(map(TERMINAL.word, study.warnings)),
        "remarks": list(map(TERMINAL.word, study.remarks.get("", ()))),
        "assumptions": list(map(TERMINAL.word, study.assumptions)),
    }
    if schedule and not schedule.is_steady:
        designs = [each for each in (result["no_recovery"], *result["networks"], result["existing"]) if each]
        result["batch"] = serialise_batch(study, schedule) | {"designs": designs, "recommended": result["recommended"]}
    return result


def _is_inside_mixer(duty: FoundDuty) -> bool:
    """Such heat is no duty of the plant as it is simulated."""
    return duty.equipment == "mixer" and not duty.included


def _serialise_duty(duty: FoundDuty, study: Study) -> Json:
    return {
        **serialise_fields(duty, "name unit equipment kind included stream t_in_C t_out_C stated_duty_kW"),
        "reason": TERMINAL.word(duty.reason),
        **serialise_fields(duty.curve, "duty_kW method model model_duty_kW deviation_K"),
        **serialise_fields(duty, "fluid mass_flow_kg_s inlet_stream outlet_stream place evidence"),
        "segments": serialise_segments(duty.curve.segments),
        "remarks": list(map(TERMINAL.word, study.remarks.get(duty.name, ()))),
    }
