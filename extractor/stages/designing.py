"""The networks of a study."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from extractor.settings.schema import Settings
from extractor.settings.storage import build_storage
from extractor.sites.stage import build_site_schedule, warn_of_missed_site_target
from extractor.stages.currency import refuse_mixed_currencies
from extractor.stages.design_notes import warn_of_missed_target, warn_of_stop, write_design_notes
from extractor.stages.equipment_notes import write_equipment_notes
from extractor.stages.rating import allow_for_fouling
from extractor.stages.retrofitting import design_retrofit, refuse_without_plant, write_retrofit_notes
from extractor.stages.reusing import add_reuse
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import SEARCH_OUTCOME, Effort
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.hardware.designing import equip_design
from pinchcore.networks.hardware.films import suit_films
from pinchcore.networks.model import map_exchangers
from pinchcore.networks.tank_sizes import sweep_tank_size
from pinchcore.notes import Note, Notes, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage
from pinchcore.problem import Problem
from pinchcore.study import Study

if TYPE_CHECKING:
    from pinchcore.networks.practical import PracticalDesigns

NEW_PLANT_DESIGNS = DesignKind.PRACTICAL, DesignKind.CHEAPEST, DesignKind.MAX_RECOVERY
DESIGNS = {kind.key: kind for kind in (*NEW_PLANT_DESIGNS, DesignKind.RETROFIT)}  # that can be asked for by name
BY_UNITS = re.compile(r"([1-9]\d{0,5})_units")
# In the order in which they are made. The retrofit is the advice, so a stop must not find it waiting; each of the
# others starts from those before it.
TIME_SHARES = {
    DesignKind.RETROFIT: 12,
    DesignKind.MAX_RECOVERY: 1,
    DesignKind.CHEAPEST: 4,
    DesignKind.PRACTICAL: 3,
    DesignKind.STORAGE: 4,
}
BY_COST = DesignKind.PRACTICAL, DesignKind.CHEAPEST
COMPARISON_EFFORT = 0.5
MOST_STREAMS = 300
MOST_SEGMENTS = 6000


def list_usual_designs(study: Study) -> tuple[DesignKind, ...]:
    """The designs of a default run."""
    return tuple(DESIGNS.values()) if study.today else NEW_PLANT_DESIGNS


def refuse_unknown_designs(names: Sequence[str]) -> None:
    for name in (name for name in names if name not in DESIGNS and not BY_UNITS.fullmatch(name)):
        remedy = f"Choose from {', '.join(DESIGNS)}, or give a number of units, as in 9_units."
        raise InputError(f'there is no design named "{name}"', place=phrase("{@design}"), remedy=remedy)


def refuse_undesignable(problem: Problem) -> None:
    segments = sum(len(stream.segments) for stream in problem.streams)
    if len(problem.streams) > MOST_STREAMS or segments > MOST_SEGMENTS:
        raise InputError(
            f"{len(problem.streams):,} streams in {segments:,} segments are more than a network is designed for "
            f"({MOST_STREAMS} streams, {MOST_SEGMENTS:,} segments)",
            remedy="Use `flowpinch target`, or divide the plant and run each part.",
        )
    if problem.find_least_approach_K() <= 0:
        remedy = "Give a ΔTmin above zero, and contributions that add up to more than zero in every match."
        raise InputError("an approach of zero needs infinite area", place="ΔTmin", remedy=remedy)


def design_networks(study: Study, names: Sequence[str], settings: Settings, effort: Effort, notes: Notes) -> Study:
    """Add the named designs. One by its number of units comes with the usual three, as their table showed it."""
    from pinchcore.networks.equipped import design_equipped
    from pinchcore.networks.search.compilation import compile_search
    from pinchcore.sites.design_methods import AS_ONE, BY_ZONE

    refuse_mixed_currencies(study, settings)
    site_schedule = build_site_schedule(study, settings, notes)
    if (schedule := suit_films(site_schedule) if site_schedule else study.schedule) is None:
        return study
    designers = BY_ZONE if site_schedule else AS_ONE
    counts = [int(found[1]) for name in names if (found := BY_UNITS.fullmatch(name))]
    kinds = {DESIGNS[name] for name in names if name in DESIGNS} | set(NEW_PLANT_DESIGNS if counts else ())
    kinds = kinds or set(list_usual_designs(study))
    if DesignKind.RETROFIT in kinds:
        refuse_without_plant(study)
    # Beside a retrofit, which is then the advice, a default run's designs for a new plant are only the comparison.
    comparing = COMPARISON_EFFORT if study.today and not names else 1.0
    closest = schedule.at(settings.min_approach_K or schedule.basis.dt_min_K)
    wants_tank = (
        kinds.intersection(BY_COST) and schedule.cycle_h and len(schedule.periods) > 1 and settings.storage.enabled
    )
    storage = build_storage(settings, closest, study.duties, notes) if wants_tank else None
    tasks = [kind for kind in TIME_SHARES if kind in kinds or (kind is DesignKind.STORAGE and storage)]
    compile_search(schedule, effort.progress)
    clock = replace(effort, is_thorough=len(tasks) == 1).count_from_now().start_clock()

    def equip(design: Design) -> Design:
        return equip_design(allow_for_fouling(design, study, settings), study.today)

    unsearched: list[DesignKind] = []
    for index, kind in enumerate(tasks):
        unsearched += [kind] if effort.stop.is_set() else []
        own = clock.part(TIME_SHARES[kind] / sum(TIME_SHARES[later] for later in tasks[index:]))
        own = own.scale_moves(comparing) if kind in BY_COST else own
        rivals = [_take_plain(design) for design in study.designs if design.kind is not DesignKind.RETROFIT]
        if kind is DesignKind.MAX_RECOVERY:
            study = replace(study, designs=(*study.designs, equip(designers.max_recovery(schedule, own))))
        elif kind is DesignKind.CHEAPEST:
            study = replace(study, designs=(*study.designs, equip(designers.cheapest(closest, own, rivals))))
        elif kind is DesignKind.PRACTICAL:
            practical = design_equipped(designers.practical, closest, own, rivals, equip)
            study = _add_practical(study, practical, counts, notes)
        elif kind is DesignKind.RETROFIT:
            study = design_retrofit(study, settings, own, notes)
        elif storage:
            study = _add_tank(study, storage, own, equip, notes)
    if effort.stop.is_set():
        warn_of_stop(unsearched, notes)
    study = replace(study, designs=tuple(_settle_cheapest(study)), named_designs=tuple(names))
    return finish_designs(study, schedule, settings, notes, is_by_zone=bool(site_schedule))


def finish_designs(study: Study, schedule: Schedule, settings: Settings, notes: Notes, *, is_by_zone: bool) -> Study:
    """Put a study's designs in order, find what each could reuse, and tell what the user must know of them."""
    designs = sorted(study.designs, key=lambda design: list(DesignKind).index(design.kind))
    study = add_reuse(replace(study, designs=tuple(designs)), settings)
    write_retrofit_notes(study, settings, notes)
    write_equipment_notes(study.designs, study.today, settings, notes)
    write_design_notes(study, schedule, notes)
    (warn_of_missed_site_target if is_by_zone else warn_of_missed_target)(study.designs, notes)
    return study


