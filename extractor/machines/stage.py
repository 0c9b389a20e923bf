"""Machines in a study. CoolProp is loaded only where one is asked for."""

from dataclasses import replace

from adapters.records import Source
from extractor.machines.context import Context
from extractor.machines.kinds import KINDS
from extractor.machines.placement import survey_offers
from extractor.settings.schema import Settings
from pinchcore.cost_targets import find_cost_targets, sweep_cost_targets
from pinchcore.notes import Notes, Remedy, phrase
from pinchcore.study import Study


def place_machines(study: Study, source: Source, settings: Settings, notes: Notes) -> Study:
    """Add the machines to a study. An accepted one is in the targets, and not in the plants that are compared."""
    schedule = study.schedule
    if schedule is None:
        return study
    problems = [period.problem for period in schedule.periods]
    context = Context(settings, study, source, problems, notes)
    offers = [offer for list_offers in KINDS for offer in list_offers(context)]
    if not offers:
        for table in "compressor", "power":
            keys = getattr(settings, table).model_fields_set
            is_for_pumping = bool(keys) and keys <= {"electricity_per_MWh", "electricity_co2_kg_kWh", "co2_kg_kWh"}
            if table in settings.model_fields_set and settings.heat_pump is None and not is_for_pumping:
                text = "{:table} has no effect without a machine's own table, {@heat_pump.enabled} or {@power.try_all}."
                notes.warnings.append(phrase(text, Remedy((table,))))
        return study
    machines = survey_offers(offers, problems, context.grid, notes)
    study = replace(study, machines=machines)
    if not machines.accepted:
        return study
    study = replace(study, schedule=schedule.with_problems(machines.accepted[-1].after))
    if (problem := study.problem) is None:
        return study
    notes.assumptions.append(
        phrase("The accepted machines are placed for a ΔTmin of {:g K}. The costs at other ΔTmin ", problem.dt_min_K)
        + "keep their temperatures and loads, so run again to compare another ΔTmin fairly."
    )
    notes.assumptions.append(
        "An accepted machine's streams have the usual film coefficients of their phases, and the heat that they "
        "exchange counts as recovered."
    )
    if study.diagnosis:
        notes.assumptions.append(
            "Today's plant has no such machine, so the causes of its excess add up to its distance from the target "
            + phrase("without one, {:,.1f kW} of heating.", machines.accepted[0].before[0].ruled_targets.hot_utility_kW)
        )
    sweep = sweep_cost_targets(problem) if study.sweep else ()
    return replace(study, straight_targets=None, cost_targets=find_cost_targets(problem), sweep=sweep)
