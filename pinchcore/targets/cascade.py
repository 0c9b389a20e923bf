"""The heat cascade, by one sort and cumulative sums."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pinchcore.streams import Stream

Floats = NDArray[np.float64]

DECIMALS = 9  # temperatures that agree to this many decimals are one level
ZERO_SHARE = 1e-9  # a heat flow under this share of all heat is none
MANY_LOADS = 1000
STEEP_K = 1e-2
ONE_PINCH_K = 1e-3  # pinches this close are one, which a simulator's rounding has doubled


def list_distinct_pinches(shifted_C: Floats) -> list[float]:
    """The levels from the top down, with those of a doubled pinch once."""
    levels = np.sort(shifted_C)[::-1]
    return [float(level) for level in levels[np.diff(levels, prepend=np.inf) <= -ONE_PINCH_K]]


@dataclass(frozen=True, slots=True)
class Loads:
    """Segments as columns. Hot duties are positive and cold ones negative."""

    top_C: Floats
    bottom_C: Floats
    duty_kW: Floats
    stream: NDArray[np.intp]

    @classmethod
    def of(cls, streams: Sequence[Stream], dt_min_K: float | None) -> "Loads":
        """The loads at shifted temperatures, or at their own where `dt_min_K` is None."""
        columns: list[float] = []
        for index, stream in enumerate(streams):
            sign = 1.0 if stream.kind == "hot" else -1.0
            shift = 0.0 if dt_min_K is None else sign * stream.contribution_K(dt_min_K)
            for segment in stream.segments:
                columns += (segment.t_start_C - shift, segment.t_end_C - shift, sign * segment.duty_kW, index)
        start, end, duty, owner = np.array(columns).reshape(-1, 4).T
        top, bottom = np.maximum(start, end).round(DECIMALS), np.minimum(start, end).round(DECIMALS)
        return cls(top, bottom, duty, owner.astype(np.intp))

    def levels_C(self) -> Floats:
        """Every end temperature once, from the top down."""
        return np.unique(np.concatenate([self.top_C, self.bottom_C]))[::-1]

    def find_shares_above(self, shifted_C: Floats) -> Floats:
        """For each load and node. A level's second node lies below the isothermal loads on it."""
        height, span = self.top_C[:, None] - shifted_C, (self.top_C - self.bottom_C)[:, None]
        is_passed = height > 0
        is_passed[:, 1::2] = height[:, 1::2] >= 0
        return np.where(span > 0, np.clip(height / np.where(span > 0, span, 1.0), 0.0, 1.0), is_passed)

    def running_total(self, levels_C: Floats, amounts: Floats) -> Floats:
        """How much of `amounts`, each spread evenly over its load, lies above each level.

        Every level has two entries, without and with the isothermal loads on it.
        """
        count, rising = len(levels_C), -levels_C
        top, bottom = np.searchsorted(rising, -self.top_C), np.searchsorted(rising, -self.bottom_C)
        span, steps = self.top_C - self.bottom_C, np.zeros(2 * count)
        steps[1::2] = np.bincount(top[span == 0], amounts[span == 0], count)
        # The rounding left by a nearly level load's huge slope must not leak into the intervals below it.
        for group in (span > STEEP_K), (span > 0) & (span <= STEEP_K):
            slope = amounts[group] / span[group]
            net = np.cumsum(np.bincount(top[group], slope, count) - np.bincount(bottom[group], slope, count))
            present = np.cumsum(np.bincount(top[group], None, count) - np.bincount(bottom[group], None, count))
            steps[2::2] += np.where(present[:-1] > 0, net[:-1], 0.0) * np.diff(rising)
        return np.cumsum(steps)


