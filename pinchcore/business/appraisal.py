"""What a change to a plant costs and saves, by the usual measures of an investment."""

import math
from dataclasses import dataclass, replace
from typing import Self

from pinchcore.business.saving import Saving, split_saving
from pinchcore.economics.costs import Costs, annuity_factor, payback_years
from pinchcore.networks.design import Design

LEAST_CO2_T_YEAR = 1e-3  # less is rounding, and has no cost per tonne


@dataclass(frozen=True, slots=True)
class Appraisal:
    """The investment is made at the start, and the same saving comes at the end of each year. No tax is counted."""

    investment: float  # beyond what the plant that it is compared with must buy; negative if it needs less
    saving: Saving
    co2_saved_t_year: float | None  # None where a hot utility has no factor
    costs: Costs

    def __sub__(self, earlier: "Appraisal") -> Self:
        """What this stage adds to an earlier one. Both count from the same plant."""
        co2, co2_before = self.co2_saved_t_year, earlier.co2_saved_t_year
        co2 = None if co2 is None or co2_before is None else co2 - co2_before
        investment, saving = self.investment - earlier.investment, self.saving - earlier.saving
        return replace(self, investment=investment, saving=saving, co2_saved_t_year=co2)

    @property
    def annuity(self) -> float:
        return self.costs.process.annuity

    @property
    def saving_per_year(self) -> float:
        return self.saving.total

    @property
    def capital_charge(self) -> float:
        """What the investment costs in a year."""
        return self.investment * self.annuity

    @property
    def payback_years(self) -> float | None:
        return payback_years(self.investment, self.saving.total)

    @property
    def npv(self) -> float:
        """Net present value. Each interest and term that give the same annuity give the same value."""
        return self.saving.total / self.annuity - self.investment

    @property
    def irr(self) -> float | None:
        """Internal rate of return. None also where the cost law has an annuity and no years."""
        years = self.costs.years
        return None if years is None else find_rate_of_return(self.investment, self.saving.total, years)

    @property
    def cost_per_tonne_co2(self) -> float | None:
        """The yearly net cost before any carbon price, for each tonne that is avoided. Negative for a net gain."""
        if self.co2_saved_t_year is None or self.co2_saved_t_year < LEAST_CO2_T_YEAR:
            return None
        return (self.capital_charge - self.saving.total + self.saving.carbon) / self.co2_saved_t_year

    @property
    def break_even_energy_prices(self) -> float | None:
        """The multiple of all energy prices at which the net present value is zero. It pays above that.

        Zero if it would pay with free energy, and None if it saves nothing on energy.
        """
        if self.saving.energy <= 1e-6:
            return None
        return max(self.capital_charge - self.saving.at_energy_prices(0.0), 0.0) / self.saving.energy


def appraise_change(baseline: Design, design: Design, investment: float | None = None) -> Appraisal:
    """The business case of a change. Where exchangers are reused, `investment` replaces the added capital."""
    before, after = baseline.co2_t_year, design.co2_t_year
    return Appraisal(
        design.capital_cost - baseline.capital_cost if investment is None else investment,
        split_saving(baseline, design),
        None if before is None or after is None else before - after,
        design.problem.costs,
    )


def find_rate_of_return(investment: float, saving_per_year: float, years: float) -> float | None:
    """The interest i at which the net present value is zero: saving * (1 - (1 + i)^-years) / i = investment.

    None unless something is both invested and saved. In the annuity tables, 1 a year for 10 years is worth 6.1446
    at 10 %:

    >>> round(find_rate_of_return(6.1446, 1, 10), 4), find_rate_of_return(0, 1, 10)
    (0.1, None)
    """
    from scipy.optimize import brentq

    if not (0 < investment < math.inf and saving_per_year > 0):
        return None
    share = saving_per_year / investment

    def excess(interest: float) -> float:
        return annuity_factor(interest if abs(interest) > 1e-9 else 0.0, years) - share

    # The annuity exceeds any positive interest. The lower end keeps (1 + i)^-years within a float's range.
    lowest = max(10 ** (-200 / years), 1e-12) - 1
    return lowest if excess(lowest) >= 0 else float(brentq(excess, lowest, share + 1))
