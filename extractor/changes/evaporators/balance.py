"""The heat and mass balance of effects that boil water off a liquor, which flows forward through them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import floor

import numpy as np

from adapters.fluids.steam import find_saturated_steam
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.streams import ABSOLUTE_ZERO_C
from pinchcore.targets.cascade import Floats

STEAM_KJ_KG_K = 1.9  # near saturation, below a few bar
SETTLED_K, MOST_ROUNDS = 1e-7, 50


@lru_cache(maxsize=512)
def _look_up_latent_kJ_kg(t_C: int) -> float:
    return find_saturated_steam(t_C=max(t_C, 1))[2]


def find_latent_kJ_kg(t_C: float) -> float:
    """Of water, between the whole degrees of IAPWS-95.

    >>> round(find_latent_kJ_kg(100))
    2256
    """
    below, above = (_look_up_latent_kJ_kg(floor(t_C) + step) for step in (0, 1))
    return below + (above - below) * (t_C - floor(t_C))


def find_vapour_heats_kJ_kg(boiling_C: float, condensing_C: float) -> tuple[float, float]:
    """What a kilogram takes to boil off, and what it gives as it condenses. The rise in boiling point superheats it."""
    rise_K = boiling_C - condensing_C
    given = find_latent_kJ_kg(condensing_C) + STEAM_KJ_KG_K * rise_K
    return given - WATER_KJ_KG_K * rise_K, given


@dataclass(frozen=True, slots=True)
class Liquor:
    feed_kW_K: float  # its heat-capacity flow, which falls by that of the water that is boiled off
    evaporation_kg_s: float
    water_left_kg_s: float  # in the concentrate
    rise_K: float  # of the concentrate's boiling point
    concentrate_C: float  # today, where that rise holds
    arrival_C: float  # a feed that arrives hotter than the first effect flashes in it; a colder one is preheated
    lost_kW: float = 0.0  # what today's effects take beyond their balance; the first effect goes on taking it
    product_kW_K: float | None = None  # as the concentrate's own row has it

    @property
    def concentrate_kW_K(self) -> float:
        return self.feed_kW_K - WATER_KJ_KG_K * self.evaporation_kg_s

    def find_rise_K(self, boiled_off_kg_s: float, t_C: float) -> float:
        """The rise in boiling point goes with the solute in each kilogram of water, and with T² over the latent heat.

        That is the law of a dilute solution, ΔT = R T² m / L, scaled to the concentrate's rise today.
        """
        if not self.rise_K:
            return 0.0
        water_kg_s = self.water_left_kg_s + max(self.evaporation_kg_s - boiled_off_kg_s, 0.0)
        here, today = ((each - ABSOLUTE_ZERO_C) ** 2 / find_latent_kJ_kg(each) for each in (t_C, self.concentrate_C))
        return self.rise_K * self.water_left_kg_s / water_kg_s * here / today

    def find_unexplained_kW(self, last_C: float) -> float:
        """The losses, and any heat that would come from nowhere as the concentrate's row disagrees with the balance."""
        excess_kW_K = 0.0 if self.product_kW_K is None else self.product_kW_K - self.concentrate_kW_K
        return self.lost_kW + max(excess_kW_K * (last_C - self.concentrate_C), 0.0)


@dataclass(frozen=True, slots=True)
class Effect:
    boiling_C: float
    condensing_C: float  # of its vapour
    vapour_kg_s: float
    boiling_kW: float
    condensing_kW: float

    @property
    def pressure_bar(self) -> float:
        return find_saturated_steam(t_C=max(self.condensing_C, 1.0))[1]


class HeatBalance:
    """At fixed temperatures, each effect's heat is linear in the vapour flows V:

        Q_i = V_i Δh_i - (CP_feed - c_water Σ_{k<i} V_k) (T_{i-1} - T_i),   and its vapour gives V_i L_i.

    The second term is the liquor's flashing. Δh and L are those of `find_vapour_heats_kJ_kg`.
    """

    def __init__(self, liquor: Liquor, boiling_C: Sequence[float], condensing_C: Sequence[float]) -> None:
        self.boiling_C, self.condensing_C, count = boiling_C, condensing_C, len(boiling_C)
        taken_kJ_kg, self.given_kJ_kg = np.array(list(map(find_vapour_heats_kJ_kg, boiling_C, condensing_C))).T
        falls_K = -np.diff(boiling_C, prepend=max(liquor.arrival_C, boiling_C[0]))
        self.boiling_kJ_kg = np.diag(taken_kJ_kg) + WATER_KJ_KG_K * falls_K[:, None] * np.tri(count, k=-1)
        self.boiling_kW = -liquor.feed_kW_K * falls_K
        self.boiling_kW[0] += liquor.find_unexplained_kW(boiling_C[-1])
        # With `boiling_kW[1:]` taken off, what each vapour gives beyond what the next effect takes
        self.bleed_kJ_kg = np.diag(self.given_kJ_kg)[:-1] - self.boiling_kJ_kg[1:]

    def solve_flows(self, evaporation_kg_s: float, bleed_kW: Sequence[float]) -> Floats:
        equations = np.vstack([self.bleed_kJ_kg, np.ones(len(self.boiling_C))])
        return np.array(np.linalg.solve(equations, [*(self.boiling_kW[1:] + bleed_kW), evaporation_kg_s]), float)

    def list_effects(self, vapour_kg_s: Floats) -> tuple[Effect, ...]:
        heats = self.boiling_kJ_kg @ vapour_kg_s + self.boiling_kW, self.given_kJ_kg * vapour_kg_s
        return tuple(map(Effect, self.boiling_C, self.condensing_C, *(each.tolist() for each in (vapour_kg_s, *heats))))


def find_condensing_C(liquor: Liquor, boiling_C: Sequence[float], vapour_kg_s: Sequence[float]) -> list[float]:
    """Each effect is well mixed, and so boils at the strength with which its liquor leaves."""
    boiled_off = np.cumsum(vapour_kg_s).tolist()
    return [t_C - liquor.find_rise_K(kg_s, t_C) for t_C, kg_s in zip(boiling_C, boiled_off, strict=True)]


def balance_effects(liquor: Liquor, boiling_C: Sequence[float], bleed_kW: Sequence[float] = ()) -> tuple[Effect, ...]:
    """The effects in which each vapour, less what is bled, heats the next. Flows and heats may come out negative.

    Coulson and Richardson's example 14.2, whose effects boil off 0.991, 1.065 and 1.144 kg/s:

    >>> effects = balance_effects(Liquor(4 * 4.18, 3.2, 0.4, 0, 52, 21), [103, 86, 52])
    >>> [round(effect.vapour_kg_s, 2) for effect in effects]
    [0.99, 1.07, 1.14]
    """
    count = len(boiling_C)
    condensing_C = find_condensing_C(liquor, boiling_C, [liquor.evaporation_kg_s / count] * count)
    for _ in range(MOST_ROUNDS):
        balance = HeatBalance(liquor, boiling_C, condensing_C)
        flows = balance.solve_flows(liquor.evaporation_kg_s, bleed_kW or [0.0] * (count - 1))
        condensing_C = find_condensing_C(liquor, boiling_C, flows.tolist())
        if np.abs(np.subtract(condensing_C, balance.condensing_C)).max() < SETTLED_K:
            break
    return balance.list_effects(flows)
