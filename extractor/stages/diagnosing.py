"""Today's plant, and why it misses the targets."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from extractor.settings.files import explain_unknown_name
from extractor.settings.schema import Settings
from extractor.stages.rating import rate_cases
from pinchcore.display.text import list_names
from pinchcore.economics.utilities import USUAL_APPROACH_K
from pinchcore.equipment.hardware import Geometry
from pinchcore.existing.diagnosis import Diagnosis, diagnose_network
from pinchcore.existing.films import find_film_factors
from pinchcore.existing.findings import ROUNDING_K, Finding
from pinchcore.existing.hydraulics import add_todays_flows
from pinchcore.existing.layout import Stages
from pinchcore.existing.operation import install_design, operate_plant
from pinchcore.networks.hardware.drops import add_pressure_drops
from pinchcore.networks.hardware.services import Services
from pinchcore.notes import Notes, Phrase, join_phrases, phrase
from pinchcore.notes.wording import drop_repeats
from pinchcore.periods.schedule import Schedule
from pinchcore.streams import KINDS, Kind
from pinchcore.study import Study

EXCHANGERS = "exchanger", "heater", "cooler", "pumparound"  # any other duty is part of a vessel


def find_todays_films(
    study: Study, schedule: Schedule, layout: Mapping[str, Stages], settings: Settings, notes: Notes
) -> dict[str, float]:
    """By stream, the factor on its assumed film coefficients that today's exchangers are seen to have."""
    has_areas = (
        settings.existing_area_m2 or _list_geometries(settings) or any(exchange.area_m2 for exchange in study.exchanges)
    )
    if not (study.is_plant and has_areas) or schedule.cycle_h:
        return {}
    factors = find_film_factors(_diagnose_as_given(study, schedule, layout, settings))
    if not factors:
        return {}
    notes.assumptions.append(
        "The assumed film coefficients of these streams are multiplied so as to give the U that their existing "
        "exchangers show, leaving out any that is flagged; new matches use them too: "
        f"{list_names((f'{name} by {factor:.2g}' for name, factor in factors.items()), 12)}."
    )
    return factors


def diagnose_plant(study: Study, layout: Mapping[str, Stages], settings: Settings, notes: Notes) -> Study:
    """Add today's plant, where the file shows it: diagnosed as given, and rated in each operating case."""
    if not (study.is_plant and (schedule := study.schedule)) or schedule.cycle_h:
        return study
    diagnosis = _diagnose_as_given(study, schedule, layout, settings)
    known = [name for finding in diagnosis.findings for name in (finding.unit, finding.shared_unit) if name]
    for key in "existing_area_m2", "exchanger":
        for unknown in getattr(settings, key).keys() - {*known, *(d.unit for d in study.duties if not d.included)}:
            raise explain_unknown_name(unknown, known, "existing exchanger", key)
    diagnosis = add_todays_flows(diagnosis, _list_geometries(settings), _list_drops_kPa(study, settings))
    _note_rated_units(diagnosis, notes)
    _note_changed_matches(study, notes)
    _warn_of_approaches(diagnosis, notes)
    _note_coefficients(diagnosis, notes)
    _note_shells(study, diagnosis, notes)
    _note_suppositions(diagnosis, notes)
    if schedule.is_steady:
        return replace(study, diagnosis=diagnosis, today=diagnosis.design)
    ratings = rate_cases(install_design(diagnosis.design, diagnosis), study, settings, notes)
    today = add_pressure_drops(operate_plant(diagnosis, schedule, ratings[1:]))
    if bought := [unit.exchanger.id for unit in today.units if unit.capital_cost]:
        notes.assumptions.append(
            "So that every case meets its targets, today's plant is counted with these heaters or coolers added or "
            f"enlarged, at their price: {list_names(bought)}."
        )
    return replace(study, diagnosis=diagnosis, today=today, ratings=ratings)


def _diagnose_as_given(study: Study, schedule: Schedule, layout: Mapping[str, Stages], settings: Settings) -> Diagnosis:
    mixed = {duty.name for duty in study.duties if duty.equipment == "mixer"}
    vessels = {duty.name for duty in study.duties if duty.equipment not in EXCHANGERS}
    geometries = _list_geometries(settings)
    areas_m2 = {name: geometry.area_m2 for name, geometry in geometries.items()} | settings.existing_area_m2
    # Shells of one tube pass are counter-current, and so do more than the same number of 1-2 shells.
    shells = {name: geometry.shells_in_series for name, geometry in geometries.items() if geometry.tube_passes > 1}
    exchanges = [replace(each, shells=shells.get(each.unit, each.shells)) for each in study.exchanges]
    return diagnose_network(schedule.basis, layout, exchanges, areas_m2, mixed, vessels)


