"""The place where the composite curves all but touch while many lines pass. It costs units, as a pinch does."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pinchcore.networks.recovery.tightening.lines import Line, Scale, shift_inlet
from pinchcore.problem import Problem

LEAST_CROSSING = 8  # lines; annealing alone finds the few ways in which fewer can pass
NARROW = 1.0  # the most room between the curves at a neck, in the search's degrees
WIDENING = 2.0  # a neck takes in every level with up to so many times its least room


class Stretch(NamedTuple):
    """A line, or a piece of one, in shifted temperatures."""

    line: int
    is_hot: bool
    start: float
    end: float
    duty_kW: float

    @property
    def flow_kW_K(self) -> float:
        return self.duty_kW / abs(self.end - self.start)

    def crosses(self, low: float, high: float) -> bool:
        return min(self.start, self.end) < low and max(self.start, self.end) > high

    def cut(self, start: float, end: float) -> "Stretch":
        return self._replace(start=start, end=end, duty_kW=self.flow_kW_K * abs(end - start))


@dataclass(frozen=True, slots=True)
class Neck:
    crossing: list[Stretch]
    levels: NDArray[np.float64]  # of the whole plant
    spare_kW: NDArray[np.float64]  # the heat that may pass down through each level


def cascade(stretches: Iterable[Stretch], levels: NDArray[np.float64]) -> NDArray[np.float64]:
    """The surplus of heat above each level.

    >>> cascade([Stretch(0, True, 100, 60, 80), Stretch(1, False, 50, 90, 40)], np.array([100, 90, 60, 50])).tolist()
    [0.0, 20.0, 50.0, 40.0]
    """
    surplus = np.zeros(len(levels))
    for stretch in stretches:
        top, span = max(stretch.start, stretch.end), abs(stretch.end - stretch.start)
        # At its own level, the heat of a level line is not to spare: a hot one has yet to give it, a cold one takes it.
        is_passed = levels < top if stretch.is_hot else levels <= top
        above = np.clip((top - levels) / span, 0, 1) if span else is_passed
        surplus += stretch.duty_kW * (1 if stretch.is_hot else -1) * above
    return surplus


def find_neck(lines: Sequence[Line], problem: Problem) -> Neck | None:
    stretches = [_trace(number, line, problem) for number, line in enumerate(lines)]
    levels = np.unique([end for stretch in stretches for end in (stretch.start, stretch.end)])
    spare_kW, rooms_K = np.maximum(cascade(stretches, levels), 0.0), dict[float, float]()
    for level, heat_kW in zip(levels.tolist(), spare_kW.tolist(), strict=True):
        crossing = [stretch for stretch in stretches if stretch.crosses(level, level)]
        if len(crossing) >= LEAST_CROSSING:
            rooms_K[level] = heat_kW / (sum(stretch.flow_kW_K for stretch in crossing) / 2)
    least_K = min(rooms_K.values(), default=np.inf)
    if least_K > NARROW * Scale(lines).degree_K:
        return None
    tight = [level for level, room_K in rooms_K.items() if room_K <= WIDENING * least_K]
    return Neck([stretch for stretch in stretches if stretch.crosses(tight[0], tight[-1])], levels, spare_kW)


def _trace(number: int, line: Line, problem: Problem) -> Stretch:
    is_hot, start = line.stream.kind == "hot", shift_inlet(line, problem)
    return Stretch(number, is_hot, start, start + line.is_sloped * line.span_K * (-1 if is_hot else 1), line.duty_kW)
