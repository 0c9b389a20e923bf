"""One chain of the tightening search."""

from collections.abc import Sequence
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
    [(0.0, 0.65, 0.006), (0.15, 0.5, 3.0), (0.55, 0.22, 8.0), (0.88, 0.18, 1e3), (0.96, 0.14, 1e3), (1.0, 0.03, 1e3)]
)
# A shortfall that outlasts the cooling may need two new units at once, so it warms the chain by this share of its cost.
COOLED, STUCK, STUCK_TEMPERATURE = 0.55, 0.08, 0.5
STEERED_FROM = 0.88  # from here the price is steered, to keep the chain at the edge of the networks that hold
RISE, EASING, HIGHEST_PRICE = 1.3, 0.7, 1e10  # at each look, while the network misses the approach and while it holds
MISSES = 1e-14  # a penalty
SPLIT_PRICE = 0.1  # by the end; any earlier, it would keep the chain from the splits that a pinch needs
MOVES_AT_A_TIME, LEAST_LOOKS = 200, 400
MOST_FURTHER_UNITS = 20  # a chain that gains more while it is steered is lost


class Chain:
    def __init__(self, lines: Sequence[Line], problem: Problem, effort: Effort, number: tuple[int, ...]) -> None:
        self.lines, self.effort, self.done, self.memory = lines, effort, 0.0, np.zeros(1, CHAIN)
        self.chain: Any = self.memory[0]
        self.chain["random"] = np.random.SeedSequence([effort.seed % 2**64, *number]).generate_state(2, np.uint64)
        write_lines(self.chain, lines, problem)

    def run(self, moves: float) -> Network | None:
        """The best network that held within so many moves, or in the effort's time if that runs out first."""
        if not self._match_in_order():
            return None
        clock, now, steered, most_units = self.effort.start_clock(), self.chain["now"][0], 1.0, 0
        at_a_time = max(int(min(moves / LEAST_LOOKS, MOVES_AT_A_TIME)), 1)
        while self.done < 1 and not self.effort.stop.is_set():
            self.done = min(max(self.done + at_a_time / max(moves, 1), clock.spent), 1.0)
            temperature, price = (np.exp(np.interp(self.done, COURSE[:, 0], np.log(row))) for row in COURSE.T[1:])
            if self.done < STEERED_FROM:
                most_units = now["count"] + MOST_FURTHER_UNITS
            elif now["count"] > most_units:
                break
            else:
                steered = np.clip(steered * (RISE if now["penalty"] > MISSES else EASING), 1, HIGHEST_PRICE / price)
            if self.done > COOLED:
                temperature = max(temperature, min(STUCK * price * steered * now["penalty"], STUCK_TEMPERATURE))
            self.chain["split_price"] = SPLIT_PRICE * self.done**6
            tighten(self.memory, at_a_time, temperature, price * steered)
        return read_network(self.chain, self.lines) if self.chain["best"][0]["count"] else None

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
