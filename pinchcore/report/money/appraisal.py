"""The measures of an investment, as formulas that hold at any prices."""

import math
from dataclasses import dataclass
from typing import cast

from pinchcore.business.appraisal import LEAST_CO2_T_YEAR, Appraisal, find_rate_of_return
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.report.money.prices import Prices
from pinchcore.report.toolkit.formulas import all_of, below, call, choose, most, or_on_error

NO_SAVING = "no saving"
NO_RATE = -2.0  # below any rate of return
MOST_DECADES = 8.0  # by which the last year is discounted


@dataclass(frozen=True, slots=True)
class LiveAppraisal(Appraisal):
    """Where an `Appraisal` has None for some prices, this has a number that means nothing, and a condition."""

    prices: Prices

    @property
    def annuity(self) -> float:
        return self.prices.annuity

    @property
    def saves(self) -> float:
        """The condition for `payback_years`."""
        return below(LEAST_SAVING, self.saving.total)

    @property
    def payback_years(self) -> float:
        return find_payback(self.investment, self.saving.total)

    @property
    def saves_energy(self) -> float:
        """The condition for `break_even_energy_prices`."""
        return below(LEAST_SAVING, self.saving.energy)

    @property
    def break_even_energy_prices(self) -> float:
        saving = self.saving
        return most(self.capital_charge - saving.carbon - saving.maintenance, 0.0) / most(saving.energy, LEAST_SAVING)

    @property
    def saves_co2(self) -> float:
        """The condition for `cost_per_tonne_co2`."""
        return 0.0 if self.co2_saved_t_year is None else below(LEAST_CO2_T_YEAR, self.co2_saved_t_year)

    @property
    def cost_per_tonne_co2(self) -> float | None:
        if self.co2_saved_t_year is None:
            return None
        net_cost = self.capital_charge - self.saving.total + self.saving.carbon
        return net_cost / most(self.co2_saved_t_year, LEAST_CO2_T_YEAR)

    @property
    def irr(self) -> float | None:
        """As the run's prices give it; `rate_of_return` is for a cell."""
        rate = self.rate_of_return
        return None if isinstance(rate, str) else rate

    def list_measures(self) -> tuple[float | str | None, ...]:
        """The cells of a row: the investment, the saving, and the five measures that follow from them."""
        rate = None if self.costs.years is None else self.rate_of_return
        return (
            self.investment,
            self.saving.total,
            self.payback,
            self.npv,
            rate,
            self.co2_saved_t_year,
            self.cost_per_tonne,
        )

    @property
    def payback(self) -> float | str:
        """These four are for cells, which say so or stay empty where there is no figure."""
        return judge_payback(self.investment, self.saving.total)

    @property
    def cost_per_tonne(self) -> float | str | None:
        cost = self.cost_per_tonne_co2
        return None if cost is None else choose(self.saves_co2, cast(float | str, cost), "")

    @property
    def break_even(self) -> float | str:
        return choose(self.saves_energy, cast(float | str, self.break_even_energy_prices), "")

    @property
    def rate_of_return(self) -> float | str:
        """RATE starts from D. Cantrell's approximation. It was seen to fail only over less than a year.

        Where the last year counts for next to nothing, the rate is the saving over the investment, and RATE would
        overflow.
        """
        if not math.isfinite(self.investment):
            return ""
        years, share = self.prices.years, most(self.saving.total, LEAST_SAVING) / most(self.investment, LEAST_SAVING)
        power = call("LOG", math.log, 1 + 1 / years, 2.0)
        guess = ((1 + share) ** (1 / power) - 1) ** power - 1
        solved = call("RATE", lambda n, s, *_: find_rate_of_return(1.0, s, n), years, share, -1.0, 0.0, 0.0, guess)
        decades = years * call("LOG10", math.log10, 1 + share)
        rate = choose(below(MOST_DECADES, decades), share, or_on_error(solved, NO_RATE))
        found = choose(below(NO_RATE, rate), cast(float | str, rate), "not found")
        return choose(self.prices.has_own_annuity, "", choose(all_of(below(0, self.investment), self.saves), found, ""))


def find_payback(investment: float, saving_per_year: float) -> float:
    """In years. It means nothing unless something is saved."""
    return most(investment, 0.0) / most(saving_per_year, LEAST_SAVING)


def judge_payback(investment: float, saving_per_year: float) -> float | str:
    """For a cell: the years, or that nothing is saved."""
    if not math.isfinite(investment):
        return investment if saving_per_year > LEAST_SAVING else NO_SAVING
    years: float | str = find_payback(investment, saving_per_year)
    return choose(below(LEAST_SAVING, saving_per_year), years, NO_SAVING)