def _take_plain(design: Design) -> Design:
    """As a search starts from it: clean, and sized by its film coefficients."""
    return evaluate_periods(
        design.kind, map_exchangers(design.networks, lambda e: replace(e, u_share=1.0)), design.schedule
    )


def _settle_cheapest(study: Study) -> list[Design]:
    """The search under the rules may come upon a network that the one without missed, and equipment may reorder any."""
    from pinchcore.networks.cheapest import rank_by_cost

    if (cheapest := study.find_design(DesignKind.CHEAPEST)) is None:
        return list(study.designs)
    recovery = study.find_design(DesignKind.MAX_RECOVERY)
    holding = [recovery] if recovery and recovery.problem.dt_min_K == cheapest.problem.dt_min_K else []
    best = replace(min([cheapest, *study.by_units[-1:], *holding], key=rank_by_cost), kind=cheapest.kind)
    return [best if design is cheapest else design for design in study.designs]


def _add_practical(study: Study, found: "PracticalDesigns", counts: Sequence[int], notes: Notes) -> Study:
    designs = {d.name: d for d in study.designs}
    for count in counts:
        within = [design for design in found.by_units if len(design.units) <= count]
        if not within:
            remedy = f"Ask for {found.by_units[0].name} or more."
            raise InputError(f"no network of {count} units was found", place=phrase("{@design}"), remedy=remedy)
        if len(within[-1].units) < count:
            notes.warnings.append(
                f"No network of {count} units was found that costs less than {within[-1].name}, so that one is given."
            )
        designs[within[-1].name] = within[-1]
    return replace(study, designs=(found.chosen, *designs.values()), by_units=found.by_units)


def _add_tank(study: Study, storage: Storage, effort: Effort, equip: Callable[[Design], Design], notes: Notes) -> Study:
    from pinchcore.networks.storage import design_storage

    direct = next(_take_plain(design) for design in study.designs if design.kind in BY_COST)
    design = design_storage(direct, storage, effort, keeps_practice=direct.kind is DesignKind.PRACTICAL)
    if design and design.tank:
        return replace(study, designs=(*study.designs, equip(design)), tank_sizes=sweep_tank_size(design, design.tank))
    if not effort.stop.is_set():
        text = "No tank was found that pays at these prices, so there is no design with storage."
        notes.warnings.append(Note(text, SEARCH_OUTCOME))
    return study
