"""What each kind of machine is given to make its offers from."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from adapters.records import Source
from extractor.machines.prices import build_boiler_fuel, build_gas, build_grid, state_demand
from extractor.settings.costs import find_price_level, has_annual_law
from extractor.settings.equipment import build_equipment_law
from extractor.settings.keys.base import EquipmentCostTable, SettingsTable
from extractor.settings.keys.machines import GeneratorTable
from extractor.settings.schema import Settings
from pinchcore.display.units import format_figure
from pinchcore.economics.costs import USUAL_LAW, CostLaw, Price
from pinchcore.machines.costing import Costing, Fuel, PowerGrid
from pinchcore.notes import Notes, Remedy, Words, join_phrases, phrase
from pinchcore.notes.wording import drop_repeats
from pinchcore.problem import Problem
from pinchcore.sites.site import Site
from pinchcore.study import Study

USUAL_COMPRESSOR = 20_000.0, 4_000.0, 0.8  # assumed


@dataclass(frozen=True, slots=True)
class Generator:
    """A kind that makes power, where the settings do not say otherwise. Prices are in dollars."""

    what: str  # what its price is for
    defaults: Mapping[str, Words]  # see `Context.state_defaults`
    law: tuple[float, float, float]  # fixed, factor and exponent, against electric kW
    maintenance_per_MWh: float
    largest_kW: float = math.inf  # beyond which several sets are priced


@dataclass(frozen=True)
class Context:
    settings: Settings
    study: Study
    source: Source
    problems: Sequence[Problem]  # of the periods, before any machine
    notes: Notes

    @property
    def steam_site(self) -> Site | None:
        """The site between whose mains the steam turbines stand, unless the user has fixed one exhaust for all."""
        site, table = self.study.site, self.settings.steam_turbine
        is_one_turbine = table is not None and table.exhaust_C is not None
        return site if site and site.keeps_zones_apart and not (site.period or is_one_turbine) else None

    @cached_property
    def grid(self) -> PowerGrid:
        return build_grid(self.settings, self.problems, self.notes)

    @cached_property
    def boiler_fuel(self) -> Fuel:
        return build_boiler_fuel(self.settings, self.problems, self.notes)

    @cached_property
    def gas(self) -> Fuel:
        return build_gas(self.settings, self.problems, self.notes)

    @cached_property
    def compressor_costing(self) -> Costing:
        table = self.settings.compressor
        efficiencies = {
            "isentropic_efficiency": "an isentropic efficiency of {:.0%}",
            "motor_efficiency": "a motor efficiency of {:.0%}",
        }
        self.state_defaults("compressor", table, efficiencies)
        words = "compressor set", "P", "electric kW for each stage", "compressor.cost"
        return Costing(self.build_law(table.cost, USUAL_COMPRESSOR, words), self.grid)

    def build_law(
        self, table: EquipmentCostTable, usual: tuple[float, float, float], words: tuple[str, ...]
    ) -> CostLaw:
        """A built-in price is an investment, and is financed as one even where the exchangers' law is annual."""
        law = build_equipment_law(
            table, usual, words, find_price_level(self.settings), self.problems[0].costs, self.settings, self.notes
        )
        if table.factor is None and has_annual_law(self.settings):
            return replace(law, annuity=USUAL_LAW.annuity, source=law.source and replace(law.source, financing=""))
        return law

    def build_generator_costing(self, kind: str, table: GeneratorTable, usual: Generator, fuel: Fuel) -> Costing:
        """It also tells the user which of the kind's defaults are in use."""
        upkeep = usual.maintenance_per_MWh * self.settings.per_dollar
        shared = {
            "generator_efficiency": "a generator efficiency of {:.0%}",
            "maintenance_per_MWh": f"maintenance at {format_figure(upkeep)} per MWh",
        }
        self.state_defaults(kind, table, {**usual.defaults, **shared})
        state_demand(self.settings, self.grid, self.notes)
        words = usual.what, "P", "electric kW", f"{kind}.cost"
        law = self.build_law(table.cost, usual.law, words)
        if table.cost.factor is None:
            law = replace(law, largest=usual.largest_kW)
        keys, given = (kind, "maintenance_per_MWh"), table.maintenance_per_MWh
        return Costing(law, self.grid, fuel, Price(keys, upkeep, upkeep) if given is None else Price(keys, given))

    def state_defaults(self, kind: str, table: SettingsTable, words: Mapping[str, Words]) -> None:
        """`words` has a template for each key's value, or a finished phrase. Those that the user gave are left out."""
        filled = {
            key: phrase(each, getattr(table, key)) if isinstance(each, str) else each for key, each in words.items()
        }
        if assumed := [each for key, each in filled.items() if key not in table.model_fields_set]:
            self.notes.assumptions.append(phrase("Assumed {:under}: {}.", Remedy((kind,)), join_phrases(assumed, "; ")))

    def explain_no_lift(self) -> Words:
        targets = [problem.targets for problem in self.problems if problem.streams]
        if any(problem.ruled_targets.is_raised for problem in self.problems):
            return "No machine within the limits and settings lifts heat between streams that the rules let it reach."
        if not any(each.hot_utility_kW and (each.cold_utility_kW or each.unused_soft_kW) for each in targets):
            return "The process never needs both heating and cooling at once, so there is no pinch to lift heat across."
        pinches = (phrase("{:.1f °C} hot, {:.1f °C} cold", p.hot_C, p.cold_C) for each in targets for p in each.pinches)
        return "No machine within the limits and settings lifts heat from below every pinch to above it " + phrase(
            "({}), with ΔTmin to spare on both sides.", join_phrases(drop_repeats(pinches)[:4], "; ")
        )
