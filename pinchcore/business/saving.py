"""A saving in operating cost, divided by its cause and by what is saved."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from itertools import accumulate

from pinchcore.economics.costs import Costs
from pinchcore.economics.utilities import Utility
from pinchcore.networks.design import Design
from pinchcore.networks.evaluation import place_units

ROUNDING = 1e-6  # of the baseline's bill


@dataclass(frozen=True, slots=True)
class Saving:
    """In money, for a year."""

    total: float
    recovery: float  # from heat that is recovered, which includes steam that is raised and used, less the pumping
    carbon: float = 0.0  # the part of the total that is carbon price
    maintenance: float = 0.0  # the part that is the upkeep of machines, and so negative

    def __sub__(self, other: "Saving") -> "Saving":
        return Saving(*(own - others for own, others in zip(astuple(self), astuple(other), strict=True)))

    @property
    def utility(self) -> float:
        """From serving the same heat with another utility. A machine's fuel, power and upkeep count here."""
        return self.total - self.recovery

    @property
    def energy(self) -> float:
        """The part that goes with the prices of utilities, fuel and power."""
        return self.total - self.carbon - self.maintenance

    def at_energy_prices(self, multiple: float) -> float:
        return self.total + (multiple - 1) * self.energy


@dataclass(frozen=True, slots=True)
class _Stretch:
    """The part of a stream's heat that one unit passes."""

    duty_kW: float
    bought_share: float = 0.0  # what a utility is paid for; the rest is recovered
    utility: Utility | None = None


def split_saving(baseline: Design, design: Design) -> Saving:
    """What the design saves against the baseline. Both have the same periods."""
    total, recovery = baseline.operating_cost - design.operating_cost, baseline.pumping_cost - design.pumping_cost
    for period, share in enumerate(baseline.schedule.year_shares):
        recovery += share * sum(
            u.cost_per_kW_year * kW for u, kW in find_recovered_kW(baseline, design, period).items()
        )
    # Duties balance only to the search's precision, which must not show as a change of utility.
    if abs(total - recovery) <= ROUNDING * abs(baseline.operating_cost):
        recovery = total
    maintenance = baseline.problem.machines.maintenance_cost - design.problem.machines.maintenance_cost
    return Saving(total, recovery, _find_carbon_cost(baseline) - _find_carbon_cost(design), maintenance)


def find_energy_price(utility: Utility, costs: Costs) -> float:
    """The price of a utility's kWh, without the carbon price."""
    return utility.cost_per_kW_year / costs.hours_per_year - costs.carbon_price * (utility.co2_kg_kWh or 0.0) / 1000


def _find_carbon_cost(design: Design) -> float:
    """A utility with no factor pays no carbon price, though the design's CO2 is then unknown."""
    costs = design.problem.costs
    kg_h = sum((utility.co2_kg_kWh or 0.0) * duty_kW for utility, duty_kW in design.net_duties)
    return costs.carbon_price * (kg_h * costs.hours_per_year / 1000 + design.problem.machines.co2_t_year)


def _list_stretches(design: Design, period: int) -> Mapping[str, list[_Stretch]]:
    """For each stream, from supply to target. Units on parallel branches are put in the order of their middles."""
    network, gross = design.networks[period], dict(design.utility_duties)
    bought = {u.name: (net_kW / gross[u], u) for u, net_kW in design.net_duties if gross[u]}
    stretches = {
        each.id: _Stretch(each.duty_kW, *bought.get(each.hot, bought.get(each.cold, (0.0, None))))
        for each in network.exchangers
    }
    return {
        name: [stretches[key] for key in sorted(spans, key=lambda key: spans[key][0] + spans[key][1])]
        for name, spans in place_units(network).items()
    }


def find_recovered_kW(baseline: Design, design: Design, period: int) -> dict[Utility, float]:
    """Heat that is newly recovered, by the utility that was paid for it; less what no longer is, by that paid now."""
    before, after = _list_stretches(baseline, period), _list_stretches(design, period)
    recovered = defaultdict[Utility, float](float)
    for name in before:
        for duty_kW, was, now in _overlay_stretches(before[name], after.get(name, ())):
            gained = was.bought_share - now.bought_share
            if gained and (utility := (was if gained > 0 else now).utility):
                recovered[utility] += duty_kW * gained
    return recovered


def _overlay_stretches(
    before: Sequence[_Stretch], after: Sequence[_Stretch]
) -> Iterator[tuple[float, _Stretch, _Stretch]]:
    """Each piece of a stream's heat, with what serves it in either plant. A soft stream's unused rest is free."""
    plants, done_kW = (before, after), 0.0
    ends = [list(accumulate(stretch.duty_kW for stretch in plant)) for plant in plants]
    for end_kW in sorted({*ends[0], *ends[1]}):
        was, now = ((*plant, _Stretch(0.0))[bisect_left(own, end_kW)] for plant, own in zip(plants, ends, strict=True))
        yield end_kW - done_kW, was, now
        done_kW = end_kW