@dataclass(frozen=True, slots=True)
class Cut:
    """A horizontal line through the cascade, just above or just below the isothermal loads on its level."""

    shifted_C: float
    is_below_level: bool

    def share_above(self, top_C: Floats, bottom_C: Floats) -> Floats:
        span = top_C - bottom_C
        sloped = np.clip((top_C - self.shifted_C) / np.where(span > 0, span, 1.0), 0.0, 1.0)
        level = top_C >= self.shifted_C if self.is_below_level else top_C > self.shifted_C
        return np.where(span > 0, sloped, level)

    def heat_above_kW(self, loads: Loads) -> Floats:
        """For each stream, the heat that it gives or takes above the line."""
        above = np.abs(loads.duty_kW) * self.share_above(loads.top_C, loads.bottom_C)
        return np.bincount(loads.stream, above).astype(np.float64)


@dataclass(frozen=True, slots=True)
class Cascade:
    """The heat that flows down past each node with the least hot utility. Each level makes two nodes."""

    loads: Loads
    shifted_C: Floats
    flow_kW: Floats
    zero_kW: float

    @classmethod
    def of(cls, streams: Sequence[Stream], dt_min_K: float, zero_share: float = ZERO_SHARE) -> "Cascade":
        loads = Loads.of(streams, dt_min_K)
        levels = loads.levels_C()
        flow = loads.running_total(levels, loads.duty_kW)
        flow -= flow.min()
        # Among very many loads the curve is smooth, and a share of all their heat would make its whole nose a pinch.
        zero = zero_share * float(np.abs(loads.duty_kW).sum()) * min(1.0, MANY_LOADS / len(loads.duty_kW))
        flow[flow <= zero] = 0.0
        return cls(loads, np.repeat(levels, 2), flow, zero)

    def cut(self, node: int) -> Cut:
        return Cut(float(self.shifted_C[node]), bool(node % 2))

    def borders(self) -> list[int]:
        """The nodes that divide the problem into parts with no heat passing between: both ends and every pinch."""
        return sorted({0, len(self.flow_kW) - 1, *np.flatnonzero(self.flow_kW == 0).tolist()})

    def slivers(self) -> NDArray[np.bool_]:
        """Which parts lie inside a doubled pinch and hold next to no heat, so that they need no units of their own."""
        borders = self.borders()
        heat = np.diff(self.loads.running_total(self.shifted_C[::2], np.abs(self.loads.duty_kW))[borders])
        width = -np.diff(self.shifted_C[borders])
        return (width > 0) & (width < ONE_PINCH_K) & (heat < 1e3 * self.zero_kW)

    def streams_by_part(self) -> NDArray[np.intp]:
        """How many streams stand in each part between two borders."""
        borders, loads, rising = np.array(self.borders()), self.loads, -self.shifted_C
        is_level = loads.top_C == loads.bottom_C
        # A load fills the intervals from its first node up to, and without, its last.
        first = np.searchsorted(rising, -loads.top_C) + ~is_level
        last = np.searchsorted(rising, -loads.bottom_C) + is_level
        order = np.lexsort((first, loads.stream))
        start = np.searchsorted(borders, first[order], "right") - 1
        stop = np.searchsorted(borders, last[order], "left")
        same_stream = np.diff(loads.stream[order], prepend=-1) == 0
        start = np.where(same_stream, np.maximum(start, np.roll(stop, 1)), start)
        size = len(borders)
        counts = np.cumsum(np.bincount(start, None, size) - np.bincount(stop, None, size))[:-1] * ~self.slivers()
        # A part that is one level alone holds only the isothermal loads, not the streams that pass through it.
        on_level = np.bincount(np.unique(np.stack([first, loads.stream])[:, is_level], axis=1)[0], None, len(rising))
        return np.where((borders[:-1] % 2 == 0) & (np.diff(borders) == 1), on_level[borders[:-1]], counts)

    def unit_target(self) -> int:
        """U = Σ (N - 1) over the parts between pinches, where N counts a part's streams and utilities."""
        utilities = int(self.flow_kW[0] > 0) + int(self.flow_kW[-1] > 0)
        return utilities + int(np.maximum(self.streams_by_part() - 1, 0).sum())
