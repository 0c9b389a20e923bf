"""How sure a result is: what another ΔTmin would cost, and a saving when prices and film coefficients move."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from pinchcore.business.recommendation import Recommendation
from pinchcore.cost_targets import CostTargets, find_optimum
from pinchcore.economics.costs import Purchase, payback_years
from pinchcore.existing.reuse import Reuse
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.evaluation import find_sides

WORTH_A_NOTICE = 0.1  # the share of the cost target that another ΔTmin must save


@dataclass(frozen=True, slots=True)
class BetterApproach:
    """A ΔTmin at which the cost target is much lower than at the assumed one."""

    assumed: CostTargets
    best: CostTargets

    @property
    def saved_share(self) -> float:
        here = self.assumed.total_annual_cost
        return (here - self.best.total_annual_cost) / abs(here)


def find_better_approach(sweep: Sequence[CostTargets], dt_min_K: float) -> BetterApproach | None:
    assumed = next((point for point in sweep if point.dt_min_K == dt_min_K), None)
    if assumed is None or not 0 < abs(assumed.total_annual_cost) < math.inf:
        return None
    better = BetterApproach(assumed, find_optimum(sweep))
    return better if better.saved_share > WORTH_A_NOTICE else None


@dataclass(frozen=True, slots=True)
class Variation:
    """Multiples of the study's own figures. The carbon price is no energy price, and stays."""

    name: str
    energy_prices: float = 1.0
    capital: float = 1.0
    film_coefficients: float = 1.0


# The ranges are assumed. That of capital is the usual one of an estimate from size alone.
VARIATIONS = (
    Variation("As studied"),
    Variation("Energy prices 30 % lower", energy_prices=0.7),
    Variation("Energy prices 30 % higher", energy_prices=1.3),
    Variation("Capital 30 % lower", capital=0.7),
    Variation("Capital 50 % higher", capital=1.5),
    Variation("Film coefficients 50 % lower", film_coefficients=0.5),
    Variation("Film coefficients 50 % higher", film_coefficients=1.5),
    Variation("Cheap energy, dear capital and poor films together", 0.7, 1.5, 0.5),
)


@dataclass(frozen=True, slots=True)
class Outcome:
    """A design against the baseline, under one variation."""

    variation: Variation
    saving_per_year: float  # in operating cost
    extra_capital: float
    net_saving_per_year: float  # in total annual cost
    payback_years: float | None
    npv: float


def vary_saving(advice: Recommendation) -> list[Outcome]:
    """The saving at other prices and sizes. The duties stay, and only what is to be bought changes."""
    outcomes, annuity = [], advice.appraisal.costs.process.annuity
    for variation in VARIATIONS:
        saving = advice.appraisal.saving.at_energy_prices(variation.energy_prices)
        capital, annual = _vary_capital(advice.network, variation, advice.reuse)
        before, annual_before = _vary_capital(advice.baseline, variation)
        extra, net_saving = capital - before, saving - annual + annual_before
        outcomes.append(
            Outcome(variation, saving, extra, net_saving, payback_years(extra, saving), saving / annuity - extra)
        )
    return outcomes


def vary_projects(advice: Recommendation) -> list[list[float]]:
    """Each project's own net present value under each variation. The whole may pay where a part of it does not."""
    stages = (replace(advice, network=each.network, appraisal=each.running_total) for each in advice.projects)
    totals = [[0.0] * len(VARIATIONS), *([outcome.npv for outcome in vary_saving(stage)] for stage in stages)]
    return [[npv - before for before, npv in zip(*pair, strict=True)] for pair in pairwise(totals)]


def _vary_capital(design: Design, variation: Variation, reuse: Reuse | None = None) -> tuple[float, float]:
    """The capital cost, and what it comes to in a year."""
    capital, annual = design.capital_cost, design.annual_capital_cost
    if reuse:
        capital, annual = reuse.investment, reuse.total_annual_cost - design.operating_cost
    for unit in list_bought_units(design, reuse) if variation.film_coefficients != 1 else ():
        added, annuity = price_resizing(design, unit, 1 / variation.film_coefficients)
        capital, annual = capital + added, annual + added * annuity
    return variation.capital * capital, variation.capital * annual


def list_bought_units(design: Design, reuse: Reuse | None) -> list[SizedExchanger]:
    reused = reuse.existing_for if reuse else {}
    return [unit for unit in design.units if 0 < unit.new_area_m2 < math.inf and unit.exchanger.id not in reused]


def price_resizing(design: Design, unit: SizedExchanger, area_multiple: float) -> tuple[float, float]:
    """What it adds to a unit's capital, and the annuity of that."""
    if (resized := resize_unit(design, unit, area_multiple)) is None:
        return 0.0, 0.0
    before, after = resized
    return after.cost - before.cost, before.law.annuity


def resize_unit(design: Design, unit: SizedExchanger, area_multiple: float) -> tuple[Purchase, Purchase] | None:
    """What is bought for a unit, as it is and at a multiple of its area. A furnace goes by its duty, which stays."""
    costs, sides = design.problem.costs, find_sides(unit.exchanger, design.schedule, design.tank)
    if unit.exchanger.owned_area_m2:
        law, in_series = costs.added_area_law(*sides), 1
    else:
        law, in_series = costs.law(*sides), max(run.rating.shells for run in unit.runs if run)
    area = unit.new_area_m2
    return None if law.by_duty else (law.buy(area, in_series), law.buy(area * area_multiple, in_series))
