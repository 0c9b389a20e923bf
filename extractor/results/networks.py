"""Networks as JSON: designs, today's plant, its retrofit steps and the ratings."""

from dataclasses import asdict, replace

from extractor.results.hardware import drops_json, equipment_json
from extractor.results.json_parts import COSTS, Json, serialise_fields, serialise_year
from pinchcore.existing.diagnosis import Diagnosis
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.hardware.services import Services
from pinchcore.networks.own.description import describe_paths
from pinchcore.networks.period_view import view_period
from pinchcore.networks.rule_breaches import find_breaches
from pinchcore.notes.wording import TERMINAL
from pinchcore.rating.outcome import CaseRating, RatedUnit
from pinchcore.study import Study

REUSE = "existing_for capital_to_buy area_to_buy_m2 repiping_cost total_annual_cost"
MISS = "stream t_target_C t_reached_C short_kW passed_on_kW passed_to utility cost"

FINDING_KEYS = "unit flag is_shared area_m2 area_is_inferred assumed_u_kW_m2K measured_u_kW_m2K u_flag shared_unit"


def serialise_totals(design: Design) -> Json:
    return {
        "name": design.name,
        "hot_utility_kW": design.utility_kW("hot"),
        "cold_utility_kW": design.utility_kW("cold"),
        "net_hot_utility_kW": design.net_utility_kW("hot"),
        "units": len(design.units),
        **serialise_fields(design, f"recovery_kW splits area_m2 {COSTS}"),
    }


def serialise_network(study: Study, design: Design) -> Json:
    """A network. Steady units have no list of duties, so that one which is edited and handed back has one duty."""
    tank, reuse, exchangers = design.tank, study.reuse.get(design.name), []
    periods = [] if design.schedule.is_steady else [view_period(design, index) for index in range(len(design.networks))]
    services = Services(design)
    for unit in design.units:
        own = {"role": "direct" if unit.service == "process" else unit.service, "energy_MWh": design.energy_MWh(unit)}
        exchangers.append(
            serialise_unit(unit)
            | own
            | equipment_json(services, unit)
            | (serialise_fields(unit, "duties_kW hardest") if periods else {})
        )
    return {
        **serialise_totals(design),
        "dt_min_K": design.problem.dt_min_K,
        **serialise_year(design.year),
        "net_hot_utility_MWh": design.net_utility_kW("hot") * design.problem.costs.hours_per_year / 1000,
        "saving_per_year": study.saving_per_year(design),
        "payback_years": study.payback_years(design),
        "reuse": serialise_fields(reuse, REUSE) if reuse else None,
        **drops_json(design),
        "breaches": [{"unit": each.subject, "text": TERMINAL.word(each.text)} for each in find_breaches(design)],
        "exchangers": exchangers,
        "paths": describe_paths(design),
        "periods": [
            {"exchangers": list(map(serialise_unit, own.units)), "paths": describe_paths(own)} for own in periods
        ],
        "tank": tank
        and {
            **serialise_fields(tank, "hot_C cold_C volume_m3 capacity_kWh capital_cost"),
            "stored_kWh": [*tank.stored_kWh],
        },
    }


def serialise_unit(unit: SizedExchanger) -> Json:
    return {
        **serialise_fields(unit.exchanger, "id hot cold duty_kW"),
        **serialise_fields(unit.rating, "hot_in_C hot_out_C cold_in_C cold_out_C u_kW_m2K area_m2 f_correction"),
        **serialise_fields(unit.hardest_run, "hot_fraction cold_fraction"),
        **serialise_fields(unit, "approach_K shells service new_area_m2 capital_cost"),
    }


def serialise_existing(study: Study, today: Design, diagnosis: Diagnosis) -> Json:
    """Today's plant. A multi-stream exchanger and a drawn utility stand as drawn, not as pairs or a level."""
    result = serialise_network(study, today)
    for entry, unit, finding in zip(result["exchangers"], today.units, diagnosis.findings, strict=False):
        if today is diagnosis.design and (finding.shared_unit or finding.drawn_utility):
            entry |= serialise_unit(replace(unit, runs=(replace(unit.hardest_run, rating=finding.rating),)))
    return result | {
        "cross_pinch": [serialise_fields(cause, "unit reason duty_kW cost_per_year") for cause in diagnosis.causes],
        "findings": [
            serialise_fields(f, FINDING_KEYS) | serialise_fields(f.rating, "approach_K") for f in diagnosis.findings
        ],
    }


def serialise_step(study: Study, step: Step) -> Json:
    return {
        "changes": [{"action": c.action, **serialise_unit(c.unit), "place": c.place} for c in step.changes],
        "idle": list(step.idle),
        "new_splits": list(step.new_splits),
        "investment": step.design.capital_cost,
        **serialise_fields(step, "saving_per_year payback_years follows_previous"),
        "bottleneck": asdict(step.bottleneck) if step.bottleneck else None,
        "network": serialise_network(study, step.design),
    }


def serialise_rating(rating: CaseRating) -> Json:
    return {
        "case": rating.case.name,
        "hours_per_year": rating.case.hours_per_year,
        "hot_utility_kW": rating.utility_kW("hot"),
        "cold_utility_kW": rating.utility_kW("cold"),
        "network": rating.network.name,
        **serialise_fields(rating, "recovery_kW utility_cost missed_heat_cost fouling_cost is_converged"),
        "exchangers": [_serialise_rated_unit(rated) for rated in rating.units],
        "pressure_drops_kPa": dict(rating.drops_kPa),
        "missed_targets": [
            serialise_fields(miss, MISS) | {"passed_to": list(miss.passed_to)} for miss in rating.missed_targets
        ],
        "cleaning": [serialise_fields(gain, "unit saving_per_year recovery_kW") for gain in rating.cleaning],
    }


def _serialise_rated_unit(rated: RatedUnit) -> Json:
    installed = rated.unit
    exchanger, shells = replace(installed.exchanger, duty_kW=rated.duty_kW), installed.shells.count
    if rated.run:
        known = serialise_unit(SizedExchanger(exchanger, installed.service, (rated.run,), 0, shells, 0.0, 0.0, 0.0))
    else:
        known = serialise_fields(exchanger, "id hot cold duty_kW") | serialise_fields(installed, "service area_m2")
        known["shells"] = shells
    return known | serialise_fields(rated, "state load bypassed_stream bypass_share")
