"""One chain of the tightening search."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import numpy as np

from pinchcore.networks.effort import Effort
from pinchcore.networks.model import Network
from pinchcore.networks.recovery.tightening.kernel.entries import tighten
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN, MOST_ON_LINE
from pinchcore.networks.recovery.tightening.lines import Line, read_network, write_lines
from pinchcore.problem import Problem

# The share of a chain that is done, its temperature and the price of the penalty; both count in units of the network.
# The first layout is far out, and at a high price it would be mended with scores of units. Which streams run side by
# side through a pinch is settled while it is hot, so the price must by then be high enough to tell the good choices.
COURSE = np.array(
    [
        (0.0, 0.6, 0.006),
        (0.1, 0.47, 1.5),
        (0.6, 0.25, 6.0),
        (0.82, 0.2, 1e3),
        (0.9, 0.18, 1e5),
        (0.97, 0.14, 1e5),
        (1.0, 0.03, 1e5),
    ]
)
# A shortfall that outlasts the cooling may need two new units at once, so it warms the chain by this share of its cost.
COOLED, STUCK, STUCK_TEMPERATURE = 0.55, 0.08, 0.5
STEERED_FROM = 0.9  # from here the price is steered, to keep the chain at the edge of the networks that hold
RISE, EASING, HIGHEST_PRICE = 1.3, 0.7, 1e10  # at each look, while the network misses the approach and while it holds
MISSES = 1e-14  # a penalty
SPLIT_PRICE = 0.1  # by the end; any earlier, it would keep the chain from the splits that a pinch needs
MOVES_AT_A_TIME, LEAST_LOOKS = 200, 400
PENALTY_WEIGHT = 2.0  # in ranking chains: what is left of it will cost more to remove than its present price
MOST_FURTHER_UNITS = 20  # a chain that gains more while it is steered is lost


class Chain:
    """It cools over so many moves, or in the effort's time if that runs out first."""

    def __init__(
        self, lines: Sequence[Line], problem: Problem, moves: float, effort: Effort, number: tuple[int, ...]
    ) -> None:
        self.lines, self.moves, self.effort, self.memory = lines, max(moves, 1), effort, np.zeros(1, CHAIN)
        self.chain: Any = self.memory[0]
        self.chain["random"] = np.random.SeedSequence([effort.seed % 2**64, *number]).generate_state(2, np.uint64)
        write_lines(self.chain, lines, problem)
        self.clock, self.done, self.steered = effort.start_clock(), 0.0, 1.0
        self.most_units = math.inf if self._match_in_order() else -1

    @property
    def network(self) -> Network | None:
        """The best that has held so far."""
        return read_network(self.chain, self.lines) if self.chain["best"][0]["count"] else None

    def advance(self, until: float) -> float:
        """Go on until this share is done. Returns the mean cost on the way, in units; infinite if the chain is lost."""
        now, costs = self.chain["now"][0], list[float]()
        at_a_time = max(int(min(self.moves / LEAST_LOOKS, MOVES_AT_A_TIME)), 1)
        while self.done < until and now["count"] <= self.most_units and not self.effort.stop.is_set():
            self.done = min(max(self.done + at_a_time / self.moves, self.clock.spent), 1.0)
            temperature, price = (np.exp(np.interp(self.done, COURSE[:, 0], np.log(row))) for row in COURSE.T[1:])
            if self.done >= STEERED_FROM:
                self.most_units = min(self.most_units, now["count"] + MOST_FURTHER_UNITS)
                factor = RISE if now["penalty"] > MISSES else EASING
                self.steered = np.clip(self.steered * factor, 1, HIGHEST_PRICE / price)
            if self.done > COOLED:
                stuck = min(STUCK * price * self.steered * now["penalty"], STUCK_TEMPERATURE)
                temperature = max(temperature, stuck)
            self.chain["split_price"] = SPLIT_PRICE * self.done**6
            tighten(self.memory, at_a_time, temperature, price * self.steered)
            costs.append(now["count"] + PENALTY_WEIGHT * price * now["penalty"])
        return fmean(costs[len(costs) // 2 :]) if costs else math.inf

    def follow(self, leader: "Chain") -> None:
        """Take over another's network, and go on from there with its own random numbers."""
        own = self.chain["random"].copy()
        self.memory[:] = leader.memory
        self.chain["random"], self.steered, self.most_units = own, leader.steered, leader.most_units

    def _match_in_order(self) -> bool:
        """A tree: the hottest hot line serves the hottest cold one until either is done, and so on down."""
        lines, now = self.chain["lines"][: len(self.lines)], self.chain["now"][0]
        middles = lines["inlet"] + (lines["side"] - 0.5) * lines["slope"] * lines["duty"]
        hots, colds = ([int(n) for n in np.argsort(middles) if lines["side"][n] == side] for side in (0, 1))
        rests, rows = lines["duty"].copy(), [list[int]() for _ in lines]
        while hots and colds:
            hot, cold, unit = hots[-1], colds[-1], int(now["count"])
            duty = min(rests[hot], rests[cold])
            now["units"][unit], now["count"] = (duty, (hot, cold)), unit + 1
            rests[[hot, cold]] -= duty
            rows[hot].append(unit)
            rows[cold].insert(0, unit)
            (hots if len(colds) == 1 or (len(hots) > 1 and rests[hot] <= rests[cold]) else colds).pop()
        if max(map(len, rows)) > MOST_ON_LINE:
            return False
        for row, units in zip(now["rows"], rows, strict=False):
            row["length"], row["units"][: len(units)] = len(units), units
        self.chain["kept"][0] = now
        return True
