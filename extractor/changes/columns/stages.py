"""The heat that a column's stages need for its products: McCabe and Thiele's steps on the two key compounds.

A liquid's place in the column is s = ln(light key / heavy key). A stage adds ln α to it, and the balance around the
nearer end gives the next stage. Flows follow from that end's enthalpy balance, as in Ponchon and Savarit's method, and
other compounds are set apart as in Hengstebeck's.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from extractor.changes.columns.prediction import Unpredictable

Vector = NDArray[np.float64]

MOST_HEAT = 2.5  # times the duty as given. Beyond it, a small error in the volatility is a large one in the reflux.
LEAST_END_SHARE = 0.003  # of the larger duty, which goes to reflux or to boil-up at least
LEAST_KEY_FLOW = 1e-3  # of the product at that end
EFFICIENCIES = 0.3, 1.5  # between which the model is taken to describe the file's column
MOST_OVER_LEAST_STAGES = 3.5  # as at about 1.03 times the least reflux
NEAR_LEAST_STAGES = "its stages are too near the least number for its products, so the reflux rises out of all bounds"


@dataclass(frozen=True, slots=True)
class Conditions:
    """What one pressure makes of a column. The arrays run along `ratios`."""

    ratios: Vector  # s, rising
    log_volatility: Vector
    latent_kJ_kmol: Vector  # the vapour's enthalpy less the liquid's
    top_kW: Vector  # of the condenser's duty, what only takes the top product from that vapour to its own state
    bottom_kW: Vector  # of the reboiler's, what only takes the bottom product from that liquid to its own


@dataclass(frozen=True, slots=True)
class Heats:
    condenser_kW: float
    reboiler_kW: float
    # A side exchanger: its heat, positive for a reboiler, and how many steps from its end it stands
    side_kW: float = 0.0
    side_steps: int = 0

    def add(self, heat_kW: float) -> "Heats":
        return replace(self, condenser_kW=self.condenser_kW + heat_kW, reboiler_kW=self.reboiler_kW + heat_kW)


@dataclass(frozen=True, slots=True)
class Sections:
    """The stages above and below a feed, and what they separate. Flows are in kmol/s."""

    top: tuple[float, float]  # of the light and the heavy key in that product
    bottom: tuple[float, float]
    lighter: Vector | float = 0.0  # of lighter compounds in the liquid above the feed, along the ratios
    heavier: Vector | float = 0.0  # of heavier ones in the vapour below it
    above: float = 0.0  # steps from the top product to the feed stage's liquid
    below: float = 0.0  # and from the bottom product
    efficiency: float = 1.0  # multiplies ln α. It is fitted, and so holds the property model's error too.

    def find_gap(self, conditions: Conditions, heats: Heats) -> float:
        """How far the two sections fall short of meeting at the feed; negative where they separate more than asked."""
        ends = (self._step_down(conditions, heats), self.above), (self._step_up(conditions, heats), self.below)
        from_top, from_bottom = (np.interp(steps, range(len(ratios)), ratios) for ratios, steps in ends)
        return float(from_top - from_bottom)

    def find_heats(self, conditions: Conditions, start: Heats) -> Heats:
        """`start`, with as much more or less heat at both ends as gives the same products.

        Where they come out purer even with next to no reflux or boil-up, as in a beer column, that is what it gets.
        """
        larger_kW = max(start.condenser_kW, start.reboiler_kW)
        spare_kW = (
            start.condenser_kW - max(conditions.top_kW[-1], 0.0),
            start.reboiler_kW - max(conditions.bottom_kW[0], 0.0),
        )
        low_kW, high_kW = LEAST_END_SHARE * larger_kW - float(min(spare_kW)), (MOST_HEAT - 1) * larger_kW
        if low_kW >= high_kW or self.find_gap(conditions, start.add(high_kW)) > 0:
            raise Unpredictable(NEAR_LEAST_STAGES)
        if self.find_gap(conditions, start.add(low_kW)) < 0:
            return start.add(low_kW)
        return start.add(_find_root(lambda kW: self.find_gap(conditions, start.add(kW)), low_kW, high_kW))

    def find_side_ratio(self, conditions: Conditions, heats: Heats) -> float:
        """Of the liquid on the side exchanger's stage."""
        return (self._step_up if heats.side_kW > 0 else self._step_down)(conditions, heats)[heats.side_steps]

    def fit_efficiency(self, conditions: Conditions, heats: Heats) -> "Sections":
        """So that its stages give its products with these heats."""

        def find_gap(efficiency: float) -> float:
            return replace(self, efficiency=efficiency).find_gap(conditions, heats)

        if not find_gap(EFFICIENCIES[0]) > 0 > find_gap(EFFICIENCIES[1]):
            raise Unpredictable("the property model does not give its products from its stages and reflux")
        return replace(self, efficiency=_find_root(find_gap, *EFFICIENCIES))

    def count_stages(
        self, conditions: Conditions, heats: Heats, *, is_feed_on_stage: bool = False
    ) -> "Sections | None":
        """With the fewest stages that give its products with these heats; None if that takes far too many."""
        span = math.log(self.top[0] / self.top[1] * self.bottom[1] / self.bottom[0])
        inverse = 1 / (self.efficiency * conditions.log_volatility)
        least = np.interp(math.log(self.bottom[0] / self.bottom[1]) + np.linspace(0, span), conditions.ratios, inverse)
        most = min(MOST_OVER_LEAST_STAGES * span * float(least.mean()) + 2, 1000.0)
        tall = replace(self, above=most, below=most)
        down = np.minimum.accumulate(tall._step_down(conditions, heats))
        up = np.maximum.accumulate(tall._step_up(conditions, heats))
        if down[-1] >= up[-1]:
            return None
        low, high = max(down[-1], up[0]), min(up[-1], down[0])
        feeds = down[1:][down[1:] <= high] if is_feed_on_stage else np.linspace(low, high, 200)
        above, below = np.interp(-feeds, -down, range(len(down))), np.interp(feeds, up, range(len(up)))
        above = np.round(above) if is_feed_on_stage else above
        best = int((above + below).argmin())
        return replace(self, above=above[best], below=below[best]) if above[best] + below[best] <= most else None

    def _step_down(self, conditions: Conditions, heats: Heats) -> list[float]:
        gains = self.efficiency * conditions.log_volatility
        vapours = np.maximum.accumulate(conditions.ratios + gains)
        flows = [
            (heat_kW - conditions.top_kW) / conditions.latent_kJ_kmol - self.lighter
            for heat_kW in (heats.condenser_kW, heats.condenser_kW - min(heats.side_kW, 0.0))
        ]
        ratios = [vapour := math.log(self.top[0] / self.top[1])]
        for step in range(1, math.ceil(self.above) + 1):
            ratios.append(liquid := vapour - float(np.interp(vapour, vapours, gains)))
            flow = float(np.interp(liquid, conditions.ratios, flows[step >= heats.side_steps]))
            vapour = _mix_ratio(liquid, flow, self.top)
        return ratios

    def _step_up(self, conditions: Conditions, heats: Heats) -> list[float]:
        gains = self.efficiency * conditions.log_volatility
        flows = [
            (heat_kW - conditions.bottom_kW) / conditions.latent_kJ_kmol - self.heavier
            for heat_kW in (heats.reboiler_kW, heats.reboiler_kW + max(heats.side_kW, 0.0))
        ]
        ratios = [liquid := math.log(self.bottom[0] / self.bottom[1])]
        for step in range(math.ceil(self.below)):
            flow = float(np.interp(liquid, conditions.ratios, flows[step >= heats.side_steps]))
            liquid = _mix_ratio(liquid + float(np.interp(liquid, conditions.ratios, gains)), flow, self.bottom)
            ratios.append(liquid)
        return ratios


def check_change(found: Heats, given: Heats) -> None:
    ratio = max(found.condenser_kW, found.reboiler_kW) / max(given.condenser_kW, given.reboiler_kW)
    if ratio > MOST_HEAT:
        raise Unpredictable(NEAR_LEAST_STAGES)
    if ratio < 1 / MOST_HEAT:
        raise Unpredictable("its reflux would fall further than a fit to its stages can tell")


def _mix_ratio(ratio: float, flow: float, product: tuple[float, float]) -> float:
    """Of a flow of the keys together with the product: the operating line.

    Twice the reflux of an equal mixture under a product of 90 % has 1.9 parts of the light key to 1.1:

    >>> round(math.exp(_mix_ratio(0.0, 2.0, (0.9, 0.1))), 3)
    1.727
    """
    flow = max(flow, LEAST_KEY_FLOW * sum(product))
    return math.log((flow / (1 + math.exp(-ratio)) + product[0]) / (flow / (1 + math.exp(ratio)) + product[1]))


def _find_root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-7 * (high - low)))
