"""The networks of a study."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from extractor.notes import Notes
from extractor.settings.schema import Settings
from extractor.settings.storage import build_storage
from extractor.sites.stage import build_site_schedule, warn_of_missed_site_target
from extractor.stages.retrofitting import design_retrofit, refuse_without_plant
from pinchcore.errors import InputError
from pinchcore.existing.reuse import find_reuse
from pinchcore.networks.design import Design
from pinchcore.networks.effort import Effort
from pinchcore.networks.tank_sizes import recovery_against_size
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage
from pinchcore.problem import Problem
from pinchcore.study import Study
from pinchcore.text import list_names

if TYPE_CHECKING:
    from pinchcore.networks.practical import PracticalDesigns

DESIGNS = ("practical", "cheapest", "max_recovery", "retrofit")  # in the order in which they are shown
USUAL_DESIGNS = DESIGNS[:3]
BY_UNITS = re.compile(r"([1-9]\d{0,5})_units")
# In the order in which they are made, so that each starts from those before it
TIME_SHARES = {"max_recovery": 1, "cheapest": 4, "practical": 3, "storage": 4, "retrofit": 3}
MANY_UNITS = 1.3  # times the unit target
MOST_STREAMS = 300
MOST_SEGMENTS = 6000


def refuse_unknown_designs(names: Sequence[str]) -> None:
    for name in (name for name in names if name not in DESIGNS and not BY_UNITS.fullmatch(name)):
        remedy = f"Choose from {', '.join(DESIGNS)}, or give a number of units, as in 9_units."
        raise InputError(f'there is no design named "{name}"', place="--design", remedy=remedy)


def refuse_undesignable(problem: Problem) -> None:
    segments = sum(len(stream.segments) for stream in problem.streams)
    if len(problem.streams) > MOST_STREAMS or segments > MOST_SEGMENTS:
        raise InputError(
            f"{len(problem.streams):,} streams in {segments:,} segments are more than a network is designed for "
            f"({MOST_STREAMS} streams, {MOST_SEGMENTS:,} segments)",
            remedy="Use `flowpinch target`, or divide the plant and run each part.",
        )
    sides = [*problem.streams, *(utility.as_stream() for utility in problem.given_utilities)]
    least = (
        min((s.contribution_K(problem.dt_min_K) for s in sides if s.kind == kind), default=1.0)
        for kind in ("hot", "cold")
    )
    if problem.dt_min_K <= 0 or sum(least) <= 0:
        remedy = "Give a ΔTmin above zero, and contributions that add up to more than zero in every match."
        raise InputError("an approach of zero needs infinite area", place="ΔTmin", remedy=remedy)


def design_networks(study: Study, names: Sequence[str], settings: Settings, effort: Effort, notes: Notes) -> Study:
    """A network by its number of units comes with the usual three, so that it is the one that their table showed."""
    from pinchcore.networks.search.warming import compile_search
    from pinchcore.sites.designers import AS_ONE, BY_ZONE

    site_schedule = build_site_schedule(study, settings, notes)
    if (schedule := site_schedule or study.schedule) is None:
        return study
    designers = BY_ZONE if site_schedule else AS_ONE
    if "retrofit" in names:
        refuse_without_plant(study)
    counts = [int(found[1]) for name in names if (found := BY_UNITS.fullmatch(name))]
    names = [*names, *USUAL_DESIGNS] if counts or not names else names
    closest = schedule.at(settings.min_approach_K or schedule.basis.dt_min_K)
    wants_tank = (
        {"cheapest", "practical"} & set(names)
        and schedule.cycle_h
        and len(schedule.periods) > 1
        and settings.storage.enabled
    )
    storage = build_storage(settings, closest, study.duties, notes) if wants_tank else None
    tasks = [name for name in TIME_SHARES if name in names or (name == "storage" and storage)]
    compile_search(schedule, effort.progress)
    clock = replace(effort, is_thorough=len(tasks) == 1).start_clock()
    for index, name in enumerate(tasks):
        own = clock.part(TIME_SHARES[name] / sum(TIME_SHARES[later] for later in tasks[index:]))
        if name == "max_recovery":
            study = replace(study, designs=(*study.designs, designers.max_recovery(schedule, own)))
        elif name == "cheapest":
            study = replace(study, designs=(*study.designs, designers.cheapest(closest, own, study.designs)))
        elif name == "practical":
            study = _add_practical(study, designers.practical(closest, own, study.designs), counts)
        elif name == "retrofit":
            study = design_retrofit(study, settings, own, notes)
        elif storage:
            study = _add_tank(study, storage, own, notes)
    places = {name: place for place, name in enumerate(DESIGNS)}
    study = replace(study, designs=tuple(sorted(study.designs, key=lambda d: places.get(d.name, len(places)))))
    _write_notes(study.designs, schedule, effort, notes)
    (warn_of_missed_site_target if site_schedule else _warn_of_missed_target)(study.designs, notes)
    return _add_reuse(study, settings)


def _add_practical(study: Study, found: "PracticalDesigns", counts: Sequence[int]) -> Study:
    from pinchcore.networks.cheapest import rank_by_cost
    from pinchcore.networks.checking import check_design

    designs = {d.name: d for d in study.designs}
    # The search under the rules may come upon a network that the search without them missed.
    if "cheapest" in designs and rank_by_cost(found.by_units[-1]) < rank_by_cost(designs["cheapest"]):
        designs["cheapest"] = check_design(replace(found.by_units[-1], name="cheapest"))
    for count in counts:
        within = [design for design in found.by_units if len(design.units) <= count]
        if not within:
            remedy = f"Ask for {found.by_units[0].name} or more."
            raise InputError(f"no network of {count} units was found", place="--design", remedy=remedy)
        designs[within[-1].name] = within[-1]
    return replace(study, designs=(found.chosen, *designs.values()), by_units=found.by_units)


def _add_tank(study: Study, storage: Storage, effort: Effort, notes: Notes) -> Study:
    from pinchcore.networks.storage import design_storage

    direct = next(design for design in study.designs if design.name in ("practical", "cheapest"))
    design = design_storage(direct, storage, effort, keeps_practice=direct.name == "practical")
    if design and design.tank:
        return replace(study, designs=(*study.designs, design), tank_sizes=recovery_against_size(design, design.tank))
    if not effort.stop.is_set():
        notes.warnings.append("No tank was found that pays at these prices, so there is no design with storage.")
    return study


def _add_reuse(study: Study, settings: Settings) -> Study:
    areas = dict(settings.existing_area_m2)
    if study.diagnosis:
        areas = {finding.unit: finding.area_m2 for finding in study.diagnosis.findings if finding.area_m2}
    new = [design for design in study.designs if areas and design.name != "retrofit"]
    return replace(study, reuse={design.name: find_reuse(design, areas, study.today) for design in new})


def _write_notes(designs: Sequence[Design], schedule: Schedule, effort: Effort, notes: Notes) -> None:
    if effort.stop.is_set():
        notes.warnings.append(
            "The search was interrupted. The networks hold, but a longer search may find better ones."
        )
    if len(schedule.periods) > 1:
        notes.assumptions.append(
            "An exchanger is sized for its hardest period, and is partly bypassed in the others. Bypasses, pumps, "
            "pipes and the heat to warm equipment up are not costed."
        )
    if any(utility.raises for design in designs for utility, _ in design.utility_duties):
        share = schedule.basis.steam_raising.export_share
        notes.assumptions.append(
            "Raised steam is saturated, from feed water at its boiling point. It is worth its price as far as the "
            "plant's own heaters use it, at its level or a lower one. "
            + (
                f"The rest earns {share:.0%} of its price."
                if share
                else "To sell the rest, give export_share under [steam]."
            )
        )
    for design in designs:
        if design.name != "retrofit" and (taken := [utility.name for utility in design.reserves_taken]):
            notes.warnings.append(
                f"The {design.name} network found no way to finish every stream on the given utilities, and uses "
                f"the assumed {list_names(taken)}. Add a utility at that level, or lower ΔTmin."
            )


def _warn_of_missed_target(designs: Sequence[Design], notes: Notes) -> None:
    for design in (design for design in designs if design.name == "max_recovery"):
        schedule, problem = design.schedule, design.problem
        excess = design.utility_kW("hot") - schedule.ruled_targets.hot_utility_kW
        if excess > 1e-5 * sum(stream.duty_kW for stream in schedule.streams.values()):
            cause, amount = "With a fair number of units", f"{excess:,.1f} kW more heating"
            if not schedule.is_steady:
                energy = excess * problem.costs.hours_per_year / 1000
                cause, amount = "As one network for all periods", f"{energy:,.1f} MWh more heating a year"
            elif problem.rules.limit_recovery:
                cause = "Under the rules on splits and matches"
            notes.warnings.append(f"{cause}, the max_recovery network needs {amount} than the target.")
        elif schedule.is_steady and len(design.units) > MANY_UNITS * problem.targets.units + 2:
            notes.warnings.append(
                f"The max_recovery network has {len(design.units)} units, where the target is {problem.targets.units}. "
                "The last of the heat costs the extra units, so read it as a bound and not as a design."
            )
