"""One chain of the tightening search."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pinchcore.networks.effort import Effort
from pinchcore.networks.model import Network
from pinchcore.networks.recovery.tightening.kernel.entries import tighten
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN, MOST_ON_LINE
from pinchcore.networks.recovery.tightening.lines import Line, read_network, write_lines
from pinchcore.problem import Problem


class Climate(NamedTuple):
    """The temperature and the price of a shortfall count in units of the network; see `find_root` for the softness."""

    temperature: float
    price: float
    softness: float


Course = dict[float, Climate]  # by the share that is done

# The first layout is far out, and at a high price it would be mended with scores of units.
COOLING = {
    0.0: Climate(0.6, 2, 10),
    0.08: Climate(0.48, 7, 1.5),
    0.9: Climate(0.27, 10, 0.4),
    1.0: Climate(0.2, 10, 0.3),
}
COOLING_MOVES = 2500  # for each line
HARDENING = {
    0.0: Climate(0.2, 12, 0.2),
    0.4: Climate(0.18, 40, 0.01),
    0.85: Climate(0.14, 100, 1e-3),
    1.0: Climate(0.03, 100, 1e-3),
}
# A shortfall that outlasts the cooling may need two new units at once, so it warms the chain by this share of its cost.
STUCK, STUCK_TEMPERATURE = 0.08, 0.5
STEERED_FROM = 0.4  # of the hardening; the price then keeps the chain at the edge of the networks that hold
RISE, EASING, MOST_STEERED = 1.3, 0.7, 1e4  # at each look, while the network misses the approach and while it holds
MISSES = 1e-14  # a penalty
SPLIT_PRICE = 0.1  # by the end of the hardening; earlier, it would keep the chain from the splits that a pinch needs
MOVES_AT_A_TIME, LEAST_LOOKS = 200, 100
MOST_FURTHER_UNITS = 20  # a chain that gains more while it hardens is lost


def find_climate(course: Course, share: float) -> Climate:
    """Geometrically between its points.

    >>> round(find_climate({0.0: Climate(1, 1, 1), 1.0: Climate(1, 100, 1)}, 0.5).price)
    10
    """
    before = max(point for point in course if point < share or not point)
    after = min(point for point in course if point >= share and point)
    part = (share - before) / (after - before)
    return Climate(*(a * (b / a) ** part for a, b in zip(course[before], course[after], strict=True)))


class Chain:
    def __init__(self, lines: Sequence[Line], problem: Problem, seed: Sequence[int]) -> None:
        self.lines, self.memory, self.moves_made = lines, np.zeros(1, CHAIN), 0
        self.chain: Any = self.memory[0]
        self.now: Any = self.chain["now"][0]
        self.chain["random"] = np.random.SeedSequence([word % 2**64 for word in seed]).generate_state(2, np.uint64)
        write_lines(self.chain, lines, problem)
        if not self._match_in_order():
            self.now["count"] = 0  # the kernel then leaves it alone

    @property
    def network(self) -> Network | None:
        """The best that has held so far."""
        return read_network(self.chain, self.lines) if self.chain["best"][0]["count"] else None

    @property
    def fewest_units(self) -> float:
        return int(self.chain["best"][0]["count"]) or math.inf

    def cost_in(self, climate: Climate) -> float:
        """Of the present layout, in units."""
        return float(self.now["count"] + self._price_shortfall(climate))

    def cool(self, course: Course, moves: float, effort: Effort, looks: int = LEAST_LOOKS) -> None:
        """Over so many moves, or in the effort's time if that runs out first."""
        for share, at_a_time in _pace(moves, effort, looks):
            self._make_moves(at_a_time, find_climate(course, share))

    def harden(self, moves: float, effort: Effort) -> None:
        """Raise the price until no shortfall is left."""
        steered, most_units = 1.0, self.now["count"] + MOST_FURTHER_UNITS
        for share, at_a_time in _pace(moves, effort, LEAST_LOOKS):
            if self.now["count"] > most_units:
                break
            if share >= STEERED_FROM:
                steered = min(max(steered * (RISE if self.now["penalty"] > MISSES else EASING), 1.0), MOST_STEERED)
            climate = find_climate(HARDENING, share)
            climate = climate._replace(price=climate.price * steered, softness=climate.softness / steered)
            stuck = min(STUCK * self._price_shortfall(climate), STUCK_TEMPERATURE)
            self.chain["split_price"] = SPLIT_PRICE * share
            self._make_moves(at_a_time, climate._replace(temperature=max(climate.temperature, stuck)))
        self.chain["split_price"] = 0.0

    def copy_layout(self) -> Any:
        return self.chain["now"].copy()

    def take_layout(self, layout: Any) -> None:
        """Go on from there. The best network so far is kept."""
        self.chain["now"] = self.chain["kept"] = layout

    def _price_shortfall(self, climate: Climate) -> float:
        return climate.price * (math.sqrt(self.now["penalty"] + climate.softness**2) - climate.softness)

    def _make_moves(self, moves: int, climate: Climate) -> None:
        self.chain["softness"] = climate.softness
        tighten(self.memory, moves, float(climate.temperature), float(climate.price))
        self.moves_made += moves

    def _match_in_order(self) -> bool:
        """A tree: the hottest hot line serves the hottest cold one until either is done, and so on down."""
        lines, now = self.chain["lines"][: len(self.lines)], self.chain["now"][0]
        middles = lines["inlet"] + (lines["side"] - 0.5) * lines["slope"] * lines["duty"]
        hots, colds = ([int(n) for n in np.argsort(middles) if lines["side"][n] == side] for side in (0, 1))
        rests, rows = lines["duty"].copy(), [list[int]() for _ in lines]
        while hots and colds:
            hot, cold, unit = hots[-1], colds[-1], int(now["count"])
            duty = min(rests[hot], rests[cold])
            now["units"][unit], now["count"] = (duty, (0.0, 0.0), (hot, cold)), unit + 1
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


def _pace(moves: float, effort: Effort, looks: int) -> Iterator[tuple[float, int]]:
    """The share that will be done after each look, and the moves until then."""
    clock, share, at_a_time = effort.start_clock(), 0.0, max(int(min(moves / looks, MOVES_AT_A_TIME)), 1)
    while share < 1 and not effort.stop.is_set():
        share = min(max(share + at_a_time / max(moves, 1), clock.spent), 1.0)
        yield share, at_a_time