def _list_geometries(settings: Settings) -> dict[str, Geometry]:
    return {name: geometry for name, table in settings.exchanger.items() if (geometry := table.geometry)}


def _list_drops_kPa(study: Study, settings: Settings) -> dict[tuple[str, Kind], float]:
    """Today's, by unit and side. A heater or cooler that no exchange lists has its duty's name."""
    units = {name: each.unit for each in reversed(study.exchanges) for name in (each.hot, each.cold)}
    drops = {(units.get(duty.name, duty.name), duty.kind): duty.drop_kPa for duty in study.duties if duty.drop_kPa}
    for name, table in settings.exchanger.items():
        given = zip(KINDS, (table.hot_pressure_drop_kPa, table.cold_pressure_drop_kPa), strict=True)
        drops |= {(name, kind): drop_kPa for kind, drop_kPa in given if drop_kPa}
    return drops


def _note_rated_units(diagnosis: Diagnosis, notes: Notes) -> None:
    services = Services(diagnosis.design)
    rated = [unit for unit in diagnosis.design.units if unit.rated]
    if blind := [f"{u.exchanger.id} ({name})" for u in rated if (name := services.find_unknown_side(u))]:
        notes.warnings.append(
            f"These exchangers have a geometry, but a side with no properties: {list_names(blind)}. That side keeps "
            + phrase("its film coefficient, and is not rated. Give them {@stream.NAME.viscosity_cP:under}.")
        )
    if rated:
        notes.assumptions.append(
            "An exchanger is rated from its geometry by Bell-Delaware, with a baffle cut of 25 % and usual clearances, "
            "nozzles and fouling. It is still held to the U that its duty shows."
        )


def _warn_of_approaches(diagnosis: Diagnosis, notes: Notes) -> None:
    """A multi-stream exchanger is named once."""
    crossed, tight = dict[str, Phrase](), dict[str, Phrase]()
    for unit, finding in zip(diagnosis.design.units, diagnosis.findings, strict=True):
        name = finding.shared_unit or finding.unit
        if finding.flag == "temperature cross":
            crossed[name] = phrase("{} ({})", name, _describe_approach(finding))
        elif finding.flag and unit.service == "process":
            tight[name] = phrase("{} ({})", name, _describe_approach(finding))
    if crossed:
        notes.warnings.append(
            phrase("The temperatures cross inside the existing {}. No real ", join_phrases(crossed.values(), most=6))
            + "exchanger could do such a duty, so today's utility use may be too low. Check it in the simulator, zone "
            "by zone."
        )
    if tight:
        notes.warnings.append(
            phrase("Existing exchangers come closer than ΔTmin: {}. ", join_phrases(tight.values(), most=6))
            + "Today's plant can therefore beat the targets; lower ΔTmin if such approaches are acceptable."
        )


def _describe_approach(finding: Finding) -> Phrase:
    approach_K = finding.rating.approach_K
    words = (
        "its sides touch" if abs(approach_K) <= ROUNDING_K else "by {:.1f K}" if approach_K < 0 else "down to {:.1f K}"
    )
    return phrase(words, abs(approach_K)) + ", if its shared duty is served in parallel" * finding.is_parallel


def _note_coefficients(diagnosis: Diagnosis, notes: Notes) -> None:
    def list_flagged(flag: str) -> Phrase:
        text = "{0} ({1.measured_u_kW_m2K:.2g kW/m² K}, where {1.assumed_u_kW_m2K:.2g kW/m² K} was expected)"
        flagged = (
            phrase(text, each.shared_unit or each.unit, each) for each in diagnosis.findings if each.u_flag == flag
        )
        return join_phrases(drop_repeats(flagged), most=6)

    if low := list_flagged("low"):
        notes.warnings.append(
            phrase("Duty and area show a low U in {}. Such an exchanger is fouled or partly bypassed, or its ", low)
            + "fluids have poor film coefficients. It is held to that U; `flowpinch rate` shows what cleaning it would "
            "save."
        )
    # A simulator stores an area even where nobody gave one, and setting it aside changes no heat flow.
    if implausible := list_flagged("implausible"):
        notes.assumptions.append(
            phrase("Duty and area give an implausible U in {}. ", implausible)
            + "That area is set aside, and one is inferred from the duty. Check it and its unit."
        )
    if any(finding.measured_u_kW_m2K and finding.u_flag != "implausible" for finding in diagnosis.findings):
        notes.assumptions.append(
            "An existing exchanger whose area is given is held to the U that its duty shows, and so is area added to "
            "it. A heater or cooler whose utility is not drawn may be throttled, so its U is never lowered."
        )


