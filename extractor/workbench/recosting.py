"""Kept designs costed again, for the study as it now is. No search is run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from extractor.settings.schema import Settings
from extractor.settings.storage import build_storage
from extractor.sites.stage import build_site_schedule
from extractor.stages.designing import finish_designs
from extractor.stages.rating import allow_for_fouling
from extractor.stages.retrofitting import add_retrofit
from extractor.stages.scheduling import build_cases
from extractor.workbench.fitting import FittedNetwork, fit_network
from extractor.workbench.kept_designs import KeptDesigns, KeptNetwork
from pinchcore.business.recommendation import list_projects
from pinchcore.errors import InputError
from pinchcore.existing.operation import size_for_fouling
from pinchcore.existing.repricing import reprice_steps
from pinchcore.existing.steps import Step
from pinchcore.networks.checking import find_faults
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import PROVISIONAL, SEARCH_OUTCOME
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.hardware.designing import equip_design
from pinchcore.networks.hardware.films import hold_conductances, scale_films, suit_films
from pinchcore.networks.own.evaluation import evaluate_own
from pinchcore.networks.tank_sizes import sweep_tank_size
from pinchcore.notes import Note, Notes, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage
from pinchcore.study import Study, units_of

OUT_OF_DATE = "The designs are out of date: they were found for earlier settings or data, and are only costed again."
FROM_A_WORKBOOK = "The network is from the workbook, and is only costed again; no search was run for it here."
RECOSTING = ("recosting",)  # what a note is about that tells what has become of a kept design


def recost_designs(
    kept: KeptDesigns, study: Study, settings: Settings, notes: Notes, *, is_out_of_date: bool
) -> tuple[Study, tuple[Design, ...]]:
    """The study with the designs that still hold, and apart from it those that cannot be built or no longer pay."""
    from pinchcore.networks.practical import find_front

    site_schedule = build_site_schedule(study, settings, notes)
    if (schedule := suit_films(site_schedule) if site_schedule else study.schedule) is None:
        return study, ()
    provisional = [FROM_A_WORKBOOK] if not kept.fingerprint else [OUT_OF_DATE] * is_out_of_date
    notes.warnings += [Note(text, PROVISIONAL) for text in (*provisional, *kept.shortcomings)]
    notes.warnings += [Note(text, SEARCH_OUTCOME) for text in kept.outcomes if not is_out_of_date]
    costing = _Costing(kept, study, schedule, settings, notes, [])
    designs = tuple(filter(None, map(costing.cost_design, kept.designs)))
    quiet = replace(costing, notes=Notes(), set_aside=[])  # these are only points on a chart
    by_units = list(filter(None, map(quiet.cost_design, kept.by_units)))
    study = replace(study, designs=designs, by_units=tuple(find_front(by_units)))
    study = replace(study, named_designs=kept.search.designs)
    if kept.steps is not None and study.today and (steps := costing.cost_steps(kept.steps, study.today)) is not None:
        study = add_retrofit(study, study.today, steps)
    if (stored := study.find_design(DesignKind.STORAGE)) and stored.tank:
        study = replace(study, tank_sizes=sweep_tank_size(stored, stored.tank))
    return finish_designs(study, schedule, settings, notes, is_by_zone=bool(site_schedule)), tuple(costing.set_aside)


@dataclass(frozen=True)
class _Costing:
    kept: KeptDesigns
    study: Study
    schedule: Schedule  # that a new plant is designed for
    settings: Settings
    notes: Notes
    set_aside: list[Design]

    @cached_property
    def closest(self) -> Schedule:
        return self.schedule.at(self.settings.min_approach_K or self.schedule.basis.dt_min_K)

    def cost_design(self, kept: KeptNetwork) -> Design | None:
        """None if it is set aside, or cannot even be costed."""
        kind, storage = DesignKind[kept.kind.upper()], None
        schedule = self.schedule if kind is DesignKind.MAX_RECOVERY else self.closest
        try:
            if kept.network.get("tank") and schedule.cycle_h:
                storage = build_storage(self.settings, schedule, self.study.duties, self.notes)
            fitted = self._fit(kept, schedule, None, storage)
            design = replace(evaluate_own(fitted.network, schedule, None, storage).design, kind=kind)
        except InputError as error:
            self._warn('"{}" cannot be costed for the study as it is now: {}.', kind.title, error.phrases["cause"])
            return None
        design = equip_design(allow_for_fouling(design, self.study, self.settings), self.study.today)
        self._tell_of_loss(design, fitted)
        if faults := find_faults(design):
            self._warn('"{}" can no longer be built, and so is not recommended: {}.', design.title, faults[0].text)
            self.set_aside.append(design)
            return None
        return design

    def cost_steps(self, kept: Sequence[KeptNetwork], today: Design) -> tuple[Step, ...] | None:
        """Those up to the last that can be built and still pays. None if there were some, and none is left."""
        if not kept:
            return ()
        start = self.study.adapted or today  # with an accepted change to the process, its streams are not today's
        if self.kept.film_factors:
            start = equip_design(hold_conductances(start, scale_films(start.schedule, self.kept.film_factors)))
        try:
            fitted = [self._fit(step, start.schedule, start, None) for step in kept]
            stages = [self._evaluate_stage(each, start) for each in fitted]
        except InputError as error:
            self._warn("The retrofit cannot be costed for the study as it is now: {}.", error.phrases["cause"])
            return None
        self._tell_of_loss(stages[-1], fitted[-1])
        change = self.study.process_changes and self.study.process_changes.accepted
        actions = [variant.action for variant in change.plan.values()] if change else []

        def reprice(count: int) -> tuple[Step, ...]:
            return reprice_steps(today, start, stages[:count], [step.changed for step in kept[:count]], actions)

        steps = reprice(self._count_sound(stages, start))
        if (paying := self._count_paying(steps, today)) < len(steps):  # the others need not be sized for these
            steps = reprice(paying)
        if not steps:
            self.set_aside.append(equip_design(stages[-1], today))
        return steps or None

    def _evaluate_stage(self, fitted: FittedNetwork, today: Design) -> Design:
        """Today's units are as fouled as they are in each period, and are moved only where the search moved them."""
        design = evaluate_own(fitted.network, today.schedule, today).design
        moved = {unit["id"] for unit in fitted.network["exchangers"] if unit.get("equipment") == "moved"}
        networks = []
        for network, now in zip(design.networks, today.networks, strict=True):
            shares = {unit.id: unit.u_share for unit in now.exchangers}
            units = (
                replace(unit, u_share=shares[unit.id], is_moved=unit.id in moved) if unit.owned_area_m2 else unit
                for unit in network.exchangers
            )
            networks.append(replace(network, exchangers=tuple(units)))
        design = evaluate_periods(DesignKind.RETROFIT, tuple(networks), today.schedule)
        if today.schedule.is_steady:
            return design
        return size_for_fouling(design, build_cases(today.problem.streams, self.study, self.settings))

    def _count_sound(self, stages: Sequence[Design], today: Design) -> int:
        for index, stage in enumerate(stages):
            if faults := find_faults(stage, today):
                text = "The retrofit's project {} can no longer be built, and is left out with any after it: {}."
                self._warn(text, index + 1, faults[0].text)
                return index
        return len(stages)

    def _count_paying(self, steps: Sequence[Step], today: Design) -> int:
        """The list ends where the plant costs least, within the budget and the longest payback."""
        table, projects = self.settings.retrofit, list_projects(today, steps)
        costs, reason = [today.total_annual_cost], "no longer pays"
        for project in projects:
            if project.running_total.investment > 1.001 * (table.budget or math.inf):
                reason = "is over the budget"
            elif (project.appraisal.payback_years or 0.0) > 1.001 * (table.max_payback_years or math.inf):
                reason = "pays back too slowly"
            else:
                costs.append(project.network.total_annual_cost)
                continue
            break
        if (count := costs.index(min(costs))) < len(steps):
            own, units = projects[count].appraisal, units_of(self.study)
            self._warn(
                "The retrofit's project {} {}, and is left out with any after it: it would save {}, for {}.",
                count + 1,
                reason if count == len(costs) - 1 else "no longer pays",
                units.amount("annual money", own.saving_per_year),
                units.amount("money", own.investment),
            )
        return count

    def _fit(self, kept: KeptNetwork, schedule: Schedule, today: Design | None, tank: Storage | None) -> FittedNetwork:
        return fit_network(kept.network, self.kept.made_for, schedule, today, tank.name if tank else None)

    def _tell_of_loss(self, design: Design, fitted: FittedNetwork) -> None:
        if fitted.lost:
            self._warn('"{}" has {}. Heaters and coolers make up for it.', design.title, fitted.describe_loss())

    def _warn(self, template: str, *values: object) -> None:
        self.notes.warnings.append(Note(phrase(template, *values), RECOSTING))
