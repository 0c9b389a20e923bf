"""Which variants are worth targeting in full: the best of each kind for each unit, and the best plan for all."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

import numpy as np

from pinchcore.changes.change import Plan
from pinchcore.changes.estimating import Estimator
from pinchcore.changes.offer import Variant, find_shared_duty

FINALISTS = 3  # of each kind, since the estimate knows nothing of the exchangers' area
FEW = 12  # variants; so many of a unit are all targeted, and are tried with those of another unit
MODEST_SHARE = 0.25  # of the best variant's investment, as for a pressure that the existing shell can stand
MOST_PAIRED = 10  # units, of those that move the most heat
NEAR = 2  # places in a unit's list, by which two units move together
SETTLED = 0.1  # of the least gain; a round that gains less is the last

Choice = dict[str, Variant]


class PlanSearch:
    """Every plan holds the accepted variants, apart from those that it replaces."""

    def __init__(
        self, variants: Mapping[str, Sequence[Variant]], accepted: Plan, estimator: Estimator, least_gain: float
    ) -> None:
        self.variants, self.accepted, self.estimator = variants, accepted, estimator
        self.least_gain = least_gain  # in a year, for each unit that is changed

    def list_single_changes(self) -> Iterator[Sequence[Plan]]:
        """For each unit and kind, the variants that cost least; and then those of them that need far less capital."""
        for unit, variants in self.variants.items():
            ranked = [variants[index] for index in np.argsort(self._estimate([{unit: v} for v in variants]))]
            for kind in dict.fromkeys(variant.kind for variant in ranked):
                own = [variant for variant in ranked if variant.kind == kind]
                modest = [variant for variant in own if variant.investment < MODEST_SHARE * own[0].investment]
                for group in filter(None, (own, modest)):
                    yield [{unit: variant} for variant in (group[:FINALISTS] if len(variants) > FEW else group)]

    def find_joint_change(self) -> Plan:
        """The plan that no change to one unit, or to two at once, makes cheaper.

        Two are tried at once because a condenser may reach another column's reboiler only if both pressures move.
        """
        paired = sorted(self.variants, key=lambda unit: -_find_heat_kW(self.variants[unit][0]))[:MOST_PAIRED]
        groups = [*((unit,) for unit in self.variants), *combinations(paired, 2)]
        groups.sort(key=lambda group: self._choose_best({}, group)[1])  # so that the largest gains have first choice
        plan, cost, before = Choice(), self._estimate([{}])[0], math.inf
        while cost < before - SETTLED * self.least_gain:
            before = cost
            for group in groups:
                plan, cost = min((plan, cost), self._choose_best(plan, group), key=lambda found: found[1])
        return plan

    def _choose_best(self, plan: Choice, units: Sequence[str]) -> tuple[Choice, float]:
        others = {unit: variant for unit, variant in plan.items() if unit not in units}
        options = [[None, *self._list_options(unit, plan.get(unit), len(units))] for unit in units]
        plans = [
            others | {unit: variant for unit, variant in zip(units, chosen, strict=True) if variant}
            for chosen in product(*options)
        ]
        costs = self._estimate(plans)
        return plans[int(np.argmin(costs))], min(costs)

    def _list_options(self, unit: str, present: Variant | None, together: int) -> Sequence[Variant]:
        variants = self.variants[unit]
        if together == 1 or len(variants) <= FEW:
            return variants
        places = set(np.linspace(0, len(variants) - 1, FEW).round().astype(int).tolist())
        for place in (place for place, variant in enumerate(variants) if variant is present):
            places |= set(range(max(place - NEAR, 0), min(place + NEAR + 1, len(variants))))
        return [variants[place] for place in sorted(places)]

    def _estimate(self, plans: Sequence[Plan]) -> list[float]:
        whole = [list({**self.accepted, **plan}.values()) for plan in plans]
        costs = self.estimator.estimate_costs(whole) + [len(plan) * self.least_gain for plan in plans]
        return [math.inf if find_shared_duty(own) else cost for own, cost in zip(whole, costs.tolist(), strict=True)]


def _find_heat_kW(variant: Variant) -> float:
    return sum(duty.curve.duty_kW for duty in variant.duties)
