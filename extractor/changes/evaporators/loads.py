"""Sharing the evaporation among effects at given temperatures, so that the plant's utilities cost least."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from extractor.changes.evaporators.balance import HeatBalance
from extractor.changes.evaporators.duties import TrainDuties, find_condensate_C
from extractor.changes.evaporators.train import EffectTrain
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.machines.curve import GrandCompositeCurve
from pinchcore.problem import Problem
from pinchcore.streams import Segment, Stream, scale_stream
from pinchcore.targets.cascade import Floats, Loads

LEAST_LOAD = 0.3  # assumed: of an even share of the vapour, for an effect to be worth its body
LEAST_HEAT = 0.1  # the same for its heat, or it is a flash drum
RISE_MARGIN_K = 0.1  # a vapour is counted so much colder, since its rise in boiling point moves with the loads


@dataclass(frozen=True, slots=True)
class SharedLoad:
    bleed_kW: tuple[float, ...]
    utility_cost: float  # over the hours of the plant's problem


class LoadSharing:
    """The rest of the plant, at the evaporator's flow as given, and its utilities."""

    def __init__(self, train: EffectTrain, problem: Problem, given: Problem) -> None:
        self.train, self.problem, self.given = train, problem, given.stream_by_name
        self.stream_of = {duty.name: duty.stream for duty in train.rows.duties}
        first = train.rows.effects[0].carrier.stream
        flow = problem.stream_by_name[first].duty_kW / self.given[first].duty_kW
        self.others = [scale_stream(s, 1 / flow) for s in problem.streams if s.name not in self.stream_of.values()]
        self.liquor, self.vapour = self.given[first], self.given[train.rows.vapours[-1].carrier.stream]
        # Steam that could be raised and sold is left out, or the programme would buy steam to sell it.
        self.utilities = [u for u in problem.utilities if not u.raises and u.cost_per_kW_year >= 0]
        shortfall = GrandCompositeCurve(problem).shortfall_prices
        self.prices = [
            *(utility.cost_per_kW_year for utility in self.utilities),
            shortfall["hot"],
            shortfall["cold"],
            0.0,
        ]
        self.utility_loads = Loads.of([utility.as_stream() for utility in self.utilities], problem.dt_min_K)
        self.flow, self.margin_K = flow, RISE_MARGIN_K if train.liquor.rise_K else 0.0

    def share_load(self, balance: HeatBalance, bleed_price: float) -> SharedLoad | None:
        """A linear programme in which no heat flows up the cascade, and none is left at its foot.

        Its unknowns are the vapour flows, the utilities' loads, and what is bled and brought in between two effects,
        of which each kW costs `bleed_price` for its exchanger.
        """
        from scipy.optimize import linprog

        count, evaporation_kg_s = len(balance.boiling_C), self.train.liquor.evaporation_kg_s
        fixed = [*self.others, *self._list_liquids(balance)]
        flow_kW, by_vapour, by_utility = self._build_cascade(balance, fixed)
        even_kg_s, between = evaporation_kg_s / count, np.eye(count - 1)
        utilities, bleeds = by_utility.shape[1], 2 * (count - 1)
        cascade = np.hstack([by_vapour, by_utility, np.zeros((len(flow_kW), bleeds))])
        boiling = np.hstack([balance.boiling_kJ_kg, np.zeros((count, utilities + bleeds))])
        bleeding = np.hstack([balance.bleed_kJ_kg, np.zeros((count - 1, utilities)), -between, between])
        evaporation = np.r_[np.ones(count), np.zeros(utilities + bleeds)]
        bounds: list[tuple[float, float | None]] = [(0.0, None)] * (count + utilities + bleeds)
        bounds[:count] = [(LEAST_LOAD * even_kg_s, None)] * count
        bounds[count + utilities - 1] = 0.0, sum(stream.duty_kW for stream in fixed if stream.soft)
        result = linprog(
            np.r_[np.zeros(count), self.prices, np.full(bleeds, bleed_price)],
            -np.vstack([cascade[:-1], boiling]),
            np.r_[flow_kW[:-1], balance.boiling_kW - LEAST_HEAT * even_kg_s * balance.given_kJ_kg],
            np.vstack([cascade[-1], evaporation, bleeding]),
            np.r_[-flow_kW[-1], evaporation_kg_s, balance.boiling_kW[1:]],
            bounds,
        )
        if result.x is None:
            return None
        bleed_kW = balance.bleed_kJ_kg @ result.x[:count] - balance.boiling_kW[1:]
        return SharedLoad(
            tuple(bleed_kW.tolist()), self.flow * float(result.x[count : count + utilities] @ self.prices)
        )

    def _build_cascade(self, balance: HeatBalance, fixed: Sequence[Stream]) -> tuple[Floats, Floats, Floats]:
        """The heat that flows down past each node, and what each kg/s of vapour and each kW of utility adds to it.

        After the utilities come heat that none can give, heat that none can take, and soft heat that is left. The
        last two leave at a further node, below all others.
        """
        own, given = (Loads.of(each, self.problem.dt_min_K) for each in (self._list_unit_loads(balance), fixed))
        levels_C = np.unique(np.concatenate([each.levels_C() for each in (own, given, self.utility_loads)]))[::-1]
        nodes = np.r_[np.arange(2 * len(levels_C)), -1]

        def find_heat_above(loads: Loads) -> Floats:
            return np.array(loads.find_shares_above(np.repeat(levels_C, 2)).T[nodes] * loads.duty_kW)

        boiling, condensing, cooling = np.hsplit(find_heat_above(own), 3)
        at_foot = -1.0 * (nodes == -1)
        return (
            given.running_total(levels_C, given.duty_kW)[nodes] + boiling @ balance.boiling_kW,
            boiling @ balance.boiling_kJ_kg + condensing * balance.given_kJ_kg + cooling,
            np.column_stack([find_heat_above(self.utility_loads), np.ones(len(nodes)), at_foot, at_foot]),
        )

    def _list_liquids(self, balance: HeatBalance) -> list[Stream]:
        built = TrainDuties(self.train, ())
        built.add_liquids(balance.boiling_C[0], balance.boiling_C[-1], balance.condensing_C[-1])
        return [
            replace(
                self.given[self.stream_of[built.parents.get(name, name)]], kind=duty.kind, segments=duty.curve.segments
            )
            for name, duty in built.duties.items()
            if duty.included
        ]

    def _list_unit_loads(self, balance: HeatBalance) -> list[Stream]:
        """Each effect boiling 1 kW, each vapour condensing 1 kW, and 1 kg/s of each condensate as it cools."""
        joined_C = find_condensate_C(self.train, balance.condensing_C[-1])
        ends_C = [t_C if joined_C is None else min(t_C, joined_C) for t_C in balance.condensing_C]
        counted_C = [t_C - self.margin_K for t_C in balance.condensing_C]
        cooling = zip(balance.condensing_C, ends_C, strict=True)
        return [
            *(replace(self.liquor, segments=(Segment(t_C, t_C, 1.0),)) for t_C in balance.boiling_C),
            *(replace(self.vapour, segments=(Segment(t_C, t_C, 1.0),)) for t_C in counted_C),
            *(replace(self.vapour, segments=(Segment(a, b, WATER_KJ_KG_K * (a - b)),)) for a, b in cooling),
        ]
