"""The result of a study: all that the workbook, the JSON and the tables are made from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pinchcore.business.choosing import Candidates
from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.business.sensitivity import BetterApproach, Outcome, find_better_approach, vary_saving
from pinchcore.changes.change import ProcessChanges
from pinchcore.cost_targets import CostTargets
from pinchcore.display.units import Units, UnitSystem
from pinchcore.economics.costs import payback_years
from pinchcore.economics.utilities import Utility
from pinchcore.existing.diagnosis import Diagnosis
from pinchcore.existing.layout import Exchange
from pinchcore.existing.reuse import Reuse
from pinchcore.existing.steps import Step
from pinchcore.machines.machine import Machines
from pinchcore.machines.proposal import Proposal
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.tank_sizes import SizePoint
from pinchcore.notes import Note
from pinchcore.periods.schedule import Schedule
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.energy_balance import UnitBalance
from pinchcore.plant.flowsheet import Flowsheet
from pinchcore.plant.mixing import find_isothermal_targets
from pinchcore.problem import Problem
from pinchcore.rating.outcome import CaseRating
from pinchcore.setting_descriptions import Keys, SettingDescription
from pinchcore.sites.site import Site
from pinchcore.streams import Stream
from pinchcore.targets.energy import Targets
from pinchcore.workbook_format.tables import Edit

FORMAT_VERSION = 2  # of the JSON


@dataclass(frozen=True, slots=True)
class Study:
    """`extract` fills it down to `streams`, `target` down to `diagnosis`, and `run` the rest."""

    source_name: str
    source_format: str
    material_streams: int
    is_plant: bool
    settings: Mapping[str, Any]  # those that were given, keyed as in a settings file
    unit_system: UnitSystem  # for the workbook, the figures and the terminal
    duties: tuple[FoundDuty, ...]
    exchanges: tuple[Exchange, ...]
    streams: tuple[Stream, ...]
    warnings: tuple[Note, ...] = ()
    assumptions: tuple[Note, ...] = ()
    reading_warnings: tuple[Note, ...] = ()  # those of the warnings that come from reading and segmenting the file
    balance: tuple[UnitBalance, ...] = ()  # of a simulator's units
    # Doubts that are harmless or share a warning, by their duty's name; under "" those that are about no duty
    remarks: Mapping[str, tuple[Note, ...]] = field(default_factory=dict)
    setting_descriptions: Mapping[Keys, SettingDescription] = field(default_factory=dict)  # of the whole schema
    edits: tuple[Edit, ...] = ()  # found in a result workbook
    flowsheet: Flowsheet | None = None  # for the drawings, where the file shows its equipment

    schedule: Schedule | None = None  # its problems hold the energy targets and the placed utilities
    # These three are for a steady plant only
    straight_targets: Targets | None = None  # had every duty been one straight line; None if each is one
    cost_targets: CostTargets | None = None
    sweep: tuple[CostTargets, ...] = ()  # against ΔTmin
    period_sweep: tuple[CostTargets, ...] = ()  # of the period that recovers the most, where there are several
    site: Site | None = None  # for a steady plant of two or more zones
    no_recovery: Design | None = None
    diagnosis: Diagnosis | None = None  # of the plant as the file gives it
    today: Design | None = None  # the same plant in the schedule's periods
    ratings: tuple[CaseRating, ...] = ()  # of one network with its areas fixed: as given, then in each operating case

    designs: tuple[Design, ...] = ()  # the retrofit is the cheapest of the steps
    named_designs: tuple[str, ...] = ()  # those that were asked for by name
    by_units: tuple[Design, ...] = ()  # the cheapest under the rules of practice, for each number of units
    retrofit_steps: tuple[Step, ...] = ()
    reuse: Mapping[str, Reuse] = field(default_factory=dict)  # by the design's name

    tank_sizes: tuple[SizePoint, ...] = ()  # recovery against the size of the tank in the design with storage
    machines: Machines | None = None  # an accepted machine's streams are in `schedule`, and not in `streams`
    process_changes: ProcessChanges | None = None  # an accepted one is in `duties`, `streams` and `schedule`
    # These two are there only with an accepted change to the process
    unchanged: "Study | None" = None  # down to the targets; see `as_given`
    adapted: Design | None = None  # today's exchangers on the changed process, from which a retrofit starts

    @property
    def as_given(self) -> "Study":
        """With the duties and streams that the file gives, which are those of today's plant and of the inputs."""
        if (given := self.unchanged) is None:
            return self
        return replace(self, duties=given.duties, streams=given.streams, schedule=given.schedule, unchanged=None)

    @property
    def problem(self) -> Problem | None:
        """That of a steady plant. Streams that do not all flow at once are never targeted as if they did."""
        return self.schedule.basis if self.schedule and self.schedule.is_steady else None

    @property
    def isothermal_targets(self) -> Targets | None:
        """With isothermal mixing. None for a stream table, which has no mixers, and for a plant that is not steady."""
        return find_isothermal_targets(self.problem, self.duties) if self.problem and self.is_plant else None

    @property
    def proposals(self) -> list[Proposal]:
        """Changes to the process and machines in one list, from the one that earns most."""
        found = (proposal for family in (self.process_changes, self.machines) if family for proposal in family.ranked)
        return sorted(found, key=lambda proposal: -proposal.net_saving_per_year)

    @property
    def utilities(self) -> list[Utility]:
        """Those on offer, and any reserve that a network had to take."""
        if self.schedule is None:
            return []
        offered = [u for u in self.schedule.utility_by_name.values() if u not in self.schedule.reserves]
        designs = (self.no_recovery, self.today, *self.designs, *(step.design for step in self.retrofit_steps))
        used = (utility for design in designs if design for utility, _ in design.utility_duties)
        found = {utility.name: utility for utility in (*offered, *used)}
        return sorted(found.values(), key=lambda utility: (utility.kind == "cold", -utility.t_in_C))

    @property
    def _candidates(self) -> Candidates:
        return Candidates(self.designs, self.today, self.reuse)

    def find_design(self, kind: DesignKind) -> Design | None:
        return next((design for design in self.designs if design.kind is kind), None)

    @property
    def best_design(self) -> Design | None:
        """The best change that was found, even if today's plant costs less."""
        return self._candidates.best_design

    @property
    def recommended(self) -> Design | None:
        """The network of the recommendation."""
        return self._candidates.recommended

    @property
    def recommendation(self) -> Recommendation | None:
        """None until a network that can be built has been designed or given.

        A rating takes the areas of the user's own network as owned, so it tells nothing of what that would cost.
        """
        if self.baseline is None or (self.ratings and self.find_design(DesignKind.OWN)):
            return None
        return self._candidates.recommend(self.baseline, self.retrofit_steps)

    @property
    def baseline(self) -> Design | None:
        """What savings are counted from: today's plant where the file shows one, or else no recovery."""
        return self.today or self.no_recovery

    @property
    def better_approach(self) -> BetterApproach | None:
        """Only where ΔTmin was assumed."""
        if self.schedule is None or "dt_min_K" in self.settings:
            return None
        return find_better_approach(self.sweep or self.period_sweep, self.schedule.basis.dt_min_K)

    @property
    def sensitivity(self) -> list[Outcome]:
        """Of the recommendation, unless that is to change nothing."""
        advice = self.recommendation
        return vary_saving(advice) if advice and advice.action is not Action.KEEP else []

    def saving_per_year(self, design: Design) -> float:
        return self.baseline.operating_cost - design.operating_cost if self.baseline else 0.0

    def payback_years(self, design: Design) -> float | None:
        """Today's plant is paid for; a plant with no recovery would have its own heaters and coolers to buy."""
        extra = design.capital_cost - (self.baseline.capital_cost if self.baseline else 0.0)
        return payback_years(extra, self.saving_per_year(design)) if math.isfinite(extra) else None


def units_of(study: Study) -> Units:
    return Units(study.unit_system, study.settings.get("currency", "$"))
