"""Choosing the number of effects and their temperatures against the rest of the plant."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from extractor.changes.evaporators.balance import Effect, HeatBalance, balance_effects, find_condensing_C
from extractor.changes.evaporators.equipment import EquipmentPrices
from extractor.changes.evaporators.loads import LoadSharing
from extractor.changes.evaporators.train import EffectTrain, round_down
from extractor.settings.keys.evaporators import LIQUID_RANGE_C
from pinchcore.changes.stream_ends import is_plateau
from pinchcore.problem import Problem
from pinchcore.streams import Kind
from pinchcore.targets.energy import find_energy_targets

FINALISTS = 3  # numbers of effects whose temperatures are refined and offered
STEPS_K = 8.0, 3.0, 1.0
MOST_PASSES = 3  # at each step, and to settle the boiling-point rises
LARGEST_PLATEAUS = 2  # of each kind in the rest of the plant, against which a train is tried
EVEN_TOPS = 6  # first effects that are tried across the whole range too
WIDEST_DRIVING_FORCE_K = 30.0  # assumed: more makes a liquor boil in films or burn on, and saves no surface
LEAST_BLEED = 0.01  # of an effect's mean heat

Temperatures = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class TrainArrangement:
    bleed_kW: tuple[float, ...]
    effects: tuple[Effect, ...]
    cost_per_year: float  # an estimate, of the plant's utilities and the evaporator's bodies and surface

    @property
    def boiling_C(self) -> Temperatures:
        return tuple(effect.boiling_C for effect in self.effects)


class EffectSearch:
    """Trains are tried from each level at which heat is on offer down to each at which it is wanted, and split about
    each pinch of the rest of the plant. The best then have their temperatures moved one at a time.
    """

    def __init__(
        self, train: EffectTrain, problems: Sequence[Problem], given: Problem, prices: EquipmentPrices
    ) -> None:
        """Of several periods, the search sees the one in which the evaporator runs longest, for all of its hours."""
        liquor = given.stream_by_name[train.rows.effects[0].carrier.stream]
        running = [problem for problem in problems if liquor.name in problem.stream_by_name] or [given]
        longest = max(running, key=lambda problem: problem.costs.hours_per_year)
        self.train, self.prices, self.problem = train, prices, longest.within_reach(liquor.zone)
        self.years = sum(problem.costs.hours_per_year for problem in running) / longest.costs.hours_per_year
        self.sharing = LoadSharing(train, self.problem, given)
        self.approach_K = self.problem.approach_K(self.sharing.vapour, liquor)
        self.driving_force_K = max(self.approach_K, train.table.least_driving_force_K)
        self.resistance_m2K_kW = 1 / train.rows.effects[0].main.h_kW_m2K + 1 / train.rows.vapours[-1].main.h_kW_m2K
        self.mean_kW = sum(effect.condensing_kW for effect in train.today) / train.most_effects
        self.tried = dict[Temperatures, TrainArrangement | None]()

    def list_best(self) -> list[TrainArrangement]:
        """The cheapest for each of the best few numbers of effects."""
        tops_C, bottoms_C, pinches_C = self._find_anchors()
        starts = []
        for count in range(1, self.train.most_effects + 1):
            found = map(self._arrange, self._list_starts(count, tops_C, bottoms_C, pinches_C))
            starts += sorted(filter(None, found), key=_get_cost)[:1]
        return sorted(map(self._refine, sorted(starts, key=_get_cost)[:FINALISTS]), key=_get_cost)

    def _find_anchors(self) -> tuple[set[float], set[float], list[tuple[float, float]]]:
        """Boiling temperatures for a first effect, for a last one, and for the two on either side of each pinch."""
        train, others, dt_min_K = self.train, self.sharing.others, self.problem.dt_min_K
        below_K, above_K = (each.contribution_K(dt_min_K) for each in (self.sharing.liquor, self.sharing.vapour))

        def under(shifted_C: float) -> float:
            return round_down(shifted_C - below_K)

        def over(shifted_C: float) -> float:
            t_C = shifted_C + above_K + self.sharing.margin_K
            rise_K = train.liquor.find_rise_K(train.liquor.evaporation_kg_s, min(max(t_C, 1.0), train.hottest_C))
            return -round_down(-t_C - 1.05 * rise_K)

        def find_plateaus(kind: Kind) -> list[float]:
            found = [(s, each) for s in others if s.kind == kind for each in s.segments if is_plateau(each)]
            largest = sorted(found, key=lambda pair: -pair[1].duty_kW)[:LARGEST_PLATEAUS]
            return [each.t_end_C + (1 if kind == "cold" else -1) * s.contribution_K(dt_min_K) for s, each in largest]

        def keep_allowed(temperatures_C: list[float]) -> set[float]:
            return {t_C for t_C in temperatures_C if train.coldest_C <= t_C <= train.hottest_C}

        pinches = [pinch.shifted_C for pinch in find_energy_targets(others, dt_min_K).pinches] if others else []
        utilities = self.sharing.utility_loads
        sources = [*pinches, *find_plateaus("hot"), *utilities.bottom_C[utilities.duty_kW > 0].tolist()]
        return (
            keep_allowed(
                [
                    *_spread(train.hottest_C, train.coldest_C, EVEN_TOPS),
                    round_down(train.hottest_today_C),
                    *map(under, sources),
                ]
            ),
            keep_allowed(
                [
                    train.coldest_C,
                    round_down(train.coldest_today.boiling_C),
                    *map(over, pinches + find_plateaus("cold")),
                ]
            ),
            [(over(t_C), under(t_C)) for t_C in pinches if len(keep_allowed([over(t_C), under(t_C)])) == 2],
        )

    def _list_starts(
        self, count: int, tops_C: set[float], bottoms_C: set[float], pinches_C: Sequence[tuple[float, float]]
    ) -> Iterator[Temperatures]:
        hottest_C, coldest_C = self.train.hottest_C, self.train.coldest_C
        for top_C in sorted(tops_C):
            yield (top_C,) * count  # which `_space_out` makes as close as they may be
        for bottom_C in sorted(bottoms_C):
            yield from (_spread(top_C, bottom_C, count) for top_C in sorted(tops_C) if top_C >= bottom_C)
        for above_C, below_C in pinches_C:
            for upper in range(1, count):
                yield (*_spread(hottest_C, above_C, upper), *_spread(coldest_C, below_C, count - upper)[::-1])

    def _refine(self, best: TrainArrangement) -> TrainArrangement:
        count = len(best.effects)
        moves = np.unique(np.vstack([np.eye(count), np.ones(count)]), axis=0)
        for step_K in STEPS_K:
            for _ in range(MOST_PASSES):
                before = best
                for move in (*moves, *-moves):
                    moved = np.clip(
                        (best.boiling_C + step_K * move).round(1), self.train.coldest_C, self.train.hottest_C
                    )
                    found = self._arrange(tuple(moved.tolist()))
                    best = found if found and found.cost_per_year < best.cost_per_year else best
                if best is before:
                    break
        return best

    def _arrange(self, boiling_C: Temperatures) -> TrainArrangement | None:
        if boiling_C not in self.tried:
            self.tried[boiling_C] = self._share_load(boiling_C)
        return self.tried[boiling_C]

    def _share_load(self, boiling_C: Temperatures) -> TrainArrangement | None:
        """The loads set the boiling-point rises, which set the temperatures for the loads, so the two are iterated."""
        liquor, count = self.train.liquor, len(boiling_C)
        flows_kg_s = [liquor.evaporation_kg_s / count] * count
        bleed_price = self._price_surface(self.mean_kW, WIDEST_DRIVING_FORCE_K) / self.mean_kW / self.years
        for _ in range(MOST_PASSES):
            if (boiling_C := self._space_out(boiling_C, flows_kg_s))[-1] < self.train.coldest_C:
                return None
            balance = HeatBalance(liquor, boiling_C, find_condensing_C(liquor, boiling_C, flows_kg_s))
            if (shared := self.sharing.share_load(balance, bleed_price)) is None:
                return None
            bleed_kW = tuple(
                float(f"{kW:.4g}") * (abs(kW) > LEAST_BLEED * self.mean_kW) + 0.0 for kW in shared.bleed_kW
            )
            effects = balance_effects(liquor, boiling_C, bleed_kW)
            if effects[-1].condensing_C < LIQUID_RANGE_C[0]:
                return None
            flows_kg_s = [effect.vapour_kg_s for effect in effects]
            drifts_K = np.subtract(balance.condensing_C, [effect.condensing_C for effect in effects])
            if drifts_K.max() <= self.sharing.margin_K:
                cost = self.years * shared.utility_cost + self._price_equipment(effects, bleed_kW)
                return TrainArrangement(bleed_kW, effects, cost)
        return None

    def _space_out(self, boiling_C: Temperatures, flows_kg_s: Sequence[float]) -> Temperatures:
        """Each effect is made cold enough for the vapour of the one before to heat it."""
        spaced = [boiling_C[0]]
        for t_C, boiled_off_kg_s in zip(boiling_C[1:], np.cumsum(flows_kg_s).tolist(), strict=False):
            rise_K = self.train.liquor.find_rise_K(boiled_off_kg_s, spaced[-1]) + self.sharing.margin_K
            spaced.append(min(t_C, round_down(spaced[-1] - rise_K - self.driving_force_K)))
        return tuple(spaced)

    def _price_equipment(self, effects: Sequence[Effect], bleed_kW: Sequence[float]) -> float:
        """A year's charge for what is bought, and for the surface of the effects, the bleeds and the condenser."""
        utilities = self.sharing.utilities
        steam_K = (u.t_out_C - effects[0].boiling_C for u in utilities if u.kind == "hot")
        water_K = (effects[-1].condensing_C - u.t_out_C for u in utilities if u.kind == "cold")
        first_K, last_K = (min((k for k in own if k >= self.approach_K), default=0.0) for own in (steam_K, water_K))
        surfaces = [
            (effects[0].boiling_kW, first_K),
            *((after.boiling_kW, before.condensing_C - after.boiling_C) for before, after in pairwise(effects)),
            *((abs(kW), 2 * self.approach_K) for kW in bleed_kW if kW),
            (effects[-1].condensing_kW, last_K),
        ]
        investment = self.prices.price_effects(effects, self.train.today).investment
        return investment * self.prices.body.annuity + sum(self._price_surface(*each) for each in surfaces)

    def _price_surface(self, duty_kW: float, difference_K: float) -> float:
        law = self.problem.costs.process
        difference_K = max(min(difference_K, WIDEST_DRIVING_FORCE_K), self.driving_force_K)
        return law.annuity * law.capital(duty_kW * self.resistance_m2K_kW / difference_K)


def _get_cost(arrangement: TrainArrangement) -> float:
    return arrangement.cost_per_year


def _spread(first_C: float, last_C: float, count: int) -> Temperatures:
    """Evenly between the two. A single one is the last."""
    return tuple(np.linspace(last_C, first_C, count).round(1).tolist()[::-1])
