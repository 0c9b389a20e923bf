"""What other effects take in bodies, pumps and vacuum. Their heating surface is left to the networks."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

from extractor.changes.context import ChangeContext
from extractor.changes.evaporators.balance import Effect
from extractor.changes.evaporators.train import EffectTrain
from pinchcore.economics.costs import CostLaw
from pinchcore.streams import ABSOLUTE_ZERO_C

# All are assumed. The laws are installed costs in dollars, against the kW of an effect's vapour.
USUAL_BODY = 100_000.0, 2_000.0, 0.6  # separator, liquor and condensate pumps, ducts, steelwork and controls
USUAL_VACUUM = 30_000.0, 300.0, 0.6
POWER_SHARE = 0.003  # of a vapour's heat, for a body's pumps and again for a vacuum set
SPARE_CAPACITY = 1.25  # of today's bodies, and of today's vacuum set
VACUUM_BAR = 0.98  # below which air must be drawn off


@dataclass(frozen=True, slots=True)
class TrainPurchase:
    bodies: int
    has_vacuum_set: bool
    investment: float
    power_kW: float


@dataclass(frozen=True, slots=True)
class EquipmentPrices:
    body: CostLaw
    vacuum: CostLaw

    @classmethod
    def of(cls, train: EffectTrain, context: ChangeContext) -> "EquipmentPrices":
        """The laws that are assumed are told in the context's notes."""
        key, size = "evaporator.NAME.", ("P", "kW of vapour")
        body = "evaporator body with its pumps, but without its heating surface,", *size, key + "body_cost"
        vacuum = "vacuum set", *size, key + "vacuum_cost"
        return cls(
            context.build_law(train.table.body_cost, USUAL_BODY, body),
            context.build_law(train.table.vacuum_cost, USUAL_VACUUM, vacuum),
        )

    def price_effects(self, effects: Sequence[Effect], today: Sequence[Effect]) -> TrainPurchase:
        """Each of today's bodies serves the largest effect whose vapour it can separate. The others are bought."""
        spare, bought = sorted(map(_find_vapour_load, today)), list[Effect]()
        for effect in sorted(effects, key=_find_vapour_load, reverse=True):
            if spare and _find_vapour_load(effect) <= SPARE_CAPACITY * spare[-1]:
                spare.pop()
            else:
                bought.append(effect)
        last, lowest_bar = effects[-1], min(effect.pressure_bar for effect in today)
        has_vacuum_set = last.pressure_bar < (lowest_bar / SPARE_CAPACITY if lowest_bar < VACUUM_BAR else VACUUM_BAR)
        investment = sum(self.body.capital(effect.condensing_kW) for effect in bought)
        further_kW = max(len(effects) - len(today), 0) * sum(effect.condensing_kW for effect in effects) / len(effects)
        return TrainPurchase(
            len(bought),
            has_vacuum_set,
            investment + has_vacuum_set * self.vacuum.capital(last.condensing_kW),
            POWER_SHARE * (further_kW + has_vacuum_set * last.condensing_kW),
        )


def _find_vapour_load(effect: Effect) -> float:
    """A separator's cross-section goes with the vapour's flow over the root of its density (Souders and Brown)."""
    return effect.vapour_kg_s / sqrt(effect.pressure_bar / (effect.condensing_C - ABSOLUTE_ZERO_C))
