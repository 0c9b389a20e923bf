"""The site's targets in a study, and what its networks are designed for."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.settings.schema import Settings
from extractor.sites.mains import add_mains, choose_pressures, describe_main
from extractor.sites.zones import fill_zones, is_site
from pinchcore.display.text import list_names
from pinchcore.networks.design import Design, DesignKind
from pinchcore.notes import Note, Notes, Remedy, join_phrases, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.sites.parts import keep_zones_apart, split_problem
from pinchcore.sites.site import NATURAL_GAS_CO2_KG_KWH, Boiler, Site
from pinchcore.sites.targeting import target_site
from pinchcore.study import Study

DIRECT, APART = (Remedy(("site", "direct_exchange"), value) for value in (True, False))


def apply_zones(problem: Problem, study: Study, settings: Settings, notes: Notes) -> Problem:
    """Make it a rule of the problem that a site keeps its zones apart, so that every later stage does."""
    if not (is_site(study.streams) and _keeps_zones_apart(study, settings)):
        return problem
    return keep_zones_apart(_add_zones_and_mains(problem, settings, notes))


def find_site(study: Study, settings: Settings, notes: Notes) -> Study:
    """The targets of a plant of two or more zones, in the period with the most heat in a year."""
    if not is_site(study.streams) or (schedule := study.schedule) is None:
        if settings.site.model_fields_set:
            notes.warnings.append(phrase("{@site:table} has no effect, as the streams are not in two or more zones."))
        return study
    chief = max(schedule.periods, key=lambda p: p.hours_per_year * sum(s.duty_kW for s in p.problem.streams))
    site = target_site(_add_zones_and_mains(chief.problem, settings, notes))
    if settings.site.choose_pressures and schedule.is_steady:
        site = choose_pressures(site, settings.site, notes)
    elif settings.site.choose_pressures:
        notes.warnings.append("Pressures are chosen only for a steady plant, so the mains stay as they are.")
    site = replace(
        _offer_reserves(site, notes),
        mains=tuple(map(describe_main, site.mains)),
        boiler=Boiler(settings.boiler.efficiency, settings.boiler.fuel_co2_kg_kWh),
        mains_are_assumed=bool(site.mains) and not any(utility.raises for utility in schedule.basis.given_utilities),
        keeps_zones_apart=_keeps_zones_apart(study, settings),
        period=chief.label,
    )
    _write_assumptions(site, settings, notes)
    return replace(study, site=site)


def list_design_problems(study: Study, schedule: Schedule, settings: Settings) -> list[Problem]:
    """What must each fit into one search: every zone of a site that keeps them apart, or else the whole."""
    is_apart = schedule.is_steady and is_site(study.streams) and _keeps_zones_apart(study, settings)
    return split_problem(schedule.basis) if is_apart else [schedule.basis]


def build_site_schedule(study: Study, settings: Settings, notes: Notes) -> Schedule | None:
    """What new networks are designed for zone by zone; None where one search takes the whole plant."""
    if (site := study.site) is None:
        return None
    if not site.keeps_zones_apart:
        notes.assumptions.append(
            "The networks let zones exchange heat directly, on the utilities of the whole. To keep each match inside "
            + phrase("its zone and use the site's mains, {:set}.", APART)
        )
        return None
    if settings.site.direct_exchange is None:
        notes.warnings.append(
            "New networks and retrofits keep each new match inside its zone, and pass heat between zones only through "
            "the mains. If the zones stand close enough to exchange directly, "
            + phrase("{:set}; if not, false ends this warning.", DIRECT)
        )
    return Schedule.steady(site.problem) if study.problem else None


def warn_of_missed_site_target(designs: Sequence[Design], notes: Notes) -> None:
    """Warn where the design of a site that keeps its zones apart misses the site's target."""
    for design in (design for design in designs if design.kind is DesignKind.MAX_RECOVERY):
        excess = design.net_utility_kW("hot") - target_site(design.problem).utility_kW("hot")
        if excess > 1e-5 * sum(stream.duty_kW for stream in design.problem.streams):
            text = (
                phrase("The max_recovery network needs {:,.1f kW} more heating than the site's target. ", excess)
                + "The target knows no rule on splits or on the smallest unit, and lets a zone pass hot water through "
                "its exchangers in series."
            )
            notes.warnings.append(Note(text, network=design.name))


def _keeps_zones_apart(study: Study, settings: Settings) -> bool:
    """One who forbids some pairs of zones, or prices the pipes between them, means the others to exchange directly."""
    direct = study.settings.get("site", {}).get("direct_exchange")
    if direct is None:
        direct = bool(settings.distance) or any(table.zones for table in settings.forbidden)
    return not direct


def _add_zones_and_mains(problem: Problem, settings: Settings, notes: Notes) -> Problem:
    if not all(stream.zone for stream in problem.streams):
        problem = replace(problem, streams=fill_zones(problem.streams, notes))
    return add_mains(problem, notes, wants_all_levels=settings.site.choose_pressures)


def _offer_reserves(site: Site, notes: Notes) -> Site:
    """A zone alone may need a harsher utility than the whole does."""
    problem = site.problem
    if not (taken := {utility: duty for utility, duty in site.net_duties if utility in problem.reserves}):
        return site
    zones = [zone.name for zone in site.zones if any(utility in taken for utility, _ in zone.duties)]
    loads = join_phrases((phrase("{} ({:,.1f kW})", utility.name, duty) for utility, duty in taken.items()), most=6)
    notes.warnings.append(
        f"The given utilities cannot serve {list_names(zones)} apart from the other zones, so the site uses the "
        + phrase("assumed {}. Add a utility at that level, or lower ΔTmin.", loads)
    )
    return replace(site, problem=replace(problem, given_utilities=(*problem.utilities, *taken)))


def _write_assumptions(site: Site, settings: Settings, notes: Notes) -> None:
    if site.mains:
        notes.assumptions.append(
            "The mains lose no heat or pressure, and their pipes are not costed. Their flows are of saturated steam "
            "from water at its boiling point, or of water where a main is sloped, "
            + phrase("unless {@utility.latent_kJ_kg:key} is given.")
        )
    assumed = []
    if "efficiency" not in settings.boiler.model_fields_set:
        assumed.append(f"to be made in a boiler of {site.boiler.efficiency:.0%} efficiency")
    bought = [utility for utility, _ in site.net_duties if utility.kind == "hot"]
    if settings.boiler.fuel_co2_kg_kWh is None and any(u.assumed or u.co2_kg_kWh is None for u in bought):
        assumed.append(f"to come from natural gas at {NATURAL_GAS_CO2_KG_KWH} kg of CO2 per kWh of fuel")
    if assumed and bought:
        text = "The heating that the site buys is assumed {}. Give your own {@boiler:under}."
        notes.assumptions.append(phrase(text, ", and ".join(assumed)))