def _note_shells(study: Study, diagnosis: Diagnosis, notes: Notes) -> None:
    listed = {exchange.unit: exchange.shells for exchange in study.exchanges if exchange.shells}
    units = [unit for unit in diagnosis.design.units if unit.exchanger.owned_shells > listed.get(unit.exchanger.id, 1)]
    if short := [f"{u.exchanger.id} ({u.shells})" for u in units if u.exchanger.id in listed]:
        notes.warnings.append(
            "The listed shells, each of one shell pass and two tube passes, could not reach the listed temperatures. "
            f"So these are taken to have more: {list_names(short)}. Check the temperatures, and count a shell with "
            "two passes as two."
        )
    is_corrected = diagnosis.design.problem.costs.f_correction is None
    if is_corrected and (inferred := [f"{u.exchanger.id} ({u.shells})" for u in units if u.exchanger.id not in listed]):
        notes.assumptions.append(
            f"From their temperatures, these existing exchangers are taken to have several shells in series: "
            f"{list_names(inferred)}. Give the real numbers in the shells column of the list, or of the workbook's "
            "Plant data sheet."
        )


def _note_suppositions(diagnosis: Diagnosis, notes: Notes) -> None:
    findings = diagnosis.findings
    if any(finding.is_parallel for finding in findings):
        notes.assumptions.append("A duty that exchanges with several others today is taken to serve them in parallel.")
    if shared := list(dict.fromkeys(finding.shared_unit for finding in findings if finding.shared_unit)):
        notes.assumptions.append(
            f"The duties in {list_names(shared)} are rated together, as composite curves. They are listed in pairs, "
            "and a retrofit gives no pair more duty."
        )
    if any(finding.area_is_inferred for finding in findings):
        notes.assumptions.append(
            "Where an existing exchanger's area is not given, it is inferred from today's duty and the film "
            + phrase("coefficients. Give the real ones {@existing_area_m2:under}.")
        )
    if any(finding.drawn_utility for finding in findings):
        notes.assumptions.append(
            "A heater or cooler whose utility is drawn keeps that utility's temperatures, and is priced as the "
            "mildest level that could supply it."
        )
    text = (
        "Unless the file names or draws its utility, each of today's heaters and coolers is taken to use the cheapest "
        "that can serve it at an approach of {:g K}, or several in series where that pays. Give the real ones "
        "{@existing_utility:under}."
    )
    if diagnosis.assumes_utilities:
        notes.assumptions.append(phrase(text, USUAL_APPROACH_K))


def _note_changed_matches(study: Study, notes: Notes) -> None:
    """Say where an edit or an exclusion has made today's plant other than the file shows it."""
    duties, asked = (
        {duty.name: duty.curve.duty_kW for duty in study.duties if duty.included},
        defaultdict[str, float](float),
    )
    halved = []
    for exchange in study.exchanges:
        sides = [name for name in (exchange.hot, exchange.cold) if name in duties]
        if exchange.hot and exchange.cold and len(sides) == 1 and not exchange.utility:
            halved.append(exchange.unit)
        for name in sides if len(sides) == 2 else ():
            asked[name or ""] += exchange.duty_kW
    for name, heat in asked.items():
        if heat > 1.02 * duties[name]:
            notes.warnings.append(
                phrase(
                    "Today's exchangers would pass {:,.1f kW} of {}, which has {:,.1f kW}. ", heat, name, duties[name]
                )
                + "They are cut to fit, and their other sides take the rest from utilities. Make the two agree."
            )
    if halved:
        notes.assumptions.append(
            f"With one side left out, these count as heaters or coolers today: {list_names(halved)}."
        )
