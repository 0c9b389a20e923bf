"""What machines and changes to the process have in common: a plant's targets without and with one, and its bill."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from pinchcore.cost_targets import find_cost_targets
from pinchcore.economics.costs import Purchase, payback_years
from pinchcore.machines.costing import Bill
from pinchcore.notes import Words
from pinchcore.periods.year import Year, sum_year_at_targets
from pinchcore.problem import Problem
from pinchcore.streams import Kind


@dataclass(frozen=True, slots=True)
class Earnings:
    """What a proposal costs and saves. In a workbook these figures are formulas."""

    bill: Bill
    heating_saved_MWh: float
    cooling_saved_MWh: float
    utility_saving_per_year: float
    co2_saved_t_year: float | None  # net of its fuel and power; None where a hot utility has no factor
    exchanger_cost: float  # the rise in the network's capital target
    annual_capital_cost: float  # of the bill and of those exchangers

    @property
    def capital_cost(self) -> float:
        return self.bill.capital_cost + self.exchanger_cost

    @property
    def saving_per_year(self) -> float:
        return self.utility_saving_per_year - self.bill.operating_cost

    @property
    def net_saving_per_year(self) -> float:
        return self.saving_per_year - self.annual_capital_cost


@dataclass(frozen=True, slots=True)
class Proposal(Earnings):
    """In a plant of one period or of several. Its savings are counted between energy targets."""

    kind: str
    name: str
    before: tuple[Problem, ...]
    after: tuple[Problem, ...]
    fullest: int  # the period in which it does the most, and for which its exchangers are priced
    exchangers: tuple[tuple[Purchase, ...], ...]  # of the capital target, without it and with it
    doubts: tuple[Words, ...]
    accepted: bool

    @classmethod
    def between(
        cls,
        before: Sequence[Problem],
        after: Sequence[Problem],
        bill: Bill,
        fullest: int,
        doubts: Sequence[Words],
        **own: Any,
    ) -> Self:
        """The proposal that leads from one plant to the other. The bill is in neither of them."""
        was, now = sum_year_at_targets(before), sum_year_at_targets(after)
        plants = before[fullest], after[fullest]
        targets = [find_cost_targets(plant) for plant in plants]
        cost_before, cost_after = (
            t.capital_cost - p.machines.capital_cost for t, p in zip(targets, plants, strict=True)
        )
        extra = cost_after - cost_before
        exchanger_cost = max(extra, 0.0) if math.isfinite(extra) else 0.0
        co2_t = None if was.co2_t is None or now.co2_t is None else was.co2_t - now.co2_t - bill.co2_t_year
        return cls(
            bill=bill,
            before=tuple(before),
            after=tuple(problem.add_costs(bill.totals) for problem in after),
            fullest=fullest,
            heating_saved_MWh=_find_saved_MWh(was, now, "hot"),
            cooling_saved_MWh=_find_saved_MWh(was, now, "cold"),
            utility_saving_per_year=was.utility_cost - now.utility_cost,
            co2_saved_t_year=co2_t,
            exchanger_cost=exchanger_cost,
            annual_capital_cost=bill.annual_capital_cost + exchanger_cost * before[0].costs.process.annuity,
            exchangers=tuple(each.purchases for each in targets) if math.isfinite(extra) else ((), ()),
            doubts=(*doubts, *_doubt_cooling(was, now)),
            **own,
        )

    @property
    def hot_utility_kW(self) -> float:
        """The target with it, as a mean over the hours of the periods."""
        return self._average_target("hot_utility_kW")

    @property
    def cold_utility_kW(self) -> float:
        return self._average_target("cold_utility_kW")

    def _average_target(self, name: str) -> float:
        flowing = (problem for problem in self.after if problem.streams)
        heat_kWh = sum(getattr(problem.net_targets, name) * problem.costs.hours_per_year for problem in flowing)
        return float(heat_kWh / sum(each.costs.hours_per_year for each in self.after))

    @property
    def payback_years(self) -> float | None:
        return payback_years(self.capital_cost, self.saving_per_year)

    @property
    def pays(self) -> bool:
        return self.net_saving_per_year > 0


def _find_saved_MWh(was: Year, now: Year, kind: Kind) -> float:
    """Without the rounding that the linear programme leaves."""
    saved = was.used_MWh(kind) - now.used_MWh(kind)
    return saved if abs(saved) > 1e-6 * (now.recovery_MWh + was.used_MWh(kind)) else 0.0


def _doubt_cooling(was: Year, now: Year) -> Iterator[str]:
    """A condenser that is too cold for the plant's cooling brings in a dearer utility."""
    prices = [utility.cost_per_kW_year for utility, _ in was.utility_MWh if utility.kind == "cold"]
    known = {utility.name for utility, _ in was.utility_MWh}
    for utility, _ in now.utility_MWh:
        if (
            utility.kind == "cold"
            and utility.name not in known
            and utility.cost_per_kW_year > max(prices, default=math.inf)
        ):
            yield f"it needs {utility.name}, which the plant can do without"
