"""One period's grand composite curve, made ready for judging thousands of cycles without targeting again."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pinchcore.economics.utilities import CHILLED_WATER_C, Utility, estimate_price_per_MWh
from pinchcore.problem import Problem
from pinchcore.streams import Kind, Stream
from pinchcore.targets.cascade import Cascade, Floats, Loads
from pinchcore.targets.groups import split_at_zones

RESERVE_LEVELS_C: dict[Kind, float] = {"hot": 250.0, "cold": CHILLED_WATER_C}


@dataclass(frozen=True, slots=True)
class UtilityPinch:
    """The level beyond which a utility cannot serve, so that a dearer one must."""

    kind: Kind
    shifted_C: float
    step_per_kW: float  # how much dearer the dearest in use is, over the period's hours


class GrandCompositeCurve:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # Soft heat that no stream has a use for is a source too, so the cascade is not the targets' own.
        self.cascade = Cascade.of(problem.streams, problem.dt_min_K)
        self.soft_kW = select_soft_heat(problem.streams, self.cascade.loads)
        self.utilities = sorted(problem.utilities, key=lambda utility: (utility.cost_per_kW_year, utility.harshness))
        self.utility_loads = Loads.of([utility.as_stream() for utility in self.utilities], problem.dt_min_K)
        self.levels_C = np.union1d(self.cascade.shifted_C, self.utility_loads.levels_C())
        self.utility_pinches = self._find_utility_pinches()
        self.shortfall_prices = {kind: self._price_shortfall(kind) for kind in RESERVE_LEVELS_C}

    def _price_shortfall(self, kind: Kind) -> float:
        """What no utility on offer can serve brings in a harsher one of the usual set."""
        costs = self.problem.costs
        usual = estimate_price_per_MWh(kind, RESERVE_LEVELS_C[kind]) * costs.exchange_rate * costs.hours_per_year / 1000
        return max([usual, *(utility.cost_per_kW_year for utility in self.utilities if utility.kind == kind)])

    def _find_utility_pinches(self) -> list[UtilityPinch]:
        pinches, in_use = [], [utility for utility, _ in self.problem.placement.duties]
        for index, utility in enumerate(self.utilities):
            harsher = [u.cost_per_kW_year for u in in_use if u.kind == utility.kind and u.harshness > utility.harshness]
            if harsher and max(harsher) > utility.cost_per_kW_year:
                outlets = self.utility_loads.bottom_C if utility.kind == "hot" else self.utility_loads.top_C
                step = max(harsher) - utility.cost_per_kW_year
                pinches.append(UtilityPinch(utility.kind, float(outlets[index]), step))
        return pinches

    def add_levels(self, others: Iterable[Loads]) -> Floats:
        """The curve's levels and those of other loads, from the top down. Each level has two nodes."""
        return np.unique(np.concatenate([self.levels_C, *(loads.levels_C() for loads in others)]))[::-1]

    def find_flows(self, levels_C: Floats) -> Floats:
        """The heat that flows down past each node."""
        flow = self.cascade.loads.running_total(levels_C, self.cascade.loads.duty_kW)
        return np.array(flow - flow.min())

    def price_flows(self, levels_C: Floats, flows: Floats, added_soft_kW: Floats) -> Floats:
        """The utility bill for each row of flows, with each utility from the cheapest on taking all that it can reach.

        That is the least cost where utilities are level, and near enough to steer a search where they are not.
        `added_soft_kW` is the soft heat above each node, beyond the curve's own.
        """
        loads_kW, shortfall_cost = self.load_utilities(levels_C, flows, added_soft_kW)
        return self.price_loads(loads_kW) + shortfall_cost

    def price_loads(self, loads_kW: Sequence[Floats]) -> Floats:
        return np.array(sum(u.cost_per_kW_year * kW for u, kW in zip(self.utilities, loads_kW, strict=True)))

    def load_utilities(self, levels_C: Floats, flows: Floats, added_soft_kW: Floats) -> tuple[list[Floats], Floats]:
        """What `price_flows` prices: each utility's load for each row, and the cost of what none can serve."""
        flows = flows - flows.min(axis=1, keepdims=True)
        soft = added_soft_kW + (self.cascade.loads.running_total(levels_C, self.soft_kW) if self.soft_kW.any() else 0)
        # Soft heat is left unused from the coldest up, as in the energy targets.
        unused = np.maximum(soft - (soft - flows).max(axis=1, keepdims=True), 0.0)
        left = {"hot": flows, "cold": flows - unused}
        shares = self.utility_loads.find_shares_above(np.repeat(levels_C, 2))
        loads_kW = [_fill_utility(u, above, left[u.kind]) for u, above in zip(self.utilities, shares, strict=True)]
        prices = self.shortfall_prices
        return loads_kW, left["hot"][:, 0] * prices["hot"] + left["cold"][:, -1] * prices["cold"]


class LoadedCurve:
    """A curve with a machine on it. At a load of x, the heat that flows down past a node is `flow_kW` + x `gain`."""

    def __init__(self, curve: GrandCompositeCurve, added: Sequence[Stream], removed: Sequence[Stream] = ()) -> None:
        own = Loads.of([*added, *removed], curve.problem.dt_min_K)
        self.curve, self.levels_C = curve, curve.add_levels([own])
        self.shifted_C, self.flow_kW = np.repeat(self.levels_C, 2), curve.find_flows(self.levels_C)
        shares = own.find_shares_above(self.shifted_C)
        self.gain = np.where(own.stream < len(added), own.duty_kW, -own.duty_kW) @ shares
        self.draw = np.maximum(-own.duty_kW, 0.0) @ shares  # by its cold streams alone
        self.soft_gain = select_soft_heat([*added, *removed], own) * (own.stream < len(added)) @ shares

    def price_utilities(self, loads_kW: Floats) -> Floats:
        """The utility bill at each load."""
        flows = self.flow_kW + np.outer(loads_kW, self.gain)
        return self.curve.price_flows(self.levels_C, flows, np.outer(loads_kW, self.soft_gain))


def build_zone_curves(problem: Problem) -> list[GrandCompositeCurve]:
    """One for each group of zones that may exchange heat."""
    parts = split_at_zones(problem.streams, problem.rules)
    return [GrandCompositeCurve(problem.with_streams(part) if parts[1:] else problem) for part in parts]


def _fill_utility(utility: Utility, share_above: Floats, flows: Floats) -> Floats:
    """The most that a utility can serve of each row of `flows`, from which it is then taken."""
    share = 1 - share_above if utility.kind == "hot" else share_above
    reached = share > 1e-12
    duties: Floats = np.maximum((flows[:, reached] / share[reached]).min(axis=1), 0.0)
    flows -= np.outer(duties, share)
    return duties


def select_soft_heat(streams: Sequence[Stream], loads: Loads) -> Floats:
    return np.where(np.array([stream.soft for stream in streams], bool)[loads.stream], loads.duty_kW, 0.0)
