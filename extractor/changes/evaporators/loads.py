"""Sharing the evaporation among effects at given temperatures, so that the plant's utilities cost least."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from extractor.changes.evaporators.balance import HeatBalance
from extractor.changes.evaporators.duties import TrainDuties, find_condensate_C
from extractor.changes.evaporators.train import Train
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.machines.curve import GrandCompositeCurve
from pinchcore.problem import Problem
from pinchcore.streams import Kind, Segment, Stream, scale_stream
from pinchcore.targets.cascade import Loads

LEAST_LOAD = 0.3  # assumed: of an even share of the vapour, for an effect to be worth its body
LEAST_HEAT = 0.1  # the same for its heat, or it is a flash drum
RISE_MARGIN_K = 0.1  # a vapour is counted so much colder, since its rise in boiling point moves with the loads


@dataclass(frozen=True, slots=True)
class SharedLoad:
    bleed_kW: tuple[float, ...]
    utility_cost: float  # over the hours of the plant's problem


class LoadSharing:
    """The rest of the plant, at the evaporator's flow as given, and its utilities."""

    def __init__(self, train: Train, problem: Problem, given: Problem) -> None:
        self.train, self.problem, self.given = train, problem, given.stream_by_name
        self.stream_of = {duty.name: duty.stream for duty in train.rows.duties}
        first = train.rows.effects[0].carrier.stream
        flow = problem.stream_by_name[first].duty_kW / self.given[first].duty_kW
        self.others = [scale_stream(s, 1 / flow) for s in problem.streams if s.name not in self.stream_of.values()]
        self.liquor, self.vapour = self.given[first], self.given[train.rows.vapours[-1].carrier.stream]
        # Steam that could be raised and sold is left out, or the programme would buy steam to sell it.
        self.utilities = [u for u in problem.utilities if not u.raises and u.cost_per_kW_year >= 0]
        shortfall = GrandCompositeCurve(problem).shortfall_prices
        self.prices = [*(utility.cost_per_kW_year for utility in self.utilities), shortfall["hot"], shortfall["cold"]]
        self.utility_loads = Loads.of([utility.as_stream() for utility in self.utilities], problem.dt_min_K)
        self.flow, self.margin_K = flow, RISE_MARGIN_K if train.liquor.rise_K else 0.0

    def share_load(self, balance: HeatBalance, bleed_price: float) -> SharedLoad | None:
        """A linear programme in the vapour flows and the utilities, with no heat flowing up the cascade.

        Each kW that is bled, or brought in between two effects, costs `bleed_price` for its exchanger.
        """
        from scipy.optimize import linprog

        count, evaporation_kg_s = len(balance.boiling_C), self.train.liquor.evaporation_kg_s
        fixed_streams = [*self.others, *self._list_liquids(balance)]
        own = Loads.of(self._list_unit_loads(balance), self.problem.dt_min_K)
        fixed = Loads.of(fixed_streams, self.problem.dt_min_K)
        levels_C = np.unique(np.concatenate([each.levels_C() for each in (own, fixed, self.utility_loads)]))[::-1]
        shifted_C = np.repeat(levels_C, 2)
        boiling, condensing, cooling = np.split(own.duty_kW[:, None] * own.find_shares_above(shifted_C), 3)
        per_flow = boiling.T @ balance.boiling_kJ_kg + condensing.T * balance.given_kJ_kg + cooling.T
        flow_kW = fixed.running_total(levels_C, fixed.duty_kW) + boiling.T @ balance.boiling_kW
        utilities = (self.utility_loads.duty_kW[:, None] * self.utility_loads.find_shares_above(shifted_C)).T
        at_bottom = np.arange(len(shifted_C) + 1)[:, None] == len(shifted_C)
        # The last row is beyond the cascade. Heat that no utility can give, or take, enters at the top or leaves there.
        cascade = np.hstack([per_flow, utilities, np.ones((len(shifted_C), 1))])
        cascade = np.hstack([np.vstack([cascade, cascade[-1]]), -1.0 * at_bottom, -1.0 * at_bottom])
        soft_kW, bleeds = sum(stream.duty_kW for stream in fixed_streams if stream.soft), np.eye(count - 1)
        rest, least_kg_s = cascade.shape[1] - count, evaporation_kg_s / count

        def widen(rows: np.ndarray, columns: int) -> np.ndarray:
            return np.pad(rows, ((0, 0), (0, columns)))

        result = linprog(
            [0.0] * count + self.prices + [0.0] + [bleed_price] * 2 * (count - 1),
            widen(np.vstack([-cascade[:-1], widen(-balance.boiling_kJ_kg, rest)]), 2 * (count - 1)),
            np.r_[flow_kW, balance.boiling_kW - LEAST_HEAT * least_kg_s * balance.given_kJ_kg],
            np.vstack(
                [
                    widen(np.vstack([cascade[-1:], widen(np.ones((1, count)), rest)]), 2 * (count - 1)),
                    np.hstack([widen(balance.bleed_kJ_kg, rest), -bleeds, bleeds]),
                ]
            ),
            np.r_[-flow_kW[-1], evaporation_kg_s, balance.boiling_kW[1:]],
            [(LEAST_LOAD * least_kg_s, None)] * count
            + [(0, None)] * (rest - 1)
            + [(0, soft_kW)]
            + [(0, None)] * 2 * (count - 1),
        )
        if result.x is None:
            return None
        bleed_kW = balance.bleed_kJ_kg @ result.x[:count] - balance.boiling_kW[1:]
        cost = float(result.x[count : count + len(self.prices)] @ self.prices)
        return SharedLoad(tuple(bleed_kW.tolist()), cost * self.flow)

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

        def draw(
            kind: Kind, starts_C: Sequence[float], ends_C: Sequence[float], kW_K: float | None = None
        ) -> list[Stream]:
            like = self.liquor if kind == "cold" else self.vapour
            spans = zip(starts_C, ends_C, strict=True)
            return [replace(like, segments=(Segment(a, b, 1.0 if kW_K is None else kW_K * (a - b)),)) for a, b in spans]

        counted_C = [t_C - self.margin_K for t_C in balance.condensing_C]
        return [
            *draw("cold", balance.boiling_C, balance.boiling_C),
            *draw("hot", counted_C, counted_C),
            *draw("hot", balance.condensing_C, ends_C, WATER_KJ_KG_K),
        ]
