"""A change to the process with what it costs and saves, and all the changes of a study."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pinchcore.changes.kelvin_values import KelvinValue
from pinchcore.changes.offer import UnitProfile, Variant
from pinchcore.machines.costing import Bill, PowerGrid
from pinchcore.machines.proposal import Proposal
from pinchcore.notes import Words, join_phrases

Plan = Mapping[str, Variant]  # by unit


@dataclass(frozen=True, slots=True)
class ChangePrices:
    grid: PowerGrid
    annuity: float
    hours_per_year: float

    def find_bill(self, variants: Iterable[Variant], replaced: Iterable[Variant] = ()) -> Bill:
        """What the variants take, beyond any that they replace."""
        signed = [*((1, variant) for variant in variants), *((-1, variant) for variant in replaced)]
        investment = sum(sign * variant.investment for sign, variant in signed)
        power_kW = sum(sign * variant.power_kW for sign, variant in signed)
        bought_kWh = self.hours_per_year * power_kW
        co2_t_year = bought_kWh * self.grid.co2_kg_kWh / 1000
        return Bill(
            capital_cost=investment,
            annual_capital_cost=investment * self.annuity,
            electricity_MWh=bought_kWh / 1000,
            electricity_cost=bought_kWh * self.grid.price_per_kWh,
            fuel_MWh=0.0,
            fuel_cost=0.0,
            maintenance_cost=0.0,
            co2_t_year=co2_t_year,
            carbon_cost=co2_t_year * self.grid.carbon_price,
            is_process_change=True,
            powers_kW=(-power_kW,),
            grid=replace(self.grid, demand_kW=math.inf),  # what it no longer uses is not sold
        )


@dataclass(frozen=True, slots=True)
class ProcessChange(Proposal):
    """A variant of one unit, or of several that gain more together."""

    plan: Plan
    settings: Mapping[str, Any]  # that accept it

    @property
    def unit(self) -> str:
        return " + ".join(self.plan)

    @property
    def action(self) -> Words:
        return join_phrases((variant.action for variant in self.plan.values()), " ")


@dataclass(frozen=True, slots=True)
class ProcessChanges:
    accepted: ProcessChange | None  # all that the settings ask for, against the plant as given
    proposed: tuple[ProcessChange, ...]  # each against the plant with what is accepted
    verdicts: Mapping[str, Words]  # by unit, why no change to it is listed
    profiles: tuple[UnitProfile, ...]
    prices: ChangePrices
    kelvin_values: tuple[KelvinValue, ...]

    @property
    def has_news(self) -> bool:
        return bool(self.ranked or self.verdicts or self.profiles or self.kelvin_values)

    @property
    def ranked(self) -> list[ProcessChange]:
        changes = (*filter(None, [self.accepted]), *self.proposed)
        return sorted(changes, key=lambda change: -change.net_saving_per_year)
